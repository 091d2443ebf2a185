import { readFileSync } from 'node:fs';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { ElicitRequestSchema } from '@modelcontextprotocol/sdk/types.js';
import { expect, test } from 'vitest';
import { webAddressIn } from '../../mcp-server/src/git/remotes.ts';
import { linkFor } from '../../mcp-server/src/run/finishing/link.ts';
import { MATH, makeProject } from '../support/project.ts';
import { noticesOf } from '../support/server.ts';
import { addRemote, offline, onFeature, refsOf, standInGh, tidied } from './runs.ts';

const PULL = 'https://github.com/acme/shop/pull/7';

test('only a green branch is pushed, on a yes, through its hook, and never by force', async () => {
  const project = offline(makeProject());
  const remote = addRemote(project, 'https://me:s3cret@github.com/acme/shop.git');
  const client = new Client({ name: 'test', version: '1' }, { capabilities: { elicitation: { form: {} } } });
  const person = { action: 'decline', asked: '' };
  client.setRequestHandler(ElicitRequestSchema, ({ params }) => {
    person.asked = params.message;
    return { action: person.action, content: {} };
  });
  onFeature(project).commit('Mine', { 'NOTES.md': 'mine\n' });
  const { finish, refusal } = await tidied(project, { client });
  project.git('tag', '-am', 'Private', 'private');
  project.git('config', 'push.followTags', 'true');
  const before = refsOf(remote);

  expect((await finish('offer')).choices.map(({ choice }) => choice)).toEqual([
    'merge',
    'push',
    'keep',
    'discard',
  ]);
  expect((await refusal('discard', { confirm: 'discard' })).code).toBe('not-confirmed');
  expect((await refusal('push')).code).toBe('not-confirmed');
  expect(person.asked).toContain(
    "the run's 2 commits, with 1 other commit that origin/main lacks, to feature on origin",
  );
  person.action = 'accept';
  project.checksAlso('exit 1');
  expect((await finish('offer')).choices.map(({ choice }) => choice)).toEqual(['keep', 'discard']);
  expect((await refusal('push')).code).toBe('validation-failed');
  project.checksAlso('');
  project.hook('pre-push', 'echo "not to $(git config remote.origin.url)"; exit 1');
  expect((await refusal('push')).message).toContain('not to https://github.com/acme/shop.git');
  expect(refsOf(remote)).toBe(before);

  project.hook('pre-push', 'true');
  const linked = await finish('push');
  expect(linked.link).toBe('https://github.com/acme/shop/compare/main...feature?expand=1');
  expect(JSON.stringify(linked)).not.toContain('s3cret');
  expect([remote.git('rev-parse', 'feature'), remote.git('tag')]).toEqual([project.head(), '']);
  expect(project.git('rev-parse', '--abbrev-ref', '@{upstream}')).toBe('origin/feature');

  standInGh(project, `echo ${PULL}`);
  expect((await finish('push')).pullRequest).toBe(PULL);
  const given = project.readOutside('gh-arguments').trimEnd().split('\n');
  expect(given.slice(0, -1).join('|')).toBe(
    'pr|create|--repo|github.com/acme/shop|--base|main|--head|feature|--title|refactor: 2 cleanups by Ratchet|--body-file',
  );
  expect(readFileSync(given.at(-1), 'utf8')).toContain('It was untidy');
  standInGh(project, `printf 'a pull request for branch "feature" already exists:\\n${PULL}\\n' >&2; exit 1`);
  expect((await finish('push')).pullRequest).toBe(PULL);
  standInGh(project, 'echo "run gh auth login" >&2; exit 4');
  const loggedOut = await finish('push');
  expect([loggedOut.link, noticesOf(loggedOut)]).toEqual([
    linked.link,
    expect.stringContaining('gh auth login'),
  ]);

  const pushed = refsOf(remote);
  project.git('commit', '-q', '--amend', '-m', 'Reworded');
  expect([(await refusal('push')).code, refsOf(remote)]).toEqual(['push-failed', pushed]);
});

test('from a terminal, a run on the base goes to a new branch, and a pushed commit is reverted', async () => {
  const project = offline(makeProject());
  const start = project.head();
  const remote = addRemote(project, 'git@gitlab.com:acme/tools/shop.git');
  const { run, server } = await tidied(project, { paths: [MATH] });
  expect((await project.ratchet('finish')).stderr).toContain('is already running');
  await server.call('run_finish');
  for (const flags of ['--push --merge', '--push --remote-branch main'])
    expect((await project.ratchet('finish', ...flags.split(' '))).exitCode).toBe(2);

  const pushed = await project.ratchet('finish', '--push');
  expect(pushed.stdout).toContain('https://gitlab.com/acme/tools/shop/-/merge_requests/new?');
  expect([remote.git('rev-parse', 'main'), remote.git('rev-parse', `ratchet/${run}`)]).toEqual([
    start,
    project.head(),
  ]);

  expect((await project.ratchet('finish', '--discard')).stderr).toContain('--confirm discard');
  const { stdout } = await project.ratchet('finish', '--discard', '--confirm', 'discard');
  expect(stdout).toMatch(
    /Reverted 1 commit on main.* still on origin\/ratchet\/.*\nTo bring them back: git revert/,
  );
  expect([project.git('diff', start), project.subjects().length]).toEqual(['', 3]);
});

test.each([
  [
    'https://x-access-token:s3cret@github.com/acme/shop',
    'https://github.com/acme/shop/compare/main...a/b%23c?expand=1',
  ],
  [
    'ssh://git@ssh.github.com:443/acme/shop.git/',
    'https://github.com/acme/shop/compare/main...a/b%23c?expand=1',
  ],
  [
    'http://git.example:3000/acme/shop.git?token=s3cret',
    'http://git.example:3000/acme/shop/compare/main...a/b%23c?expand=1',
  ],
  [
    'git@bitbucket.org:acme/shop.git',
    'https://bitbucket.org/acme/shop/pull-requests/new?source=a%2Fb%23c&dest=main',
  ],
  ['https://me:12/s3cret@github.com/acme/shop', undefined],
  ['work:acme/shop.git', undefined],
  ['/srv/git/shop.git', undefined],
  ['C:\\git\\shop.git', undefined],
])('the link for %s', (url, link) => {
  expect(linkFor({ base: 'main', head: 'a/b#c', from: webAddressIn(url) })).toBe(link);
});

test("a fork's link leads to the project that has the base", () => {
  const [from, into] = ['git@github.com:me/shop', 'git@github.com:acme/shop'].map(webAddressIn);
  expect(linkFor({ base: 'main', head: 'tidy', from, into })).toBe(
    'https://github.com/acme/shop/compare/main...me:tidy?expand=1',
  );
});
