import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { REPOSITORY } from '../launcher/plugin-copy.ts';

const FOLDER = join(REPOSITORY, 'examples/workflows');
const FILES = readdirSync(FOLDER).map((name) => join(FOLDER, name));
const scripts = FILES.flatMap((file) => Object.values(parse(readFileSync(file, 'utf8')).jobs))
  .flatMap(({ steps }) => steps)
  .flatMap(({ run }) => run ?? []);

test('actionlint finds nothing in the workflows', ({ skip }) => {
  const linted = spawnSync('actionlint', ['-no-color', ...FILES], { encoding: 'utf8' });
  skip(linted.error !== undefined, 'actionlint is not on PATH');
  expect([linted.stdout + linted.stderr, linted.status]).toEqual(['', 0]);
});

test('no expression is spliced into a shell line', () => {
  expect(scripts.length).toBeGreaterThan(0);
  expect(scripts.filter((script) => script.includes('${{'))).toEqual([]);
});

test("each of Ratchet's flags in them is in the reference, under its command", () => {
  const sections = readFileSync(join(REPOSITORY, 'docs/reference.md'), 'utf8').split(/^#+ /m);
  const calls = [...scripts.join('\n').matchAll(/^ratchet (\w+) .*/gm)];
  expect(new Set(calls.map(([, command]) => command))).toEqual(new Set(['check', 'run', 'finish', 'report']));
  for (const [line, command] of calls) {
    const help = sections.find((section) => section.includes(`Usage: ratchet ${command} `));
    for (const flag of line.match(/--[a-z-]+/g)) expect(help).toContain(`${flag} `);
  }
});
