import { symlinkSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decode } from '../../mcp-server/src/system/text.ts';
import { withEntries } from '../../mcp-server/src/taste/insights/merge.ts';
import { makeProject, TOKEN } from '../support/project.ts';
import { SAVED_AS } from '../support/saved.ts';
import { openAttempt } from '../support/server.ts';

const merged = (text: string | Buffer) => withEntries(Buffer.from(text), 'Lessons', ['- é']);

test.each([
  ['', '## Lessons\n\n- é\n'],
  ['# A', '# A\n\n## Lessons\n\n- é\n'],
  ['# A\n', '# A\n\n## Lessons\n\n- é\n'],
  ['# A\n\n', '# A\n\n## Lessons\n\n- é\n'],
  ['### LESSONS ##\n- a\n  b\n\n\n## B\n', '### LESSONS ##\n- a\n  b\n- é\n\n\n## B\n'],
  ['Lessons\n---\n\nText\n\nB\n===\n', 'Lessons\n---\n\nText\n\n- é\n\nB\n===\n'],
  ['```\n## Lessons\n```\n', '```\n## Lessons\n```\n\n## Lessons\n\n- é\n'],
  ['## Lessons\n```sh\n# a\n```\n# B', '## Lessons\n```sh\n# a\n```\n\n- é\n# B'],
])('an entry joins %j', (before, after) => {
  expect(merged(before).toString()).toBe(after);
});

test.each(Object.entries(SAVED_AS))('a file saved as %s stays so', (_, save) => {
  expect(merged(save('## Lessons\n\n- à\n\n## B\n'))).toEqual(save('## Lessons\n\n- à\n- é\n\n## B\n'));
});

test('whatever a file holds, its bytes stay, around one insertion', () => {
  const part = fc.oneof(
    fc.constantFrom('## Lessons', '\n', '\r\n', '```', '- a', '# B').map(Buffer.from),
    fc.uint8Array({ min: 1, maxLength: 3 }),
  );
  const property = fc.property(fc.array(part), (parts) => {
    const before = Buffer.concat(parts);
    const after = merged(before);
    const same = [...before].findIndex((byte, at) => byte !== after[at]);
    const rest = before.subarray(same < 0 ? before.length : same);
    expect(after.subarray(after.length - rest.length)).toEqual(rest);
    expect(decode(after)).toContain('- é');
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('only lessons that are atomic, backed, checkable and new are added', async () => {
  const old = '# Notes\n\nAlways run the formatter before committing.\n';
  const { project, server } = await openAttempt(makeProject({ 'AGENTS.md': old }), { maxAttempts: 1 });
  project.append(TOKEN, '// BROKEN');
  await server.submit();
  const { run } = await server.call('run_finish');
  const { events, target } = await server.call('insights_write');
  const { n } = events.find(({ type }) => type === 'attempt-rejected');
  const good = {
    text: 'The checks refuse the word BROKEN, as @docs says',
    check: '`sh check.sh`',
    events: [n],
  };
  const insights = [
    good,
    { ...good, text: 'The word BROKEN is refused by the checks.' },
    { ...good, text: 'Run the formatter before you commit.' },
    { ...good, text: 'Tokens expire. Sessions do not.' },
    { ...good, text: 'Tokens expire.', events: [999] },
    { ...good, text: 'Tokens expire.', check: '' },
    { ...good, text: 'Tokens expire.' },
  ];
  const dry = await server.call('insights_write', { insights, max: 1, dryRun: true });
  expect(dry.skipped.map(({ reason }) => /already|atomic|cite|checkable|past/.exec(reason)[0]).join()).toBe(
    'already,already,atomic,cite,checkable,past',
  );
  expect([target, dry.written, project.dirty()]).toEqual(['AGENTS.md', false, []]);
  await server.call('insights_write', { insights, max: 1 });
  await server.call('insights_write', { insights: [good] });
  expect(project.read('AGENTS.md')).toBe(
    `${old}\n## Codified Insights\n\n- The checks refuse the word BROKEN, as \`@docs\` says. Check: \`sh check.sh\`. Evidence: run ${run}, event ${n}.\n`,
  );
  symlinkSync(project.writeOutside('far.md', ''), project.path('link.md'));
  for (const bad of ['../a.md', 'link.md', 'check.sh', '.git/a.md'])
    expect((await server.refusal('insights_write', { insights, target: bad })).code).toBe('bad-target');
});
