import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import listing from '../../mcp-server/listing.json';
import { withPrograms } from '../support/programs.ts';
import { answer, CHECK } from '../support/project.ts';
import { connect } from '../support/server.ts';
import { branchy, makeShop } from '../support/shop.ts';

const SNAPSHOT = join(import.meta.dirname, 'results.json');
const MONEY = 'shop/core/money.js';
const SAID = { summary: 'tidy up', why: 'It was untidy.' };

/** Each field at any depth with its type, such as `visits[].commit: string`. */
function fieldsOf(value: unknown, at = ''): string[] {
  if (Array.isArray(value)) return [`${at}: array`, ...value.flatMap((item) => fieldsOf(item, `${at}[]`))];
  if (typeof value !== 'object' || value === null)
    return [`${at}: ${value === null ? 'null' : typeof value}`];
  return Object.entries(value).flatMap(([key, inner]) => fieldsOf(inner, at ? `${at}.${key}` : key));
}

/** Calls each tool and each command that reports, and gives the fields that their results have. */
async function play() {
  const project = makeShop({ 'shop/core/rates.js': branchy('rate', 12), 'deploy.sh': 'ls\n' });
  const server = await connect(project);
  const seen: Record<string, Set<string>> = {};
  const note = (name: string, result) => {
    seen[name] = new Set([...(seen[name] ?? []), ...fieldsOf(result)]);
    return result;
  };
  const tool = async (name: string, args = {}) => note(name, await server.call(name, args));
  const command = async (name: string, ...args: string[]) => {
    const result = JSON.parse((await project.ratchet(...name.split(' '), ...args, '--json')).stdout);
    expect(result.error, name).toBeUndefined();
    return note(`ratchet ${name}`, result);
  };
  const attempt = async (edit: () => void) => {
    await tool('run_next');
    edit();
    return tool('attempt_commit', SAID);
  };

  await tool('configure', { validationCommand: CHECK });
  await tool('targets_resolve', { paths: ['shop'] });
  await tool('scan', { map: true });
  await tool('impact', { file: MONEY, symbol: 'toCents' });
  await tool('rename', { from: 'toCents', to: 'inCents', file: MONEY });
  await tool('validate');
  await tool('taste_write', { content: '- Keep it plain.\n' });
  await tool('taste_read');

  await tool('run_start', { paths: [MONEY], review: 'always' });
  await attempt(() => project.append(MONEY, '// Cents.'));
  await tool('run_next');
  await tool('step_answer', { answer: { approve: true, findings: [] } });
  await attempt(() => project.append(MONEY, '<<<<<<< ours\n=======\n>>>>>>> theirs'));
  await tool('status');
  await tool('attempt_reset', { outcome: 'give-up', why: 'It was wrong.' });
  await tool('run_next');
  await tool('run_finish');
  await tool('insights_write');
  await tool('check', { base: 'HEAD~' });
  await command('check', '--base', 'HEAD~');
  await tool('undo');

  await tool('run_start', { paths: ['deploy.sh'], review: 'never' });
  const { held } = await attempt(() => project.append('deploy.sh', 'pwd'));
  await tool('run_finish');
  for (const action of ['list', 'show'])
    await tool('review', { action, ...(action === 'show' && { id: held }) });
  await command('review list');
  await command('review show', held);
  await tool('review', { action: 'drop', id: held });

  const agent = ['--agent-command', `echo '// More.' >> "$RATCHET_FILES"; ${answer(SAID)}`];
  await command('run-once', 'shop/core/cart.js', ...agent);
  await command('undo');
  await command('run', 'shop/web', '--max-refactors', '1', '--worktree', ...agent);
  await command('finish', '--keep');
  for (const name of ['status', 'scan', 'map', 'report', 'taste', 'upgrade', 'restore']) await command(name);

  await command('init', '--live-migrations-dir', 'plans');
  await tool('migration', { action: 'start', name: 'move', message: 'Move the money.' });
  await tool('run_finish');
  for (const action of ['list', 'show', 'doctor']) await tool('migration', { action, name: 'move' });
  await command('migration list');
  withPrograms(project);
  await command('doctor');
  return seen;
}

test('no result loses a field, or changes its type', async () => {
  const seen = await play();
  const promised: Record<string, string> = JSON.parse(readFileSync(SNAPSHOT, 'utf8'));
  const lost = Object.entries(promised).flatMap(([name, fields]) =>
    fields.split(', ').flatMap((field) => (seen[name]?.has(field) ? [] : `${name}: ${field}`)),
  );
  expect(lost).toEqual([]);
  expect(listing.tools.map(({ name }) => name).filter((name) => !seen[name])).toEqual([]);
  if (!process.env.RATCHET_PROMISE) return;
  const today = Object.entries(seen).map(([name, fields]) => [name, [...fields].sort().join(', ')]);
  writeFileSync(SNAPSHOT, `${JSON.stringify(Object.fromEntries(today.sort()), null, 2)}\n`);
});
