import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { breaksOf } from '../../scripts/promises/breaks.mjs';
import { commandsOf, loadFrontDoors } from '../../scripts/promises/front-doors.mjs';
import { surfaceOf } from '../../scripts/promises/surface.mjs';
import { REPOSITORY } from '../launcher/plugin-copy.ts';

const promised = JSON.parse(readFileSync(new URL('surface.json', import.meta.url), 'utf8'));
const doors = await loadFrontDoors(REPOSITORY);
const today = surfaceOf(doors);

test('no tool, argument, command, flag or exit code that was promised is removed or narrowed', () => {
  expect(breaksOf(promised, today)).toEqual([]);
});

const start = (surface) => surface.tools.run_start.input;
const run = (surface) => surface.commands['ratchet run'];
const set = Object.assign;

const BREAKS: Record<string, (surface) => unknown> = {
  'undo is gone': (s) => delete s.tools.undo,
  'run_start.globs is gone': (s) => delete start(s).properties.globs,
  'run_start.paths is now required': (s) => set(start(s), { required: ['paths'] }),
  'run_start.review no longer takes "always"': (s) => start(s).properties.review.enum.shift(),
  'run_start.paths[] no longer takes any string': (s) =>
    set(start(s).properties.paths.items, { type: 'number' }),
  'run_start.repo is now limited to ["."]': (s) => set(start(s).properties.repo, { enum: ['.'] }),
  'run_start.repo has maxLength 9, and had none': (s) => set(start(s).properties.repo, { maxLength: 9 }),
  'run_start.repo has pattern "^/", and had none': (s) => set(start(s).properties.repo, { pattern: '^/' }),
  'run_start.maxAttempts has minimum 1, and had 0': (s) =>
    set(start(s).properties.maxAttempts, { minimum: 1 }),
  'scan now needs approval': (s) => set(s.tools.scan.annotations, { readOnlyHint: false }),
  'ratchet review list is gone': (s) => delete s.commands['ratchet review list'],
  'ratchet run --default-effort is gone': (s) => delete run(s).flags['--default-effort'],
  'ratchet run --with no longer takes builtin': (s) => run(s).flags['--with'].choices.shift(),
  'ratchet run --targets no longer takes any text': (s) => set(run(s).flags['--targets'], { choices: ['a'] }),
  'ratchet run --json takes a value now': (s) => set(run(s).flags['--json'], { takes: 'required' }),
  'ratchet run --timeout has another default': (s) => set(run(s).flags['--timeout'], { default: 1 }),
  'ratchet run --globs now conflicts with --paths': (s) =>
    set(run(s).flags['--globs'], { conflicts: ['--paths'] }),
  'ratchet run --new is now required': (s) => set(run(s).flags, { '--new': { mandatory: true } }),
  'ratchet run argument 1 takes only one value now': (s) => delete run(s).arguments[0].many,
  'ratchet run needs another argument': (s) => run(s).arguments.push({ takes: 'required' }),
  'exit code "usage" is 64, and was 2': (s) => set(s.exitCodes, { usage: 64 }),
};

test.for(Object.keys(BREAKS))('it would be caught that %s', (message) => {
  const changed = structuredClone(today);
  BREAKS[message](changed);
  expect(breaksOf(today, changed)).toEqual([message]);
});

test("a flag's stricter parser is caught", () => {
  const [, command] = commandsOf(doors.program).find(([words]) => words.join(' ') === 'run');
  const sleep = command.options.find(({ long }) => long === '--sleep');
  const { parseArg } = sleep;
  sleep.argParser((text) => parseArg(text.includes('.') ? 'no fractions' : text));
  const stricter = surfaceOf(doors);
  sleep.argParser(parseArg);
  expect(breaksOf(today, stricter)).toEqual(['ratchet run --sleep no longer takes 0.5']);
});

test('additions and widenings pass', () => {
  const wider = structuredClone(today);
  const { properties } = start(wider);
  wider.tools.fresh = wider.tools.undo;
  properties.fresh = { type: 'string' };
  properties.review.enum.push('often');
  properties.maxAttempts = { type: 'number' };
  properties.paths = { anyOf: [{ type: 'string' }, properties.paths] };
  run(wider).flags['--fresh'] = { takes: 'none', conflicts: ['--json'] };
  run(wider).flags['--json'].conflicts = ['--fresh'];
  run(wider).flags['--with'] = { takes: 'optional' };
  expect(breaksOf(today, wider)).toEqual([]);
});
