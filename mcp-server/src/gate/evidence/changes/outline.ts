import type { Node } from 'web-tree-sitter';
import type { Language } from '../../../analysis/languages/languages.ts';
import { applies } from '../../../analysis/metrics/roles.ts';
import { ANONYMOUS, nameOf } from '../../../analysis/metrics/signature.ts';
import { type Extent, TOP_LEVEL } from '../changed-code.ts';
import { isTestItem } from '../inert/dialects/rust.ts';

const HOLDERS: RegExp =
  /^(class|(abstract_)?class_declaration|class_definition|(interface|enum|record|struct)_declaration|(impl|trait|mod)_item|internal_module|module|class_specifier)$/;
const WRAPPERS: RegExp =
  /^(export_statement|decorated_definition|variable_declarator|(lexical|variable)_declaration)$/;
const INTERPOLATES: RegExp = /^(template_substitution|interpolation)$/;

export interface Token extends Extent {
  text: string;
}

/** A function with its closures, or the rest of a file. */
export interface Unit extends Extent {
  name: string;
  tokens: Token[];
  /** Its tree, which can differ where the tokens do not. */
  shape: string[];
  /** For the rest of a file: the function that each of some tokens stands for. */
  places: Map<Token, Unit>;
}

export interface Outline {
  top: Unit;
  functions: Unit[];
}

export function extentOf(node: Node): Extent {
  return {
    start: node.startIndex,
    end: node.endIndex,
    line: node.startPosition.row + 1,
    endLine: node.endPosition.row + 1,
  };
}

export function isFunction(node: Node, { functions }: Language): boolean {
  return node.isNamed && Object.hasOwn(functions, node.type) && applies(functions[node.type], node);
}

/** The function that a node is, or that it only declares, exports or decorates. */
function functionIn(node: Node, language: Language): Node | undefined {
  if (isFunction(node, language)) return node;
  if (!WRAPPERS.test(node.type)) return undefined;
  const parts = node.namedChildren.filter(({ isExtra }) => !isExtra);
  const last = parts.at(-1);
  if (!last || (node.type.endsWith('_declaration') && parts.length > 1)) return undefined;
  return functionIn(last, language);
}

function qualifiedName(definition: Node, language: Language): string {
  const names = [nameOf(definition, language)];
  const receiver = definition.childForFieldName('receiver')?.descendantsOfType('type_identifier')[0];
  if (receiver) names.unshift(receiver.text);
  for (let outer = definition.parent; outer; outer = outer.parent) {
    const name = (outer.childForFieldName('name') ?? outer.childForFieldName('type'))?.text;
    if (!name) continue;
    if (HOLDERS.test(outer.type)) names.unshift(name.replace(/<.*/s, ''));
    else if (names[0] === ANONYMOUS && outer.type === 'variable_declarator') names[0] = name;
  }
  return names.join('.');
}

function isOneToken(node: Node, { strings }: Language): boolean {
  if (node.childCount === 0) return true;
  return strings.includes(node.type) && !node.namedChildren.some(({ type }) => INTERPOLATES.test(type));
}

function unitOf(node: Node, name: string): Unit {
  return { ...extentOf(node), name, tokens: [], shape: [], places: new Map() };
}

function isRustTest(node: Node, { grammar }: Language): boolean {
  return grammar === 'rust' && /^(mod|function|attribute)_item$/.test(node.type) && isTestItem(node);
}

export function outlineOf(root: Node, language: Language): Outline {
  const top = unitOf(root, TOP_LEVEL);
  const functions: Unit[] = [];
  const visit = (node: Node, unit: Unit): void => {
    if (language.comments.includes(node.type) || node.type === 'line_continuation') return;
    if (unit === top && isRustTest(node, language)) return;
    const definition = unit === top ? functionIn(node, language) : undefined;
    if (definition) {
      const inner = unitOf(definition, qualifiedName(definition, language));
      const place = { ...extentOf(node), text: `function ${inner.name}` };
      functions.push(inner);
      top.tokens.push(place);
      top.places.set(place, inner);
      visit(node, inner);
    } else if (isOneToken(node, language) || node.type === 'string_content') {
      const text = node.text.replaceAll('\r\n', '\n');
      if (text === '' || (!node.isNamed && text.trim() === '')) return;
      unit.tokens.push({ ...extentOf(node), text });
      unit.shape.push(text);
    } else {
      unit.shape.push(`(${node.type}`);
      for (const child of node.children) visit(child, unit);
      unit.shape.push(')');
      // Where only indentation ends a block, moving a statement out of it must change a token.
      const last = unit.tokens.at(-1);
      if (language.grammar === 'python' && node.type === 'block' && last && unit !== top)
        unit.tokens.push({ ...last, text: 'end of block' });
    }
  };
  for (const child of root.children) visit(child, top);
  return { top, functions };
}
