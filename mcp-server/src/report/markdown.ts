import { homedir } from 'node:os';
import { describeEvidence } from '../gate/evidence/judge.ts';
import { count, shortId } from '../system/wording.ts';
import { concernsOf } from './concerns.ts';
import { code, fenced, prose } from './markdown-text.ts';
import {
  FIGURE_NAMES,
  fateOf,
  number,
  progressOf,
  STANDINGS,
  signed,
  size,
  spending,
  tally,
} from './phrases.ts';
import { FIGURES, type Report, type ReportedCommit, type Setback } from './report.ts';

/** GitHub takes 65,536 characters, and no character is less than a byte. */
const MOST_BYTES = 60_000;
const LIST_BYTES = 7000;
const DIFF_LINES = 80;

function bytesOf(blocks: string[]): number {
  return blocks.reduce((sum, block) => sum + Buffer.byteLength(block) + 2, 0);
}

/** As many whole items as fit, and the number of the rest. */
function list(items: string[], bytes: number = LIST_BYTES): string[] {
  let used = 0;
  const shown = items.filter((item) => {
    used += bytesOf([item]);
    return used <= bytes;
  });
  const rest = items.length - shown.length;
  const lines = rest > 0 ? [...shown, `And ${rest} more, which \`ratchet report\` shows.`] : shown;
  return lines.length > 0 ? [lines.map((line) => `- ${line}`).join('\n')] : [];
}

function section(title: string, blocks: string[]): string[] {
  return blocks.length > 0 ? [`## ${title}`, ...blocks] : [];
}

/** A pull request is public, and the folders of this machine are nobody's business. */
function inPublic({ summary }: Report): (text: string) => string {
  const folders: [string, string][] = [
    [summary.logs, 'logs'],
    [summary.repo, '.'],
    [homedir(), '~'],
  ];
  const known = folders.filter(([folder]) => folder.length > 1);
  return (text) => prose(known.reduce((rest, [folder, name]) => rest.replaceAll(folder, name), text));
}

function opening(report: Report): string[] {
  const { run, done, usage } = report.summary;
  const each = report.commits.length > 0 ? spending(usage, report.commits.length)[0] : undefined;
  const spent = usage
    ? ` Agents spent ${prose(spending(usage).join(', '))}${each ? `: ${prose(each)} a commit` : ''}.`
    : '';
  return [
    `**${tally(report)}**, by Ratchet's run ${code(run)}${done ? '' : ', which is still open'}.${spent}`,
  ];
}

function needs(report: Report): string[] {
  const say = inPublic(report);
  const held = report.held.filter(({ run }) => run === report.summary.run);
  return list([
    ...concernsOf(report).map(({ kind, title, detail }) => `**${kind}:** ${say(title)}. ${say(detail)}`),
    ...held.map(
      ({ id, summary, problems }) =>
        `**Held, and not in this branch:** ${say(summary)}. ${say(problems[0]?.message ?? '')} See ${code(`ratchet review show ${id}`)}.`,
    ),
  ]);
}

function health({ health: { current, earlier } }: Report): string[] {
  if (!current) return [];
  const first = earlier[0];
  const rows = FIGURES.map((figure) => {
    const [before, after] = [current.before[figure], current.after[figure]];
    const long = first ? ` ${number(first.before[figure])} |` : '';
    return `| ${FIGURE_NAMES[figure]} |${long} ${number(before)} | ${number(after)} | ${signed(after - before)} |`;
  });
  const head = `| |${first ? ` ${count(earlier.length, 'run')} ago |` : ''} Before | After | Change |`;
  return [[head, `|---|${'--:|'.repeat(first ? 4 : 3)}`, ...rows].join('\n')];
}

function commitLine({ commit, subject, standing }: ReportedCommit): string {
  return `${shortId(commit)} ${prose(subject)}${standing === 'kept' ? '' : ` (${STANDINGS[standing]})`}`;
}

function commitInFull(commit: ReportedCommit, withDiff: boolean): string {
  const { why, evidence, diffstat, usage, undo, diff } = commit;
  const validation = commit.facts.find(([name]) => name === 'Validation')?.[1];
  const facts = [
    why && `Why: ${prose(why)}`,
    `Evidence: ${evidence ? prose(describeEvidence(evidence)) : 'not measured'}`,
    validation && `Validation: ${code(validation)}`,
    diffstat && `Size: ${size(diffstat)}`,
    usage && `Cost: ${prose(spending(usage).join(', '))}`,
    undo && `Undo: ${code(undo)}`,
  ];
  const blocks = [`### ${commitLine(commit)}`, ...list(facts.flatMap((fact) => fact || []))];
  if (!withDiff || !diff) return blocks.join('\n\n');
  const isWhole = diff.omitted === 0 && diff.lines.length <= DIFF_LINES;
  const start = `<details><summary>${isWhole ? 'Diff' : 'Start of the diff'}</summary>`;
  return [...blocks, start, fenced(diff.lines.slice(0, DIFF_LINES), 'diff'), '</details>'].join('\n\n');
}

/** With their diffs if all of those fit, else without, else one line each. */
function commits(all: ReportedCommit[], bytes: number): string[] {
  for (const withDiff of [true, false]) {
    const blocks = all.map((commit) => commitInFull(commit, withDiff));
    if (bytesOf(blocks) <= bytes) return blocks;
  }
  return list(all.map(commitLine), bytes);
}

/** Never with its diff or output, which passed no check for secrets. */
function setbackLine(setback: Setback, say: (text: string) => string): string {
  const problem = setback.attempts.at(-1)?.problems[0];
  const cause = problem ? `${code(problem.code)} ${say(problem.message)}` : say(setback.why ?? '');
  return `${code(setback.target)}, ${fateOf(setback)}${cause && `: ${cause}`}`;
}

function migrations(report: Report): string[] {
  const { migrations: all, bookkeeping } = report;
  const say = inPublic(report);
  return [
    ...list(all.map((each) => `${code(each.name)} (${prose(each.status)}): ${say(progressOf(each))}`)),
    ...(bookkeeping.length > 0
      ? [`Commits that only record plans and progress: ${bookkeeping.length}.`]
      : []),
  ];
}

/** The body of a pull request. It fits GitHub's limit, and agents' words and code in it do nothing. */
export function reportMarkdown(report: Report): string {
  const say = inPublic(report);
  const above = [
    ...opening(report),
    ...section('Needs a person', needs(report)),
    ...section('Health', health(report)),
  ];
  const below = [
    ...section('Rejected', list(report.setbacks.map((setback) => setbackLine(setback, say)))),
    ...section('Migrations', migrations(report)),
  ];
  const room = MOST_BYTES - bytesOf([...above, ...below]);
  return `${[...above, ...section('Commits', commits(report.commits, room)), ...below].join('\n\n')}\n`;
}
