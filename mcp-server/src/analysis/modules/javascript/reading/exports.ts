import type { Node } from 'web-tree-sitter';
import type { Export, Facts, Import } from '../facts.ts';
import { codeIn, endLineOf, fieldText, lineOf, type Source, spanOf, textOf, unquoted } from './source.ts';
import { isVariables, parseSpecifier } from './static-imports.ts';
import { isMentionedOutside } from './uses.ts';

type Exports = Pick<Facts, 'exports' | 'imports'>;

const ASSIGNED: RegExp = /(?:module\.)?exports\.([\w$]+)\s*=(?!=)|module\.exports\s*=\s*(?=\{)/y;
const TYPE_DECLARATION: RegExp = /^(interface|type_alias)_declaration$/;
const PATTERN_NAMES: string[] = ['identifier', 'shorthand_property_identifier_pattern'];

function exported(node: Node, name: string, more: Partial<Export> = {}): Export {
  return { name, line: lineOf(node), endLine: endLineOf(node), ...more };
}

/** The names that a declaration binds; for a pattern, perhaps more. */
export function declaredNames(source: Source, node: Node, type: string): string[] {
  if (!isVariables(type)) return [fieldText(source, node, 'name')].filter(Boolean);
  return codeIn(source, node).flatMap((declarator) => {
    const target = declarator.childForFieldName('name');
    const isPattern = target && '[{'.includes(source.text.charAt(target.startIndex));
    return (isPattern ? target.descendantsOfType(PATTERN_NAMES) : [target]).map((name) =>
      textOf(source, name),
    );
  });
}

function readDeclared(source: Source, node: Node, declaration: Node): Export[] {
  const [type, span] = [declaration.type, spanOf(node)];
  return declaredNames(source, declaration, type).map((name) =>
    exported(node, name, {
      isType: TYPE_DECLARATION.test(type) || undefined,
      usedHere: isMentionedOutside(source, name, span) || undefined,
    }),
  );
}

function readExportStatement(source: Source, node: Node, found: Exports): void {
  const start = source.text.slice(node.startIndex, node.startIndex + 40);
  const declaration = node.childForFieldName('declaration');
  const opening = declaration ? source.text.slice(node.startIndex, declaration.startIndex) : start;
  if (/(^|\n)\s*export\s+default\b/.test(opening)) return void found.exports.push(exported(node, 'default'));
  if (declaration) return void found.exports.push(...readDeclared(source, node, declaration));

  readExportList(source, node, /^export\s+type\b/.test(start), found);
}

/** `export { a }`, and each kind of `export … from`. */
function readExportList(source: Source, node: Node, typeOnly: boolean, found: Exports): void {
  const [clause] = codeIn(source, node);
  const items = clause?.type === 'export_clause' ? codeIn(source, clause) : undefined;
  const listed = items?.map((item) => ({ item, ...parseSpecifier(textOf(source, item)) }));
  const from = unquoted(fieldText(source, node, 'source'));
  for (const { item, alias, isType } of listed ?? [])
    found.exports.push(exported(item, alias, { isType: typeOnly || isType || undefined, usedHere: true }));
  if (!from) return;
  const use: Import = { specifier: from, line: lineOf(node), kind: typeOnly ? 'type' : 'eager' };
  if (listed) use.names = listed.map(({ original }) => original);
  else if (clause?.type === 'namespace_export')
    found.exports.push(exported(node, unquoted(textOf(source, clause.lastChild))));
  else use.forwards = true;
  if (!typeOnly && listed?.length && listed.every(({ isType }) => isType))
    Object.assign(use, { kind: 'type', mayLoad: true });
  found.imports.push(use);
}

function readAssignment(source: Source, node: Node): Export[] {
  ASSIGNED.lastIndex = node.startIndex;
  const match = ASSIGNED.exec(source.text);
  if (!match) return [];
  const object = match[1] ? null : node.firstNamedChild?.childForFieldName('right');
  const places = match[1] ? [node] : object?.type === 'object' ? codeIn(source, object) : [];
  return places.flatMap((place) => {
    const name = match[1] ?? /^(?:(?:async|get|set)\s+)?([\w$]+)/.exec(textOf(source, place))?.[1];
    return name
      ? exported(place, name, { usedHere: isMentionedOutside(source, name, spanOf(place)) || undefined })
      : [];
  });
}

/** What a file exports by name, and the modules that it exports from. */
export function readExports(source: Source): Exports {
  const found: Exports = { exports: [], imports: [] };
  for (const { node, type } of source.statements) {
    if (type === 'export_statement') readExportStatement(source, node, found);
    else if (type === 'expression_statement') found.exports.push(...readAssignment(source, node));
  }
  return found;
}
