import type { Node } from 'web-tree-sitter';
import { remembers } from '../../patterns.ts';
import { code } from '../dialect.ts';

const FUNCTION: RegExp =
  /^(arrow_function|function_expression|(generator_)?function_declaration|method_definition)$/;
/** With these, code knows which file it is in. */
const KNOWS_ITS_PLACE: RegExp = /\bimport\s*[.(]|\b(require|module|exports|__dirname|__filename)\b|<\/|\/>/;
const ACTS: string[] = ['call_expression', 'new_expression', 'decorator', 'member_expression'];

function isConstant({ type, text }: Node): boolean {
  if (type === 'regex') return !remembers(text);
  return /^(number|string|true|false|null)$/.test(type) || /^[-\d\s_.*+]+$/.test(text);
}

function isAtLoad(node: Node): boolean {
  for (let outer = node.parent; outer; outer = outer.parent) if (FUNCTION.test(outer.type)) return false;
  return true;
}

/** Whether it sets a variable of its module. An import cannot be set. */
function setsAnyOf(node: Node, names: Set<string>): boolean {
  const kinds = [
    'assignment_expression',
    'augmented_assignment_expression',
    'update_expression',
    'for_in_statement',
  ];
  return node
    .descendantsOfType(kinds)
    .flatMap((step) => step.childForFieldName('left') ?? step.childForFieldName('argument') ?? [])
    .filter(({ type }) => !/^(member|subscript)_expression$/.test(type))
    .some(({ text }) => text.match(/[\w$]+/g)?.some((word) => names.has(word)));
}

/** Whether the file gives a function members or another value, so that it holds state. */
function holdsState(declaration: Node, name: string): boolean {
  return declaration.tree.rootNode
    .descendantsOfType('identifier')
    .filter(({ text }) => text === name)
    .some((use) => ['object', 'left'].some((role) => use.parent?.childForFieldName(role)?.id === use.id));
}

/** Whether one of these statements could use a constant before it has its value. */
function mayUseEarly(earlier: Node[], name: string): boolean {
  return earlier.some((statement) =>
    statement
      .descendantsOfType([...ACTS, 'identifier', 'shorthand_property_identifier'])
      .some((node) => (ACTS.includes(node.type) || node.text === name) && isAtLoad(node)),
  );
}

function isFreeFunction(value: Node, name: string, uses: Set<string>): boolean {
  if (!FUNCTION.test(value.type)) return false;
  return !KNOWS_ITS_PLACE.test(value.text) && !setsAnyOf(value, uses) && !holdsState(value, name);
}

/** The name of a function or a plain constant that could stand in another module. `earlier` is the code above it. */
export function movableName(node: Node, uses: Set<string>, earlier: Node[]): string | undefined {
  const [declarator, second] = node.firstChild?.type === 'const' ? code(node) : [];
  const value = declarator && !second ? declarator.childForFieldName('value') : node;
  const name = (declarator ?? node).childForFieldName('name');
  if (!value || name?.type !== 'identifier') return undefined;
  if (declarator && mayUseEarly(earlier, name.text)) return undefined;
  if (declarator && isConstant(value)) return name.text;
  return isFreeFunction(value, name.text, uses) ? name.text : undefined;
}
