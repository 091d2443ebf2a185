import { afterEach, expect, test, vi } from 'vitest';
import { commandsOf, loadFrontDoors } from '../../scripts/promises/front-doors.mjs';
import { REPOSITORY } from '../launcher/plugin-copy.ts';

const { main, program } = await loadFrontDoors(REPOSITORY);
const COMMANDS = commandsOf(program);
const lineOf = ([words]) => words.join(' ');
const named = COMMANDS.filter(([words]) => words.length > 0);

/** Each is parsed as it is in a shell, and none does its work. */
const reached: string[] = [];
for (const [words, command] of named)
  if (command.commands.length === 0) command.action(() => void reached.push(words.join(' ')));

afterEach(() => {
  process.exitCode = undefined;
});

async function ratchet(...argv: string[]) {
  let printed = '';
  const spies = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, 'write').mockImplementation((text) => {
      printed += text;
      return true;
    }),
  );
  process.exitCode = undefined;
  reached.length = 0;
  await main(argv).finally(() => {
    for (const spy of spies) spy.mockRestore();
  });
  return { printed, exitCode: process.exitCode ?? 0, reached: reached[0] };
}

test.for(COMMANDS.map(([words]) => ['ratchet', ...words].join(' ')))(
  '%s --help has an example, and the example is good usage',
  async (line) => {
    const words = line.split(' ').slice(1);
    const { printed, exitCode } = await ratchet(...words, '--help');
    const example = /^Examples?:\n {2}ratchet (.*)/m.exec(printed)?.[1] ?? '';
    expect([exitCode, example], printed).toEqual([0, expect.stringMatching(/./)]);
    const argv = [...example.matchAll(/"([^"]*)"|\S+/g)].map(([word, quoted]) => quoted ?? word);
    expect(argv.slice(0, words.length)).toEqual(words);
    expect(await ratchet(...argv)).toEqual({ printed: '', exitCode: 0, reached: expect.any(String) });
  },
);

test.for(named.map(lineOf))('a mistyped "%s" gets a suggestion', async (line) => {
  const words = line.split(' ');
  const word = words.pop();
  const { printed, exitCode } = await ratchet(...words, `${word}x`);
  expect(printed).toMatch(new RegExp(`Did you mean .*\\b${word}\\b`));
  expect(exitCode).toBe(2);
});

test('a mistyped flag gets a suggestion', async () => {
  const { printed, exitCode } = await ratchet('run', '--max-atempts', '1');
  expect([printed, exitCode]).toEqual([expect.stringContaining('Did you mean --max-attempts?'), 2]);
});

test.for([[], ['--json']])('review with no subcommand lists', async (flags) => {
  expect((await ratchet('review', ...flags)).reached).toBe('review list');
});
