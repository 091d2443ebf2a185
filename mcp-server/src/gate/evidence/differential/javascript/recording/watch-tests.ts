import type { Node } from 'web-tree-sitter';
import {
  isOptionalChain,
  memberChain,
  operatorOf,
  overlaps,
  partsOf,
  type Stretch,
} from '../reading/syntax.ts';
import { around, inserted, type Wrap } from '../reading/wraps.ts';
import { HOOK } from './lines.ts';

/** The module that a specifier names, or `undefined` for one that is not the project's own code. */
export type ModuleNamer = (specifier: string) => string | undefined;

/** Syntax, or names that runners and compilers look for. */
const LEFT_ALONE = /^(require|import(\.meta)?|super|eval|jest|vi|expect|describe|it|test|assert)$/;
/** Inline snapshots are told apart by the stack, so an assertion must be called where it stands. */
const ASSERTION = /^expect(\.\w+)?\(/;
/** Runners move these above the imports, and limit what they may mention. */
const HOISTED = /^(jest|vi)\.(mock|doMock|hoisted|unstable_mockModule)$/;
/** A plain value, or what may be a callback. */
const SETTING = /^(true|false|null|undefined|number|string|identifier|arrow_function|function_expression)$/;

const quoted: (value: unknown) => string = JSON.stringify;

function moduleOf(specifier: Node | null | undefined, name: ModuleNamer): string | undefined {
  return specifier?.type === 'string' ? name(specifier.text.slice(1, -1)) : undefined;
}

function bindingsOf(statement: Node): [local: string, path: string[]][] {
  return statement.descendantsOfType('identifier').flatMap((local): [string, string[]][] => {
    const { parent } = local;
    if (parent?.type === 'import_clause') return [[local.text, ['default']]];
    if (parent?.type !== 'import_specifier') return [[local.text, []]];
    const name = parent.childForFieldName('name');
    return (parent.childForFieldName('alias') ?? name)?.id === local.id
      ? [[local.text, [name?.text ?? '']]]
      : [];
  });
}

function importWraps(root: Node, name: ModuleNamer): Wrap[] {
  // To mention an imported type as a value would keep its import, which then fails.
  const values = new Set(
    root
      .descendantsOfType(['identifier', 'shorthand_property_identifier'])
      .filter(({ parent }) => !/import|nested_|type_query/.test(parent?.type ?? ''))
      .map(({ text }) => text),
  );
  return root.descendantsOfType('import_statement').flatMap((statement) => {
    const module = moduleOf(statement.descendantsOfType('string')[0], name);
    if (!module || /^import\s+type\b/.test(statement.text)) return [];
    return bindingsOf(statement)
      .filter(([local]) => values.has(local))
      .map(([local, path]) =>
        inserted(statement.endIndex, `;${HOOK}().imported(${local}, ${quoted(module)}, ${quoted(path)});`),
      );
  });
}

function loadWraps(call: Node, callee: Node, module: string | undefined): Wrap[] {
  const loaded = callee.type === 'import' && call.parent?.type === 'await_expression' ? call.parent : call;
  return module ? [around(loaded, `${HOOK}().imported(`, `, ${quoted(module)}, [])`)] : [];
}

function callWraps(call: Node, name: ModuleNamer): Wrap[] {
  const callee = call.childForFieldName('function') ?? call.childForFieldName('constructor');
  const args = call.childForFieldName('arguments');
  if (!callee || args?.type === 'template_string' || isOptionalChain(call)) return [];
  if (callee.text === 'require' || callee.type === 'import')
    return loadWraps(call, callee, moduleOf(partsOf(args)[0], name));
  const { root, path } = memberChain(callee);
  const known = /^(identifier|this|(call|new)_expression)$/.test(root.type) || path.length > 0;
  if (
    !known ||
    LEFT_ALONE.test(root.text) ||
    ASSERTION.test(root.text) ||
    path.some((key) => key.startsWith('#'))
  )
    return [];
  const [open, close] = call.type === 'new_expression' ? ['(', ')'] : ['', ''];
  const wrap = around(root, `${open}${HOOK}().callee(`, `, ${quoted(path)})${close}`);
  return [{ ...wrap, resume: callee.endIndex }];
}

function assignmentWraps(assignment: Node): Wrap[] {
  const [left, right] = [assignment.childForFieldName('left'), assignment.childForFieldName('right')];
  if (!left || !right || !SETTING.test(right.type)) return [];
  const { root, path } = memberChain(left);
  if (root.type !== 'identifier' || path.length === 0) return [];
  return [around(right, `${HOOK}().assigned(${root.text}, ${quoted(path)}, `, ')')];
}

function instanceWraps(test: Node): Wrap[] {
  const [left, right] = [test.childForFieldName('left'), test.childForFieldName('right')];
  if (!left || !right || operatorOf(test) !== 'instanceof') return [];
  return [
    around(test, `${HOOK}().isInstance(`, ')'),
    { ...around(left, '', ', '), resume: right.startIndex },
  ];
}

/** Sends a test file's imports, calls and settings through the recorder. */
export function testWraps(root: Node, name: ModuleNamer): Wrap[] {
  const calls = root.descendantsOfType(['call_expression', 'new_expression']);
  const hoisted: Stretch[] = calls
    .filter((call) => HOISTED.test(call.childForFieldName('function')?.text ?? ''))
    .map(({ startIndex, endIndex }) => ({ start: startIndex, end: endIndex }));
  const isFree = (node: Node): boolean => !overlaps(node, hoisted);
  return [
    ...importWraps(root, name),
    ...root.descendantsOfType('binary_expression').filter(isFree).flatMap(instanceWraps),
    ...calls.filter(isFree).flatMap((call) => callWraps(call, name)),
    ...root.descendantsOfType('assignment_expression').filter(isFree).flatMap(assignmentWraps),
  ];
}
