import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { checklist, forBrief } from '../../mcp-server/src/taste/render.ts';
import { tasteIn } from '../../mcp-server/src/taste/taste.ts';
import { checkDraft } from '../../mcp-server/src/taste/write.ts';
import { REPOSITORY } from '../launcher/plugin-copy.ts';
import { emptyProject } from '../support/project.ts';
import { needRealFiles, REAL_FILES, SAVED_AS } from '../support/saved.ts';
import { NO_VAR, tasteWith, VAR_RULE } from '../support/taste.ts';

function read(content: string | Buffer) {
  const notices = [];
  const { version, prose, rules } = tasteIn(
    { scope: 'team', path: 't.md', bytes: Buffer.from(content) },
    (notice) => notices.push(notice),
  );
  return { version, prose, rules, notices };
}

const draft = (content: string) => checkDraft({ scope: 'team', own: 't.md' }, Buffer.from(content), () => {});

describe.each(Object.entries(SAVED_AS))('saved as %s', (_, save) => {
  test('a taste with rules reads the same', () => {
    expect(read(save(NO_VAR))).toMatchObject({
      version: 1,
      prose: '- Name a thing for what it is.',
      rules: [{ ...VAR_RULE, good: [VAR_RULE.good], bad: [VAR_RULE.bad] }],
      notices: [],
    });
  });

  test('the real taste of continuous-refactoring reads whole', (context) => {
    needRealFiles(context);
    const text = readFileSync(join(REAL_FILES, 'taste.md'), 'utf8');
    const taste = read(save(text));
    expect(taste).toEqual({
      version: 1,
      prose: text.slice(text.indexOf('- ')).trim(),
      rules: [],
      notices: [],
    });
    expect(checklist(taste)).toHaveLength(15);
  });
});

test.each([
  ['- a\n', 0],
  ['Taste-Scoping-Version: 1\n- a\n', 1],
  ['taste-scoping-version: 1\n---\nrules: []\n---\n- a\n', 1],
  ['---\nrules:\n---\ntaste-scoping-version: 1\n\n- a\n', 1],
])('%j has version %i', (text, version) => {
  expect(read(text)).toEqual({ version, prose: '- a', rules: [], notices: [] });
});

test.each(['js', 'javascript', 'JS', ' js', 'coffee'])('front matter in "%s" is never run', (language) => {
  const mark = join(emptyProject().outside, 'ran');
  const text = `---${language}\n{ a: require('fs').writeFileSync(${JSON.stringify(mark)}, '') }\n---\n- a\n`;
  expect(() => read(text)).toThrow('front matter');
  expect(existsSync(mark)).toBe(false);
});

test.each([
  ['---\nrules: !!js/function "function () {}"\n---\n', 'unknown tag'],
  ['---\nrules:\n- id: a\n', 'no closing line'],
  ['taste-scoping-version: 2\n', 'newer than'],
  ['taste-scoping-version: one\n', 'whole number'],
  [tasteWith({ ...VAR_RULE, severity: 'strict' }), '"0.severity"'],
  [tasteWith(VAR_RULE, VAR_RULE), 'two rules have the id no-var'],
  [Buffer.from('- a\n- caf\xe9 au lait\n', 'latin1'), 't.md:2 is neither UTF-8 nor UTF-16'],
])('%j is refused', (text, cause) => {
  expect(() => read(text)).toThrow(cause);
});

test('a mistyped key and a conflict with no winner are named', () => {
  const rules = [
    { id: 'a', rule: 'A.', Severity: 'HARD', detecter: {}, conflicts: ['b', 'c'] },
    { id: 'b', rule: 'B.' },
  ];
  const taste = read(tasteWith(...rules));
  expect(taste.rules[0].severity).toBe('hard');
  expect(taste.notices).toEqual([
    expect.stringContaining('The nearest is "detector"'),
    expect.stringContaining('c, which is no rule'),
    expect.stringContaining('neither has the higher priority'),
  ]);
});

test('a long taste is warned of, and not cut', () => {
  const taste = read(`${'- Keep it short.\n'.repeat(600)}- The last.\n`);
  expect(taste.notices).toEqual([expect.stringContaining('too long for a brief')]);
  expect(forBrief(taste)).toMatch(/The last\.$/);
});

test.each([
  [{ bad: 'let a;' }, 'does not match its bad example'],
  [{ good: ['let a;', '// var is old'] }, 'matches its good example'],
  [{ good: undefined }, 'needs a good and a bad example'],
  [{ detector: { pattern: '(' } }, 'cannot be run'],
  [{ detector: { pattern: 'x*' } }, 'matches an empty text'],
  [{ detector: { pattern: '^(a+)+$' }, bad: 'aa', good: `${'a'.repeat(60)}!` }, 'takes too long'],
  [{ detector: { language: 'python', query: '(variable_declaration) @it' } }, 'cannot be run'],
  [{ detector: { language: 'javascript', query: '(variable_declaration)' } }, 'must capture'],
  [{ detector: { query: '(a) @a' } }, 'needs its language'],
  [
    { detector: { metric: 'parameters', max: 2, language: 'python' }, bad: 'def f(a, b): pass' },
    'does not match',
  ],
])('a draft with %j is refused', async (change, cause) => {
  await expect(draft(tasteWith({ ...VAR_RULE, ...change }))).rejects.toThrow(cause);
});

test("the skill's own example is sound", async () => {
  const page = readFileSync(join(REPOSITORY, 'skills/taste-interview/references/rules.md'), 'utf8');
  const taste = await draft(/```markdown\n([\s\S]*?)```/.exec(page)[1]);
  expect(taste.rules).toHaveLength(4);
  expect(checklist(taste)[0]).toBe(
    '- [ ] no-empty-catch (hard, in src, !src/legacy): Never swallow an error. The gate checks this.',
  );
});
