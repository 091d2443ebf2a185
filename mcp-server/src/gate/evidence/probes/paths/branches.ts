import { assignedIn, conditionOf } from '../constructs.ts';
import { field, fields, partsOf, type Syntax } from '../syntax.ts';
import { fits } from './bindings.ts';
import { opaque } from './opaque.ts';
import { equals, isTrue } from './operators.ts';
import { NOTHING, TRUE, type Value } from './values.ts';
import { Jump, type Walk } from './walk.ts';

export function passes(walk: Walk, condition: Syntax | undefined): boolean {
  if (condition?.type === 'let_chain') return partsOf(condition).every((part) => passes(walk, part));
  const pattern = condition?.type === 'let_condition' ? field(condition, 'pattern') : undefined;
  if (pattern) return fits(walk, pattern, walk.evaluate(field(condition, 'value')));
  return !condition || isTrue(walk, walk.evaluate(condition));
}

/** What `work` gives in a scope of its own, or nothing if the condition fails. */
function when(walk: Walk, holds: () => boolean, body: Syntax | undefined): Value | undefined {
  return walk.scoped(() => (holds() ? walk.evaluate(body) : undefined));
}

/** `if` and `?:`. */
export function choice(walk: Walk, node: Syntax): Value {
  const [first, , third] = node.type === 'conditional_expression' ? partsOf(node) : [];
  return walk.scoped(() => {
    walk.evaluate(field(node, 'initializer'));
    for (const arm of [node, ...(third ? [third] : fields(node, 'alternative'))]) {
      if (arm !== node && arm.type !== 'elif_clause') return walk.evaluate(arm);
      const value = when(walk, () => passes(walk, conditionOf(arm)), first ?? field(arm, 'consequence'));
      if (value) return value;
    }
    return NOTHING;
  });
}

export function match(walk: Walk, node: Syntax): Value {
  const subject = walk.evaluate(field(node, 'value'));
  for (const arm of partsOf(field(node, 'body'))) {
    const head = field(arm, 'pattern');
    const pattern = head?.children[0] ?? head;
    if (!pattern || arm.children[0] !== head) throw new Jump('lost');
    const holds = (): boolean => fits(walk, pattern, subject) && passes(walk, field(head, 'condition'));
    const value = when(walk, holds, field(arm, 'value'));
    if (value) return value;
  }
  throw new Jump('never');
}

/** The values that lead to a case; none for the default. */
function labelsOf(arm: Syntax): Syntax[][] {
  const value = field(arm, 'value');
  if (value) return [value.type === 'expression_list' ? partsOf(value) : [value]];
  const labels = arm.children.filter(({ type }) => type === 'switch_label');
  return labels.length > 0 ? labels.map(partsOf) : [[]];
}

export function cases(walk: Walk, node: Syntax): Value {
  if (/\b(fallthrough|yield)\b/.test(node.text)) return opaque(walk, node);
  const arms = partsOf(field(node, 'body') ?? node).filter(({ field: role }) => !role);
  const given = field(node, 'value', 'condition');
  const run = (): Value => {
    walk.evaluate(field(node, 'initializer'));
    const subject = given ? walk.evaluate(given) : TRUE;
    const isMet = (label: Syntax): boolean => {
      if (!given) return passes(walk, label);
      const isText = walk.language === 'java' && label.type === 'string_literal';
      return equals(walk, subject, walk.evaluate(label), isText ? 'equals' : '');
    };
    const met = arms.findIndex((arm) => labelsOf(arm).flat().some(isMet));
    const start = met >= 0 ? met : arms.findIndex((arm) => labelsOf(arm).some(({ length }) => length === 0));
    for (const arm of start < 0 ? [] : arms.slice(start)) {
      const steps = partsOf(arm).filter((part) => part.field !== 'value' && part.type !== 'switch_label');
      const last = steps
        .map((step) =>
          walk.evaluate(
            arm.type === 'switch_rule' && step.type === 'expression_statement' ? partsOf(step)[0] : step,
          ),
        )
        .at(-1);
      if (walk.language === 'go' || arm.type === 'switch_rule') return last ?? NOTHING;
    }
    return NOTHING;
  };
  return walk.scoped(() => walk.until('break', run));
}

/** The body runs, or else any handler does, after as much of the body as may have run. */
export function attempt(walk: Walk, node: Syntax): Value {
  const handlers = partsOf(node).filter((part) => part.field !== 'body');
  if (handlers.some(({ type }) => !/^(catch|except)_clause$/.test(type))) return opaque(walk, node);
  const body = field(node, 'body');
  const start = walk.effect('try');
  walk.unshared.clear();
  for (const name of body ? assignedIn(body) : []) walk.expose(name);
  for (const handler of handlers) {
    const head = handler.children
      .slice(0, -1)
      .map(({ text }) => text)
      .join(' ');
    const name = (walk.language === 'python' ? /\bas (\w+) :$/ : /(\w+)\s*\)$/).exec(head)?.[1];
    const caught = walk.term(name ? head.replace(/\w+(?=\W*$)/, '_') : head, [start]);
    walk.effect('handler', [caught]);
    if (!walk.chooses('thrown', caught)) continue;
    return walk.scoped(() => {
      if (name) walk.declare(name, caught);
      walk.evaluate(handler.children.at(-1));
      return NOTHING;
    });
  }
  walk.tries++;
  try {
    walk.evaluate(body);
  } finally {
    walk.tries--;
    walk.effect('tried');
  }
  return NOTHING;
}
