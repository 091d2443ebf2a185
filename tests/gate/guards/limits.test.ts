import { describe, test } from 'vitest';
import { type Case, judgedBy, lines } from './code-proposals.ts';

describe('size', () => {
  const code = (count: number) => lines(count, (at) => `const a${at} = ${at};`);
  const limit = (maxChangedLines: number) => ({ settings: { maxChangedLines } });
  test.each<Case>([
    ['at the limit', {}, { 'a.js': code(500) }, []],
    ['past it', {}, { 'a.js': code(1), 'b.js': code(500) }, ['change-too-large b.js:1']],
    ['a limit of the settings', {}, { 'a.js': code(11) }, ['change-too-large a.js:1'], limit(10)],
    ['no limit', {}, { 'a.js': code(600) }, [], limit(0)],
    ['a removal is light', { 'a.js': code(100) }, { 'a.js': undefined }, [], limit(10)],
    ['but not free', { 'a.js': code(110) }, { 'a.js': undefined }, ['change-too-large a.js:1'], limit(10)],
    ['tests are light', {}, { 'a.test.js': code(100) }, [], limit(10)],
    ['a moved file is free', { 'a.js': code(600) }, { 'a.js': undefined, 'b.js': code(600) }, [], limit(10)],
  ])('%s', judgedBy('size'));
});

describe('protected', () => {
  const changed = (path: string, code?: string, extras?: Case[4]): Case => [
    `${path} ${JSON.stringify(extras ?? '')}`,
    { [path]: 'a\n' },
    { [path]: 'b\n' },
    code ? [`${code} ${path}:1`] : [],
    extras,
  ];
  const manifest = (...names: string[]) =>
    JSON.stringify({ dependencies: Object.fromEntries(names.map((name) => [name, '1'])) }, null, 2);
  const locked = { 'package.json': manifest('a', 'b'), 'yarn.lock': 'a\nb\n' };
  test.each<Case>([
    changed('src/a.js'),
    changed('db/old/1.sql', 'protected-path', { settings: { protectedPaths: ['db/'] } }),
    changed('db/1.sql', 'protected-path', {
      settings: { protectedPaths: ['**/*.sql'] },
      target: ['db/1.sql'],
    }),
    changed('.ratchet/config.json', 'own-settings'),
    changed('.ratchet/taste.md', 'own-settings', { target: ['.ratchet/taste.md'] }),
    changed('CLAUDE.md', 'protected-path'),
    changed('CLAUDE.md', undefined, { target: ['CLAUDE.md'] }),
    changed('.claude/settings.json', 'protected-path'),
    changed('.husky/pre-commit', 'protected-path'),
    changed('vendor/a.go', 'protected-path'),
    changed('web/package-lock.json', 'lockfile-changed'),
    changed('go.sum', 'lockfile-changed'),
    changed('test/fixtures/yarn.lock'),
    changed('a.sh', 'mode-changed', { modes: { 'a.sh': ['100755', '100644'] } }),
    changed('a.js', 'link-added', { modes: { 'a.js': ['100644', '120000'] } }),
    changed('library', 'protected-path', { modes: { library: ['160000', '160000'] } }),
    [
      'a lockfile that follows a removal is for a person',
      locked,
      { 'package.json': manifest('a'), 'yarn.lock': 'a\n' },
      ['(lockfile-changed yarn.lock:2)'],
    ],
    [
      'as is one that follows a swap',
      locked,
      { 'package.json': manifest('a', 'c'), 'yarn.lock': 'a\nc\n' },
      ['(lockfile-changed yarn.lock:2)'],
    ],
  ])('%s', judgedBy('protected'));
});
