import { assignedIn } from '../constructs.ts';
import { field, fields, partsOf, type Syntax } from '../syntax.ts';
import { assign, bind } from './bindings.ts';
import { passes } from './branches.ts';
import { opaque } from './opaque.ts';
import { keyOf, NOTHING, type Value } from './values.ts';
import { Jump, type Variable, type Walk } from './walk.ts';

/** The variables that a loop changes, in an order that does not depend on their names. */
function carriedBy(walk: Walk, repeated: Syntax[]): Variable[] {
  const names = [...new Set(repeated.flatMap(assignedIn))];
  // What one round leaves in these, the next round and the code after the loop can read.
  if (walk.language === 'python')
    for (const name of names)
      if (!walk.variable(name)) walk.frame.scopes.at(-1)?.set(name, { value: NOTHING });
  return names
    .flatMap((name) => walk.variable(name) ?? [])
    .sort((a, b) => keyOf(a.value).localeCompare(keyOf(b.value)));
}

function declareItem(walk: Walk, head: Syntax, item: Value): void {
  const pattern = field(head, 'left', 'pattern', 'name');
  const isAssigned = walk.language === 'python' || head.children.some(({ text }) => text === '=');
  if (pattern)
    bind(walk, pattern, item, (name, part) =>
      isAssigned ? assign(walk, name, part) : walk.declare(name, part),
    );
}

/**
 * Walks one round from any state. Two loops that start alike, and in which a round from the same state
 * does the same and leaves the same state, are alike in every round.
 */
export function loop(walk: Walk, node: Syntax): Value {
  const isLabelled = node.children.some(({ type }) => type === 'label');
  if (isLabelled || field(node, 'alternative') || node.type === 'do_statement') return opaque(walk, node);
  const body = field(node, 'body');
  const clause = walk.language === 'go' ? partsOf(node).find((part) => part !== body) : undefined;
  const head = clause?.type.endsWith('_clause') ? clause : node;
  const given = head === node && clause ? clause : field(head, 'condition');
  const condition = given?.type === 'expression_statement' ? partsOf(given)[0] : given;
  const updates = [...fields(head, 'update'), ...fields(head, 'increment')];
  const source = field(head, 'right', 'value');
  const manner = head.children.filter(
    ({ isNamed, text }) => !isNamed && /^(in|of|await|async|var)$/.test(text),
  );
  return walk.scoped(() => {
    for (const start of [...fields(head, 'initializer'), ...fields(head, 'init')]) walk.evaluate(start);
    const items = source ? [walk.evaluate(source)] : [];
    const isOwn = source && walk.language !== 'python' && !head.children.some(({ text }) => text === '=');
    const carried = carriedBy(
      walk,
      isOwn || !source ? [condition, body, ...updates].flatMap((part) => part ?? []) : [node],
    );
    const state = (): Value[] => carried.map(({ value }) => value);
    const round = walk.effect(`loop ${manner.map(({ text }) => text)} ${field(head, 'type')?.text}`, [
      ...items,
      ...state(),
    ]);
    for (const [at, variable] of carried.entries()) {
      const { isWhole, isFixed, mayBeNaN, key } = variable.value;
      const traits = walk.ground.dialect.isTyped && {
        isWhole,
        isFixed,
        mayBeNaN: mayBeNaN || (key === '' && !isWhole),
      };
      variable.value = { ...walk.term(`carried ${at}`, [round]), ...traits };
    }
    return walk.until('break', () => {
      if (
        source
          ? !walk.chooses('has more', round)
          : !passes(walk, condition?.text === ';' ? undefined : condition)
      )
        return NOTHING;
      if (source) declareItem(walk, head, walk.term('item', [round]));
      walk.until('continue', () => walk.evaluate(body));
      for (const update of updates) walk.evaluate(update);
      throw new Jump('end', walk.effect('again', state()));
    });
  });
}
