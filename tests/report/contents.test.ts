import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import MarkdownIt from 'markdown-it';
import { expect, test } from 'vitest';
import { reportMarkdown } from '../../mcp-server/src/report/markdown.ts';
import { reportPage } from '../../mcp-server/src/report/page/page.ts';
import { gatherReport } from '../../mcp-server/src/run/report/gather.ts';
import { makeProject } from '../support/project.ts';
import { HOSTILE } from './hostile.ts';
import { addCommits, addFailure, storedRun } from './stored-run.ts';

async function reportOf(fill, project = makeProject()) {
  const { caller, run } = await storedRun(project);
  fill(project, run);
  run.save();
  return gatherReport(caller);
}

test('1,000 attempts give a page with every one of them, and Markdown that GitHub takes', async () => {
  const report = await reportOf((project, run) => {
    addCommits(project, run, 500);
    for (let index = 0; index < 500; index++)
      addFailure(
        run,
        `src/${index}.js`,
        { code: 'validation-failed', message: '<é> '.repeat(100) },
        'broken();',
      );
  });
  const page = reportPage(report);
  expect(page.match(/<details class="row">/g)).toHaveLength(1000);
  expect(page).toContain('421 to 500 of 500');
  expect(page).toContain(`16 more lines: git show ${report.commits[499].commit.slice(0, 10)}`);
  expect(page).toContain('validation-failed × 500');
  expect(page).toContain('$0.50 a commit');
  expect(page).toContain('<dt>Cost</dt><dd>$0.25, 12K tokens, 30 s of agent time</dd>');
  expect(page.length).toBeLessThan(4_000_000);
  expect(report.health.current.after.lines - report.health.current.before.lines).toBe(500 * 40);

  const markdown = reportMarkdown(report);
  expect(markdown).toContain('refactor: step 499\n');
  expect(markdown).toMatch(/And \d+ more/);
  const wordy = report.commits.map((commit) => ({ ...commit, subject: 'é '.repeat(400) }));
  for (const text of [markdown, reportMarkdown({ ...report, commits: wordy })])
    expect(Buffer.byteLength(text)).toBeLessThan(65_536);
});

test('a rejected secret is in neither form, nor a folder of this machine in the Markdown', async () => {
  const report = await reportOf((project, run) => {
    addFailure(run, 'src/a.js', { code: 'secret-added', message: 'src/a.js:1 adds a secret.' }, 'hunter2');
    addFailure(
      run,
      'src/b.js',
      { code: 'hook-failed', message: `See ${project.root}/hook.log.` },
      'unchecked',
    );
  });
  const [page, markdown] = [reportPage(report), reportMarkdown(report)];
  expect(page).toContain('+unchecked');
  expect(page + JSON.stringify(report)).not.toContain('hunter2');
  expect(markdown).toContain('`src/b.js`, rolled back: `hook-failed` See `./hook.log`.');
  expect(markdown).not.toMatch(/hunter2|unchecked|my project/);
});

test('a bad ending and flaky tests come first, and bookkeeping is no cleanup', async () => {
  const report = await reportOf((project, run) => {
    addCommits(project, run, 2);
    Object.assign(run.state.visits[0], { task: 'plan', migration: 'split-auth' });
    run.state.flakyTests = ['clock ticks'];
    run.state.done = { reason: 'max-consecutive-failures', message: '3 visits failed in a row.' };
  });
  const page = reportPage(report);
  expect(page).toMatch(
    /1 commit from 1 target\. <em>2 things need you\.[\s\S]*3 visits failed[\s\S]*clock ticks[\s\S]*<h2>Health/,
  );
  expect(page).toContain('1 commit of plans and progress');
  expect(reportMarkdown(report)).toMatch(
    /## Needs a person\n\n- \*\*Stopped:\*\* .*3 visits failed in a row\.\n- \*\*Tests:/,
  );
});

test('in a partial clone, nothing is fetched to measure health', async () => {
  const origin = makeProject({ 'far/away.js': 'one();\ntwo();\n' });
  origin.git('config', 'uploadpack.allowFilter', 'true');
  const clone = origin.at(join(origin.outside, 'clone'));
  origin.git('clone', '-q', '--filter=blob:none', '--sparse', pathToFileURL(origin.root).href, clone.root);
  clone.git('sparse-checkout', 'set', 'src');
  const { health } = await reportOf((project, run) => addCommits(project, run, 1), clone);
  expect(health.current).toMatchObject({ before: { lines: 8 }, after: { lines: 48 } });
  expect(clone.git('rev-list', '--objects', '--missing=print', 'HEAD')).toContain('?');
});

test("no text of an agent's changes the Markdown's structure, links, mentions or closes an issue", async () => {
  const report = await reportOf((project, run) => {
    addCommits(project, run, 1);
    addFailure(run, 'src/a.js', { code: 'validation-failed', message: 'Red.' }, 'broken();');
  });
  const parser = new MarkdownIt({ html: true, linkify: true });
  const parsed = (text) => {
    const problems = [{ code: 'review-rejected', message: text, mend: '' }];
    const diff = { lines: text.split('\n'), omitted: 0 };
    const markdown = reportMarkdown({
      ...report,
      held: [{ id: 'ab', run: report.summary.run, summary: text, why: text, files: [text], problems }],
      commits: [
        { ...report.commits[0], subject: text, why: `So ${text}`, facts: [['Validation', `x${text}`]], diff },
      ],
      setbacks: [{ target: text, outcome: 'failed', attempts: [{ problems }] }],
      migrations: [{ name: text, status: text, phase: text, phasesDone: 0, phaseCount: 1 }],
    });
    const tokens = parser.parse(markdown, {}).flatMap((token) => [token, ...(token.children ?? [])]);
    return {
      structure: tokens.map(({ type }) => type).filter((type) => type !== 'text' && type !== 'code_inline'),
      prose: tokens.flatMap(({ type, content }) => (type === 'text' ? content : [])).join(' '),
    };
  };
  const plain = parsed('plain');
  const pieces = [
    ...Object.values(HOSTILE),
    ...'` `` ``` ~~~ \\ * _ | # 1. ! " ( ) : $ <!-- GH-1 :tada: www.example.com a@example.com a'.split(' '),
    ' ',
    ' ',
    '\n',
    '\r',
    '\n\n',
  ];
  const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 12 }).map((parts) => parts.join(''));
  fc.assert(
    fc.property(texts, (text) => {
      const { structure, prose } = parsed(text);
      expect(structure).toEqual(plain.structure);
      expect(prose).not.toMatch(/[@#<$]|GH-\d|:\w+:|www\./);
    }),
    { numRuns: 300 },
  );
});
