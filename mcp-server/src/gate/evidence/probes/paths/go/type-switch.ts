import { field, fields, partsOf, type Syntax } from '../../syntax.ts';
import { constant, NOTHING, type Value } from '../values.ts';
import type { Walk } from '../walk.ts';

export function typeSwitch(walk: Walk, node: Syntax): Value {
  const run = (): Value => {
    walk.evaluate(field(node, 'initializer'));
    const subject = walk.evaluate(field(node, 'value'));
    const arms = partsOf(node).filter(({ field: role }) => !role);
    const isMet = ({ text }: Syntax): boolean => walk.chooses('has type', subject, constant(text));
    const arm =
      arms.find((each) => fields(each, 'type').some(isMet)) ??
      arms.find(({ type }) => type === 'default_case');
    const [type, second] = fields(arm, 'type');
    const alias = field(node, 'alias')?.text;
    // Under several types, the name keeps the type that the subject has.
    if (alias) walk.declare(alias, type && !second ? walk.term(`as ${type.text}`, [subject]) : subject);
    for (const step of partsOf(arm)) if (step.field !== 'type') walk.evaluate(step);
    return NOTHING;
  };
  return walk.scoped(() => walk.until('break', run));
}
