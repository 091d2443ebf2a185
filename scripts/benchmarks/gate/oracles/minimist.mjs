import { load, observe } from './observe.mjs';

const parse = load('./index.js');
const WORDS =
  `-a -ab -abc -A -aB5 -n5 -n-5 -n1.5 -n1. -n1e3 -n1e-3 -n5x -a=1 -A=b -ab=c -a= -a- -ab- -a/tmp -a.b -1 -12 -1a2
  - -- --- ---a --a --all --all=1 --all= --all=false --a=b=c --a.b --a.b=2 --a.b.c=3 --a.c --no-all --no-a --no- --no-a.b
  x--no-a x--a=1 a-b --name --name=07 --constructor=1 --constructor.x=1 --a.constructor true false untrue falsey file
  0 12 -3 +4 1.5 1. .5 1e3 1E3 1e+10 1e 0x1f 0XFF 0x 0x1g a0x1 v1 1.25 1.2.3`.split(/\s+/);
const FOLLOWERS = [
  [],
  ['word'],
  ['7'],
  ['true'],
  ['false'],
  ['truest'],
  ['untrue'],
  [''],
  ['-'],
  ['-z'],
  ['--z'],
  ['a-z'],
  ['--', '-x', '--', '3'],
];
/** @type {object[]} */
const OPTIONS = [
  { boolean: true },
  { boolean: false, stopEarly: true, '--': true },
  { boolean: ['a', 'all'], default: { all: true, 'a.b': 1 } },
  { string: ['a', 'name', '_', 'n'], alias: { name: 'all' } },
  { boolean: 'z', alias: { a: ['all', 'z'], b: 'name' }, default: { b: 0, 'p.q.r': 1 } },
  { alias: { a: ['all', 'x.y'] }, default: { a: null, 'a.c': 2, z: false }, boolean: 'z' },
];

const lines = [];
const commands = WORDS.flatMap((word) => [...FOLLOWERS.map((rest) => [word, ...rest]), [word, word, word]]);
for (const args of [[], ['--text=a\nb'], ...commands]) {
  lines.push(observe(args, () => parse(args)));
  for (const options of OPTIONS) {
    lines.push(observe([args, options], () => parse(args, options)));
    if (args.length > 1 && args[1] !== 'true' && args[1] !== 'word') continue;
    for (const answer of [false, undefined]) {
      /** @type {string[]} */
      const asked = [];
      const unknown = (/** @type {string} */ arg) => asked.push(arg) && answer;
      lines.push(observe([args, options, answer], () => [parse(args, { ...options, unknown }), asked]));
    }
  }
}
console.log(lines.join('\n'));
