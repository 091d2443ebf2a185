import { isTest } from '../../../analysis/file-kinds.ts';
import { applyEdits, editedBytes, isEditable, type TextEdit } from '../../../system/text-edits.ts';
import { isTestFile } from '../../product-code.ts';
import type { ChangedFile, Proposal } from '../../proposal.ts';
import { onlyAddsTests } from './additions.ts';
import { readCodeChange } from './comparing/code-change.ts';
import { type Comparison, compareTests, holdsTests, isTestData } from './comparing/comparison.ts';
import { following, type Replacements, replacementsIn } from './comparing/following.ts';
import { tokensOf } from './reading/literals.ts';
import { testSpans } from './reading/rust-tests.ts';
import { readSource, type Source, sourceOf } from './reading/syntax.ts';
import { changeIn } from './test-data.ts';

/** A Rust source file's new code with its old tests. */
function withTestsOf(old: Source, now: Source): TextEdit[] {
  const tests = testSpans(old).map(({ start, end }) => old.text.slice(start, end));
  const end = now.text.length;
  return [
    ...testSpans(now).map((span) => ({ ...span, text: '' })),
    { start: end, end, text: `\n${tests.join('\n')}\n` },
  ];
}

function testTokens(source: Source): string[] {
  if (isTest(source.path)) return tokensOf(source.root);
  const starts = new Set(testSpans(source).map(({ end }) => end));
  return source.root.children.filter(({ end }) => starts.has(end)).flatMap((item) => tokensOf(item));
}

function onlyGained(old: Source, now: Source, { before, gained }: Comparison): boolean {
  const was = testTokens(old);
  let next = 0;
  for (const token of testTokens(now)) if (token === was[next]) next++;
  // A new statement in an old test may change what its assertions see.
  const intrudes = gained.some(
    ({ relation, owner }) =>
      relation === 'step' && owner.source === now && before.cases.some(({ title }) => title === owner.title),
  );
  return next === was.length && !intrudes;
}

async function oldVersion(
  file: ChangedFile,
  comparison: Comparison,
  replacements: Replacements,
): Promise<{ bytes?: Buffer; showsMore: boolean }> {
  const [old, now] = [await sourceOf(file, 'old'), await sourceOf(file, 'new')];
  const { path, oldBytes, newBytes } = file;
  if (!old || !oldBytes) return { bytes: isTest(path) ? oldBytes : newBytes, showsMore: Boolean(oldBytes) };
  const edits = isEditable(oldBytes) ? following(old, replacements) : [];
  const followed = (edits.length > 0 && (await readSource(path, applyEdits(old.text, edits)))) || old;
  const showsMore = !now || !onlyGained(followed, now, comparison);
  if (isTest(path))
    return { bytes: edits.length > 0 ? editedBytes(path, oldBytes, edits) : oldBytes, showsMore };
  if (!now || !newBytes || !isEditable(newBytes)) return { bytes: newBytes, showsMore: false };
  return { bytes: editedBytes(path, newBytes, withTestsOf(followed, now)), showsMore };
}

/** What to write over some files, and whether a run with it could show anything new. */
interface Restored {
  writes: [path: string, content: Buffer | undefined][];
  showsMore: boolean;
}

async function oldTestCode(
  files: ChangedFile[],
  comparison: Comparison,
  replacements: Replacements,
): Promise<Restored> {
  const restored: Restored = { writes: [], showsMore: false };
  for (const file of files.filter(holdsTests)) {
    if (replacements.cannotRun.has(file.path)) continue;
    const version = await oldVersion(file, comparison, replacements);
    restored.showsMore ||= version.showsMore;
    const staysInUse = !file.oldBytes && replacements.cannotRun.size > 0;
    if (version.bytes !== file.newBytes && !staysInUse) restored.writes.push([file.path, version.bytes]);
  }
  return restored;
}

/** Data that only follows the code, or grows, is kept as it now is. */
async function oldData(
  others: ChangedFile[],
  files: ChangedFile[],
  comparison?: Comparison,
): Promise<Restored> {
  const restored: Restored = { writes: [], showsMore: false };
  for (const file of others) {
    const { path, oldBytes, removed, newBytes } = file;
    if (!oldBytes) continue;
    const isRewritten = isTestData(path)
      ? (await changeIn(file, files, comparison?.code ?? (await readCodeChange(files)))) === 'rewritten'
      : removed.length > 0;
    if (isRewritten || !newBytes || !isTestData(path)) restored.writes.push([path, oldBytes]);
    restored.showsMore ||= isRewritten;
  }
  return restored;
}

/**
 * What to write over the new tree so that it holds the old tests, with the code's renames and moves
 * followed: content, or `undefined` for a removal. Empty where that run could show nothing new.
 */
export async function oldTests({ files }: Proposal): Promise<Map<string, Buffer | undefined>> {
  const others = files.filter((file) => !holdsTests(file) && (isTestFile(file) || isTestData(file.path)));
  if (!files.some((file) => file.oldBytes && (holdsTests(file) || others.includes(file)))) return new Map();
  if (await onlyAddsTests({ files })) return new Map();
  const comparison = await compareTests(files);
  const replacements = comparison && replacementsIn(comparison, files);
  // Old and new files cannot be mixed once tests have moved between them.
  const moved = comparison?.fates.some(
    ({ old, now }) => now && now.owner.source.path !== old.owner.source.path,
  );
  if (moved && replacements?.cannotRun.size) return new Map();
  const code = comparison && replacements ? [await oldTestCode(files, comparison, replacements)] : [];
  const all = [...code, await oldData(others, files, comparison)];
  return new Map(all.some(({ showsMore }) => showsMore) ? all.flatMap(({ writes }) => writes) : []);
}
