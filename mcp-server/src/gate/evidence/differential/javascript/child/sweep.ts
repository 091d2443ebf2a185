import type { Job } from '../job.ts';
import {
  childrenOf,
  type Entry,
  mapChildren,
  numberValue,
  type Program,
  UNDEFINED,
  type Value,
} from '../program.ts';
import { calleeOf, type Kinds, placeOfArgument, placeOfChild } from './kinds.ts';
import { reorderings } from './reorder.ts';
import { FAILURE, FALSY } from './stock.ts';
import type { Specimen } from './vary-program.ts';

const VISITS_OF_A_PLACE = 3;
const MOST_SEQUENCES = 30;
const MOST_CHILDREN = 12;

/** A part of a program, and how to put another there. */
interface Spot {
  value: Value;
  place: string;
  put(other: Value): Program;
}

/** Made when it is wanted, since most never are. */
export type Variation = () => Program;

function within(spot: Spot): Spot[] {
  const { value, place, put } = spot;
  const inner = childrenOf(value)
    .slice(0, MOST_CHILDREN)
    .map((child, at) => ({
      value: child,
      place: placeOfChild(value, place, at),
      put: (other: Value): Program => put(mapChildren(value, (each, index) => (index === at ? other : each))),
    }));
  return [spot, ...inner.flatMap(within)];
}

/** Also in the arguments that no test passes, which are most often options. */
function spotsOf(program: Program, kinds: Kinds, parameters: number): Spot[] {
  return program.flatMap((step, index) => {
    const known = kinds.padded(step);
    const more = step.does === 'call' || step.does === 'new' ? Math.max(1, parameters - known.length) : 0;
    const args = [...known, ...Array<Value>(more).fill(UNDEFINED)];
    return args.flatMap((value, at) => {
      const length = Math.max(at + 1, step.args.length);
      const put = (other: Value): Program =>
        program.with(index, { ...step, args: args.with(at, other).slice(0, length) });
      return within({
        value: at < known.length ? value : { is: 'object', entries: [] },
        place: placeOfArgument(step, at),
        put,
      });
    });
  });
}

/** Empty, in another case, in another order, in another container. */
function reshapings(value: Value): Value[] {
  if (typeof value === 'string')
    return [value.toUpperCase(), value.toLowerCase(), ` ${value} `, value + value];
  if (typeof value === 'number')
    return [-value, value + 0.5, -value - 0.5, Number.NaN, Infinity].map(numberValue);
  if (typeof value !== 'object' || value === null) return [true];
  if (value.is === 'spy') {
    const gives = [true, ...FALSY].map(
      (given): Value => ({ ...value, replies: [{ how: 'return', value: given }] }),
    );
    const settles = (['throw', 'reject', 'resolve', 'fail', 'answer'] as const).map(
      (how): Value => ({
        ...value,
        replies: [{ how, value: how === 'resolve' || how === 'answer' ? 1 : FAILURE }],
      }),
    );
    return [...gives, ...settles, { ...value, meddles: true }];
  }
  if (value.is === 'array') {
    const { items } = value;
    const shared = items.slice(0, 1).flatMap((item): Value[] =>
      typeof item === 'object' && item?.is === 'object'
        ? [
            { ...item, id: 0 },
            { is: 'again', id: 0 },
          ]
        : [],
    );
    const lists = [shared, [], items.slice(0, 1), items.toReversed(), [...items, ...items]];
    return [...lists.map((list) => ({ ...value, items: list })), ...items.slice(0, 1)];
  }
  if (value.is !== 'object') return [];
  return [
    { ...value, entries: [] },
    ...(value.entries.length === 0 ? [true, 2, 'a'] : []),
    { ...value, entries: value.entries.toReversed() },
    { is: 'array', items: childrenOf(value) },
    { is: 'object', entries: [], inherits: value },
  ];
}

/** Only of a whole argument, since code that is not made for them runs to its limit. */
function cycles(value: Value, place: string): Value[] {
  if (
    typeof value !== 'object' ||
    value?.is !== 'object' ||
    value.entries.length === 0 ||
    !/ \d+$/.test(place)
  )
    return [];
  return [{ ...value, id: 0, entries: [...value.entries, ['self', { is: 'again', id: 0 }]] }];
}

/** With each setting that the code knows, and a number under each key of the change. */
function settings(value: Value, { near, far, wide }: Job): Value[] {
  if (typeof value !== 'object' || value?.is !== 'object') return [];
  const added = new Map(
    [...far.settings, ...wide.settings, ...near.keys.map((key): Entry => [key, 7])].map((entry) => [
      String(entry),
      entry,
    ]),
  );
  return [...added.values()].map((entry) => ({ ...value, entries: [...new Map([...value.entries, entry])] }));
}

/** With the words, numbers and keys of the change. */
function rewordings(value: Value, { near }: Job): Value[] {
  if (typeof value === 'string') return near.strings;
  if (typeof value === 'number') return near.numbers.flatMap((number) => [number - 1, number, number + 1]);
  if (typeof value !== 'object' || value?.is !== 'object') return [];
  const [first, ...rest] = value.entries;
  const renamed = first ? near.strings.map((word): Entry[] => [[word, first[1]], ...rest]) : [];
  const added = near.keys.flatMap((key) =>
    [true, null, false, 0, ''].map((each): Entry[] => [...value.entries, [key, each]]),
  );
  return [...renamed, ...added].map((entries) => ({ ...value, entries: [...new Map(entries)] }));
}

/** Tests pass 0 to be quick, and it hides any slip in what is multiplied by it. */
function withoutZeros(program: Program): Program[] {
  const raised = (value: Value): Value => (value === 0 ? 100 : mapChildren(value, raised));
  const other = program.map((step) => ({ ...step, args: step.args.map(raised) }));
  return JSON.stringify(other) === JSON.stringify(program) ? [program] : [other, program];
}

/** Its steps in another order, and each look at its results that needs no argument. */
function sequences({ program, sequels, timed }: Specimen): Variation[] {
  const reordered = [...program.keys()].flatMap((at) => reorderings(program, at, timed));
  const continued = sequels.map((sequel) => [...program, { ...sequel, args: [] }]);
  return [...reordered, ...continued].map((each) => (): Program => each);
}

/** Each single change to these programs that a slip is known to show on, so that none is left to luck. */
export function sweeps(specimens: Specimen[], kinds: Kinds, job: Job): Variation[][] {
  const visits = new Map<string, number>();
  const spots = specimens
    .flatMap(({ program }) => withoutZeros(program))
    .flatMap((program) =>
      spotsOf(program, kinds, job.parameters).filter(({ place, value }) => {
        const shape =
          typeof value === 'object' && value?.is === 'object'
            ? Object.keys(Object.fromEntries(value.entries))
            : typeof value;
        const key = `${place} ${shape} ${program.slice(-1).map(calleeOf)}`;
        visits.set(key, (visits.get(key) ?? 0) + 1);
        return (visits.get(key) ?? 0) <= VISITS_OF_A_PLACE;
      }),
    );
  const each = (othersOf: (value: Value, place: string) => Value[]): Variation[] =>
    spots.flatMap(({ value, place, put }) =>
      othersOf(value, place).map((other) => (): Program => put(other)),
    );
  return [
    specimens.slice(0, MOST_SEQUENCES).flatMap(sequences),
    each((value, place) => [...FALSY, ...reshapings(value), ...cycles(value, place)]),
    each((value) => settings(value, job)),
    each((value) => rewordings(value, job)),
  ];
}
