import { posix } from 'node:path';
import { isSource } from '../../../analysis/file-kinds.ts';
import type { Problem } from '../../problem.ts';
import { isTestFile } from '../../product-code.ts';
import type { ChangedFile } from '../../proposal.ts';
import type { Guard } from '../guard.ts';
import { type CodeChange, readCodeChange } from './comparing/code-change.ts';
import { holdsTests, isTestData } from './comparing/comparison.ts';
import { isConfig } from './config/files.ts';
import { beyond } from './newcomers.ts';
import { tokensOf } from './reading/literals.ts';
import { sourceOf, type When } from './reading/syntax.ts';
import { firstFew } from './report.ts';

const NOTE: RegExp =
  /^(readme|licen[cs]e|notes?|contributing|\.git\w+)\b|^(package(-lock)?\.json|requirements.*|.*\.lock)$/i;
/** Other data may be an input, which a person can judge. */
const EXPECTED: RegExp = /snap|golden|expect|approved|\.(ambr|out|stdout|stderr)$/i;
const SNAPSHOT_ENTRY: RegExp = /^exports\[`.*`\] = /m;

async function wordsIn(file: ChangedFile, when: When): Promise<string[]> {
  const source = await sourceOf(file, when);
  if (source && !source.partial) return tokensOf(source.root);
  const text = (when === 'old' ? file.oldText : file.newText) ?? '';
  return file.path.endsWith('.json')
    ? (text.match(/"(?:[^"\\]|\\.)*"|[^\s,"]/g) ?? [])
    : (text.replaceAll('\r\n', '\n').match(/\w+|\W/g) ?? []);
}

/** A snapshot file's entries without their titles, which follow the tests' own. */
function entriesIn(text: string | undefined): { key: string }[] {
  return (text ?? '')
    .split(SNAPSHOT_ENTRY)
    .slice(1)
    .map((entry) => ({ key: entry.trim() }));
}

function isSubsequence(part: string[], whole: string[]): boolean {
  let next = 0;
  for (const word of whole) if (word === part[next]) next++;
  return next === part.length;
}

export async function changeIn(
  file: ChangedFile,
  files: ChangedFile[],
  code: CodeChange,
): Promise<'none' | 'grown' | 'rewritten'> {
  const { oldText, oldBytes, newBytes } = file;
  if (newBytes?.equals(oldBytes as Buffer)) return 'none';
  if (!newBytes && files.some((other) => !other.oldBytes && other.newBytes?.equals(oldBytes as Buffer)))
    return 'none';
  if (SNAPSHOT_ENTRY.test(oldText ?? '')) {
    const entries = (side: 'oldText' | 'newText'): { key: string }[] =>
      files.flatMap((each) => entriesIn(each[side]));
    const lost = new Set(beyond(entries('newText'), entries('oldText')).map(({ key }) => key));
    if (!entriesIn(oldText).some(({ key }) => lost.has(key))) return 'none';
  }
  if (oldText === undefined || file.newText === undefined) return 'rewritten';
  const [was, now] = [await wordsIn(file, 'old'), await wordsIn(file, 'new')];
  const follows = (word: string, position: number): boolean =>
    word === now[position] || (code.left.has(word) && code.arrived.has(now[position] ?? ''));
  if (was.length === now.length && was.every(follows)) return 'none';
  return file.removed.length === 0 || (file.path.endsWith('.json') && isSubsequence(was, now))
    ? 'grown'
    : 'rewritten';
}

/** Snapshots, golden files and fixtures stay, as do tests in a language that is not read. */
export const testData: Guard = async ({ files }) => {
  const data = files.filter(
    (file) =>
      file.oldBytes &&
      (isTestData(file.path) || (isTestFile(file) && !holdsTests(file) && !isConfig(file.path))) &&
      !NOTE.test(posix.basename(file.path)),
  );
  if (data.length === 0) return [];
  const code = await readCodeChange(files);
  const problems: Problem[] = [];
  for (const file of data) {
    const { path } = file;
    const change = await changeIn(file, files, code);
    if (change === 'none') continue;
    const line = file.added[0] ?? file.removed[0] ?? 1;
    const isUnread = isSource(path) && !isTestData(path);
    const what = isUnread
      ? 'a test in a language that is not read'
      : 'what the tests are given or compare with';
    problems.push({
      code: isUnread ? 'test-unread' : 'test-data-changed',
      file: path,
      line,
      message: `${path}:${line} ${file.newBytes ? 'changes' : 'removes'} ${what}.`,
      mend: 'Put the file back, and mend the code until the tests pass with it. New cases go in a new file.',
      ...((isUnread || change === 'grown' || !EXPECTED.test(path)) && { needsPerson: true }),
    });
  }
  return firstFew(problems);
};
