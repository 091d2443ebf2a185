import { position } from '../library.ts';
import { arithmetic, compares, isTrue, lengthOf } from '../operators.ts';
import { joined, quotedText, spellingOf } from '../texts.ts';
import { boolean, constant, keyOf, number, traitsOf, type Value } from '../values.ts';
import type { Walk } from '../walk.ts';
import { slice } from './slices.ts';

/** These take only values that nothing can change, and give one. */
const ON_VALUES: RegExp =
  /^(byte|rune|u?int\d*|float\d+|(math|unicode)\.\w+|utf8\.\w+String|strconv\.(Quote|Format\w+)|strings\.(?!New|Split|Fields|Join|Repeat|Map|\w+Func)\w+)$/;
const VERB: RegExp = /(%[-+# \d.]*[a-zA-Z%])/;

/** What `fmt.Sprintf` gives, where its format is a literal that takes each argument in turn. */
function formatted(walk: Walk, [format, ...args]: Value[]): Value | undefined {
  const parts = (format && spellingOf(format))?.split(VERB) ?? [];
  const pieces: Value[] = [];
  for (const [at, part] of parts.entries()) {
    const isVerb = at % 2 === 1;
    if (part === '%w' || (!isVerb && part.includes('%'))) return undefined;
    const arg = isVerb && part !== '%%' ? args.shift() : quotedText(`"${isVerb ? '%' : part}"`);
    if (!arg) return undefined;
    pieces.push(isVerb && !/^%[s%]$/.test(part) ? walk.read(part, [arg]) : arg);
  }
  return parts.length > 0 && args.length === 0 ? joined(walk, pieces) : undefined;
}

function onValues(walk: Walk, name: string, args: Value[]): Value {
  const mayBeNaN = name.startsWith('math.') || (name.startsWith('float') && !args[0]?.isWhole);
  const value = { ...walk.computed(name, args), ...traitsOf(name), isFixed: true, mayBeNaN };
  return /^strings\.(Last)?Index/.test(name) ? position(value) : value;
}

function trimmed(walk: Walk, text: Value, end: string, part: Value): Value {
  if (!isTrue(walk, onValues(walk, `strings.Has${end}`, [text, part]))) return text;
  const length = lengthOf(walk, part);
  return end === 'Prefix'
    ? slice(walk, text, length)
    : slice(walk, text, undefined, arithmetic(walk, lengthOf(walk, text), '-', length));
}

function cut(walk: Walk, text: Value, mark: Value): Value {
  const at = onValues(walk, 'strings.Index', [text, mark]);
  const rest = arithmetic(walk, at, '+', lengthOf(walk, mark));
  const parts = compares(walk, at, '>=', number(0))
    ? [slice(walk, text, undefined, at), slice(walk, text, rest), boolean(true)]
    : [text, quotedText('""'), boolean(false)];
  return { ...walk.term('tuple', parts), parts };
}

/** The calls of `strings` that take a text and one thing more, and that have another spelling. */
function searched(walk: Walk, name: string, text: Value, part: Value): Value | undefined {
  if (name === 'strings.Cut') return cut(walk, text, part);
  const end = /^strings\.Trim(Prefix|Suffix)$/.exec(name)?.[1];
  if (end) return trimmed(walk, text, end, part);
  const [, job, unit] = /^strings\.(Contains|Index|LastIndex)(Byte|Rune)?$/.exec(name) ?? [];
  const letter = /^'([ -~])'$/.exec(part.key)?.[1];
  const sought = unit ? letter && quotedText(`"${letter}"`) : part;
  if (!job || !sought) return undefined;
  const found = onValues(walk, job === 'LastIndex' ? 'strings.LastIndex' : 'strings.Index', [text, sought]);
  return job === 'Contains' ? boolean(compares(walk, found, '>=', number(0))) : found;
}

function isInfinite(walk: Walk, value: Value, sign: number): Value {
  const greatest = constant('math.MaxFloat64');
  const bound = { ...(sign > 0 ? greatest : walk.computed('-', [greatest])), isConstant: false };
  return boolean(compares(walk, value, sign > 0 ? '>' : '<', bound));
}

/** The calls of Go's standard library that say what other code says too, each in one spelling. */
export function goCall(walk: Walk, name: string, args: Value[]): Value | undefined {
  const [first, second, , fourth] = args;
  if (!first) return undefined;
  if (name === 'fmt.Sprintf') return formatted(walk, args);
  const message = name === 'fmt.Errorf' ? formatted(walk, args) : name === 'errors.New' && first;
  if (message) return walk.make('error', [message]);
  if (name === 'strconv.Itoa' || (name === 'strconv.FormatInt' && second && keyOf(second) === '10'))
    return joined(walk, [walk.read('%d', [first])]);
  if (name === 'strings.Replace' && fourth && keyOf(fourth) === '-1')
    return onValues(walk, 'strings.ReplaceAll', args.slice(0, 3));
  if (name === 'math.IsInf' && second?.key === '' && second.offset !== 0)
    return isInfinite(walk, first, second.offset);
  const found = second && searched(walk, name, first, second);
  return found ?? (ON_VALUES.test(name) ? onValues(walk, name, args) : undefined);
}

/** Where a function of `ioutil` now lives. */
export function currentName(name: string): string {
  return name
    .replace(/^ioutil\.(?=(Read|Write)File$)/, 'os.')
    .replace(/^ioutil\.(?=(ReadAll|NopCloser)$)/, 'io.');
}
