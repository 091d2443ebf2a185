import { posix } from 'node:path';
import type { Difference } from '../job.ts';
import {
  AWAITED,
  type Entry,
  type Program,
  type Reference,
  type Reply,
  referencesOf,
  type Step,
  SYMBOLS,
  type Value,
} from '../program.ts';
import { HOOK } from '../recording/lines.ts';
import type { Trial } from './arena.ts';
import { spellKey, spellPrimitive } from './describe.ts';
import { firstDifference } from './judge.ts';

const LONGEST_CALL = 1500;
const SHORTEST_ARGUMENT = 40;
const LONGEST_EVENT = 220;
const LEAD = 60;
const WATCHED_CALL = new RegExp(`${HOOK}\\(\\)\\.callee\\(([\\w$]+), \\[([^\\]]*)\\]\\)`, 'g');

function cut(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

function spellReference({ from, path }: Reference): string {
  const keys = path.filter((key) => key !== 'default');
  if (typeof from === 'string' && keys.length > 0) return keys.join('.');
  const root =
    typeof from === 'number'
      ? `r${from + 1}`
      : `require(${JSON.stringify(from.startsWith('.') ? `./${posix.normalize(from)}`.replace('././', './') : from)})`;
  return keys.reduce(
    (text, key) => (key === AWAITED ? `(await ${text})` : `${text}${SYMBOLS.has(key) ? '' : '.'}${key}`),
    root,
  );
}

function spellReply({ how, value }: Reply): string {
  if (how === 'return') return `() => ${spellValue(value)}`;
  if (how === 'answer' || how === 'fail')
    return `(...args) => setTimeout(args.at(-1), 3, ${how === 'answer' ? 'null, ' : ''}${spellValue(value)})`;
  return how === 'throw'
    ? `() => { throw ${spellValue(value)} }`
    : `() => Promise.${how}(${spellValue(value)})`;
}

function spellSource(source: string): string {
  const plain = source.replace(WATCHED_CALL, (_, root: string, keys: string) =>
    [root, ...JSON.parse(`[${keys}]`)].join('.'),
  );
  return plain.includes(HOOK) || plain.length > LEAD
    ? '<callback from the tests>'
    : plain.replace(/\s+/g, ' ');
}

function spellEntries(entries: Entry[]): string {
  return `{${entries.map(([key, value]) => `${spellKey(key)}: ${spellValue(value)}`).join(', ')}}`;
}

function spellValue(value: Value): string {
  if (typeof value !== 'object' || value === null) return spellPrimitive(value);
  const items = 'items' in value ? `[${value.items.map(spellValue).join(', ')}]` : '';
  switch (value.is) {
    case 'undefined':
    case 'hole':
      return value.is === 'hole' ? '' : 'undefined';
    case 'number':
    case 'global':
      return value.text;
    case 'bigint':
      return `${value.text}n`;
    case 'symbol':
    case 'buffer':
      return `${value.is === 'symbol' ? 'Symbol.for' : 'Buffer.from'}(${JSON.stringify(value.text)})`;
    case 'date':
      return `new Date(${value.text})`;
    case 'regexp':
      return `/${value.text}/${value.flags}`;
    case 'array':
      return items;
    case 'set':
    case 'map':
      return `new ${value.is === 'set' ? 'Set' : 'Map'}(${items})`;
    case 'again':
      return '<an object from before>';
    case 'typed':
      return `new ${value.name}(${items})`;
    case 'iterator':
      return `${items}.values()`;
    case 'resolve':
    case 'reject':
      return `Promise.${value.is}(${items.slice(1, -1)})`;
    case 'URL':
    case 'URLSearchParams':
      return `new ${value.is}(${JSON.stringify(value.text)})`;
    case 'object':
      return spellEntries(
        value.inherits === undefined ? value.entries : [['__proto__', value.inherits], ...value.entries],
      );
    case 'error':
      return `new ${value.name}(${JSON.stringify(value.text)})`;
    case 'reference':
      return spellReference(value);
    case 'spy':
      if (value.meddles) return '<callback that changes its arguments>';
      if (value.replies.length > 1) return `inTurn(${value.replies.map(spellReply).join(', ')})`;
      return value.replies[0] ? spellReply(value.replies[0]) : spellSource(value.source ?? '() => {}');
  }
}

function withoutMiddle(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length / 2)}…${text.slice(-length / 2)}` : text;
}

function spellStep({ does, target, args, asMethod }: Step, room: number): string {
  const name = spellReference(target);
  const values = args.map((arg) => withoutMiddle(spellValue(arg), room)).join(', ');
  const call = asMethod ? `${name}.call({}${values && ', '}${values})` : `${name}(${values})`;
  return {
    call,
    new: `new ${name.startsWith('require(') ? `(${name})` : name}(${values})`,
    get: name,
    set: `${name} = ${values}`,
    instanceof: `${values || 'undefined'} instanceof ${name}`,
  }[does];
}

function spellReentry({ reenters, skips }: Step): string {
  if (!reenters) return '';
  return skips ? `from callback number ${skips + 1} after that, ` : 'from a callback, ';
}

function spellSteps(program: Program, room: number): string {
  const used = new Set(program.flatMap(referencesOf).map(({ from }) => from));
  return program
    .map(
      (step, at) =>
        `${step.pause ? `${step.pause} ms later, ` : ''}${spellReentry(step)}${used.has(at) ? `r${at + 1} = ` : ''}${spellStep(step, room)}`,
    )
    .join('; ');
}

/** The longest arguments give way first, so that every call and every short argument still shows. */
function spellProgram(program: Program, room: number = LONGEST_CALL): string {
  const text = spellSteps(program, room);
  if (text.length <= LONGEST_CALL || room <= SHORTEST_ARGUMENT) return withoutMiddle(text, LONGEST_CALL);
  return spellProgram(program, Math.floor(room * 0.75));
}

/** Two long texts, each from a little before the place where they part. */
function contrast(a: string, b: string): Pick<Difference, 'before' | 'after'> {
  const parting = firstDifference(a.split(''), b.split(''));
  const shown = (text: string): string =>
    cut(
      parting > LONGEST_EVENT - LEAD ? `${text.slice(0, LEAD)} … ${text.slice(parting - LEAD)}` : text,
      LONGEST_EVENT,
    );
  return { before: shown(a), after: shown(b) };
}

export function differenceOf({ program, before, after }: Trial): Difference {
  const at = firstDifference(before.run.events, after.run.events);
  const [old, now] = [before.run.events[at] ?? 'did no more', after.run.events[at] ?? 'did no more'];
  return {
    call: spellProgram(program),
    ...contrast(old, (after.run.stopped ? undefined : after.run.obstacle?.replace(/^it /, '')) ?? now),
    site: after.trace.focus ?? before.trace.focus,
  };
}
