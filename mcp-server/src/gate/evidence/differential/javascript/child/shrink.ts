import { childrenOf, mapChildren, type Program, type Value, withoutStep } from '../program.ts';

const MOST_TRIES = 400;

function* shorter<T>(items: T[]): Generator<T[]> {
  for (let size = Math.ceil(items.length / 2); size > 0; size = Math.floor(size / 2))
    for (let at = 0; at < items.length; at += size) yield items.toSpliced(at, size);
}

function* simpler(value: Value): Generator<Value> {
  if (typeof value === 'string' && value.length > 3)
    for (const letters of shorter([...value])) yield letters.join('');
  if (typeof value !== 'object' || value === null) return;
  if ('items' in value) for (const items of shorter(value.items)) yield { ...value, items };
  if ('entries' in value) for (const entries of shorter(value.entries)) yield { ...value, entries };
  if (value.is === 'spy') for (const replies of shorter(value.replies)) yield { ...value, replies };
  if (value.is === 'spy' && value.meddles) yield { ...value, meddles: false };
  if (value.is === 'spy' && value.source) yield { is: 'spy', replies: value.replies };
  for (const [chosen, child] of childrenOf(value).entries())
    for (const other of simpler(child))
      yield mapChildren(value, (each, at) => (at === chosen ? other : each));
}

function* simplerPrograms(program: Program): Generator<Program> {
  for (const at of [...program.keys()].reverse()) {
    const fewer = withoutStep(program, at);
    if (fewer) yield fewer;
  }
  for (const [at, step] of program.entries()) {
    if (step.pause) yield program.with(at, { ...step, pause: 0 });
    if (step.asMethod) yield program.with(at, { ...step, asMethod: false });
    if (step.skips) yield program.with(at, { ...step, skips: 0 });
    if (step.reenters) yield program.with(at, { ...step, reenters: false });
    if (step.args.length > 0 && step.does !== 'set')
      yield program.with(at, { ...step, args: step.args.slice(0, -1) });
    for (const [index, arg] of step.args.entries())
      for (const other of simpler(arg))
        yield program.with(at, { ...step, args: step.args.with(index, other) });
  }
}

/** A smaller program of which `holds` is still true. */
export async function shrink(
  program: Program,
  holds: (smaller: Program) => Promise<boolean>,
): Promise<Program> {
  let [best, tries] = [program, 0];
  for (let last: Program | undefined; last !== best; ) {
    last = best;
    for (const candidate of simplerPrograms(last)) {
      if (++tries > MOST_TRIES) return best;
      if (!(await holds(candidate))) continue;
      best = candidate;
      break;
    }
  }
  return best;
}
