import { assignedIn, functionOf, LOOP } from '../constructs.ts';
import { field, leavesOf, partsOf, type Syntax, within } from '../syntax.ts';

// A Python variable lives as long as its function, so only its uses show whether a loop hands it on.

const COMPREHENSION: RegExp = /_comprehension$|^generator_expression$/;
const NAMES_ALONE: RegExp = /^[\w\s,()]+$/;

function binds(step: Syntax | undefined, name: string): boolean {
  const target = field(step, 'left');
  return !!target && NAMES_ALONE.test(target.text) && leavesOf(target).some(({ text }) => text === name);
}

function holds(outer: Syntax | undefined, { start }: Syntax): boolean {
  return !!outer && start >= outer.start && start < outer.end;
}

function hasLoopThatSets(node: Syntax, name: string): boolean {
  return within(node).some((each) => LOOP.test(each.type) && assignedIn(each).includes(name));
}

/** Whether the statements above `part` in its block leave `name` freshly set; `undefined` if they leave it alone. */
function isSetAbove(part: Syntax, name: string): boolean | undefined {
  const above =
    part.parent?.type === 'block' ? partsOf(part.parent).filter(({ end }) => end <= part.start) : [];
  for (const statement of above.reverse()) {
    const [step] = statement.type === 'expression_statement' ? partsOf(statement) : [];
    if (step?.type === 'assignment' && field(step, 'right') && binds(step, name)) return true;
    if (hasLoopThatSets(statement, name)) return false;
  }
  return undefined;
}

/** Whether this use of a name gets a value that was set since the last round of any loop ended. */
function isFresh(use: Syntax): boolean {
  const name = use.text;
  for (let part = use; part.parent && !part.parent.isFunction; part = part.parent) {
    const { parent } = part;
    if (part.field === 'left' && /^(assignment|for_statement)$/.test(parent.type) && binds(parent, name))
      return true;
    const clauses = COMPREHENSION.test(parent.type)
      ? partsOf(parent).filter((each) => binds(each, name))
      : [];
    if (clauses.length > 0) return !clauses.some((clause) => holds(field(clause, 'right'), use));
    if (parent.type === 'generator_expression') return false;
    const isSet = isSetAbove(part, name);
    if (isSet !== undefined) return isSet;
    if (LOOP.test(parent.type) && assignedIn(parent).includes(name))
      return part.field === 'body' && binds(parent, name);
  }
  return false;
}

const spent: WeakMap<Syntax, Map<string, boolean>> = new WeakMap();

/** Whether nothing can read what a round of this loop leaves in a variable. Each path asks again. */
export function endsWithItsRound(loop: Syntax, name: string): boolean {
  const definition = functionOf(loop);
  const known = spent.get(definition) ?? new Map<string, boolean>();
  spent.set(definition, known.set(name, known.get(name) ?? isAlwaysFresh(definition, name)));
  return known.get(name) === true;
}

function isAlwaysFresh(definition: Syntax, name: string): boolean {
  const isUse = ({ type, text, field: role }: Syntax): boolean =>
    type === 'identifier' && text === name && role !== 'attribute';
  return leavesOf(definition)
    .filter(isUse)
    .every((use) => functionOf(use) === definition && isFresh(use));
}
