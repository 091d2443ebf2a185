import type { Node } from 'web-tree-sitter';
import type { Facts, Import } from '../facts.ts';
import { codeIn, commentAt, lineOf, nodeAt, type Source, textOf } from './source.ts';
import { keysTaken, type Loading } from './static-imports.ts';

type Calls = Pick<Facts, 'imports' | 'computed'>;

const CALL: RegExp =
  /\b(require(?:\.resolve|\.context)?|import(?:\.meta\.(?:resolve|glob))?|(?:jest|vi)\.(?:mock|doMock|(?:require|import)Actual)|rewire|proxyquire|new URL)\s*\(/g;
const IN_COMMENT: RegExp =
  /(?:\{[^{}\n]{0,200}\bimport\(|@import\s[^'"]{1,500}\sfrom\s*|^\/\/\/\s*<reference\s+path=)['"]([^'"\n]+)['"](?:\)\.([\w$]+))?/g;
const LITERAL: RegExp = /^(['"])([^'"]*)\1$|^`([^`$]*)`$/;
const FIXED_START: RegExp = /^\[?\s*['"`]([^'"`$*{]*)/;
const BESIDE_THIS_FILE: RegExp =
  /^(?:[\w.]+\(\s*)?(?:__dirname\s*[,+]\s*['"`]|`\$\{__dirname\})\/?([^'"`$]*)/;
const DEFERS: RegExp = /function|method_definition/;
const IN_TYPE: RegExp = /^type_|_type$|^interface_/;

/** From the top down, since finding a node's parent means such a walk each time. */
function ancestorsOf(source: Source, node: Node): Node[] {
  const ancestors: Node[] = [];
  for (let at: Node | null = source.root; at && at.id !== node.id; at = at.childWithDescendant(node))
    ancestors.push(at);
  return ancestors.reverse();
}

function namesTaken(source: Source, callee: string, ancestors: Node[]): string[] | undefined {
  const wrappers = ancestors.findIndex(({ type }) => !/^(await|parenthesized)_expression$/.test(type));
  const user = ancestors[wrappers];
  const isPromise = callee === 'import' && wrappers === 0;
  if (user?.type === 'member_expression') {
    const member = textOf(source, user.childForFieldName('property'));
    return isPromise && /^(then|catch|finally)$/.test(member) ? undefined : [member];
  }
  if (user?.type === 'expression_statement') return [];
  const pattern = user?.type === 'variable_declarator' ? user.childForFieldName('name') : null;
  return pattern?.type === 'object_pattern' ? keysTaken(source, pattern) : undefined;
}

function importOf(source: Source, callee: string, specifier: string, call: Node, above: Node[]): Import {
  const line = lineOf(call);
  if (callee !== 'require' && callee !== 'import') return { specifier, line, kind: 'lazy' };
  const types = above.map(({ type }) => type);
  const isType = callee === 'import' && source.typescript && types.some((type) => IN_TYPE.test(type));
  const isLazy = callee === 'import' || types.some((type) => DEFERS.test(type));
  return {
    specifier,
    line,
    kind: isType ? 'type' : isLazy ? 'lazy' : 'eager',
    names: namesTaken(source, callee, above),
  };
}

/** As much of a computed specifier as is known. */
function fixedStartOf(argument: string): string {
  const beside = BESIDE_THIS_FILE.exec(argument)?.[1];
  return beside === undefined ? (FIXED_START.exec(argument)?.[1] ?? '') : `./${beside}`;
}

function readCall(source: Source, callee: string, bracket: number, calls: Calls): void {
  const opening = nodeAt(source, bracket);
  if (opening?.type !== '(') return;
  const [list, call, ...above] = ancestorsOf(source, opening);
  if (list?.type !== 'arguments' || !call) return;
  const argument = textOf(source, codeIn(source, list)[0]);
  const literal = /\.(context|glob)$/.test(callee) ? null : LITERAL.exec(argument);
  const specifier = literal?.[2] ?? literal?.[3];
  if (callee === 'new URL' && !(specifier && textOf(source, list).includes('import.meta.url'))) return;
  if (specifier) calls.imports.push(importOf(source, callee, specifier, call, above));
  else if (argument) calls.computed.push(fixedStartOf(argument));
}

function typeImportsInComments(source: Source): Import[] {
  return source.comments
    .filter(({ text }) => text.includes('import') || text.startsWith('///'))
    .flatMap(({ text, line }) =>
      [...text.matchAll(IN_COMMENT)].map(
        ({ 1: path = '', 2: name, index }): Import => ({
          specifier: text.startsWith('///') && !path.startsWith('.') ? `./${path}` : path,
          line: line + text.slice(0, index).split('\n').length - 1,
          kind: 'type',
          names: name ? [name] : undefined,
        }),
      ),
    );
}

/** The uses of other modules that `loadings` does not hold already. */
export function readImportCalls(source: Source, loadings: Loading[]): Calls {
  const calls: Calls = { imports: typeImportsInComments(source), computed: [] };
  const known = new Set(
    loadings
      .filter(({ isEsm }) => !isEsm)
      .flatMap(({ clauses }) =>
        clauses
          .filter(({ specifier }) => specifier)
          .map(({ end }) => source.text.lastIndexOf('require', end - 7)),
      ),
  );
  for (const { 0: match, 1: callee = '', index } of source.text.matchAll(CALL)) {
    const isMethod =
      source.text[index - 1] === '.' &&
      !/(\.\.|\bmodule)\.$/.test(source.text.slice(Math.max(0, index - 8), index));
    if (!known.has(index) && !isMethod && !commentAt(source, index))
      readCall(source, callee, index + match.length - 1, calls);
  }
  return { imports: calls.imports, computed: [...new Set(calls.computed)] };
}
