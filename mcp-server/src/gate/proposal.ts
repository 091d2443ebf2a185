import { diffArrays } from 'diff';
import type { Codebase } from '../analysis/codebase.ts';
import { readBlobs } from '../git/batches.ts';
import {
  compareTrees,
  type Difference,
  type Diffstat,
  type Entry,
  entriesAt,
  type FileChange,
  isRegular,
  pathsIn,
  readBlob,
} from '../git/objects.ts';
import type { Repository } from '../git/repository.ts';
import type { Status } from '../git/status.ts';
import { listFiles } from '../git/tracked.ts';
import type { Settings } from '../settings/schema.ts';
import { lazily } from '../system/lazily.ts';
import { decode, isBinary } from '../system/text.ts';
import type { Shard } from '../targets/shard.ts';
import { survey } from '../targets/survey.ts';
import type { Refusal } from '../taste/refusals/store.ts';
import type { Rule } from '../taste/rules/rule.ts';
import { isProductCode } from './product-code.ts';

/** Past this many edits, every line counts as changed: finding the fewest would take too long. */
const MOST_EDITS = 5000;
/** Both sides of so many of the largest claimable files still fit git's output. */
const FILES_PER_READ = 8;

/** A changed file. Content is absent where that side is no regular file, and text where it is binary. */
export interface ChangedFile extends FileChange {
  oldBytes?: Buffer;
  newBytes?: Buffer;
  /** As `decode` gives it: no BOM, line endings kept. */
  oldText?: string;
  newText?: string;
  /** Numbers of lines, from 1, in the old text and in the new. */
  removed: number[];
  added: number[];
  /** It is no test, though its folder's name says so. */
  isProduct?: boolean;
}

/** The whole project, before or after the change. Nothing is read until it is asked for. */
export interface Side {
  files(): Promise<Set<string>>;
  text(path: string): Promise<string | undefined>;
  /** The working tree with this side of each changed file. It costs a scan. */
  codebase(): Promise<Codebase>;
}

export type GuardSettings = Pick<
  Settings,
  'exclude' | 'thresholds' | 'maxChangedLines' | 'protectedPaths'
> & { shard?: Shard };

/** What a person has approved for one phase of a migration. */
export interface ApprovedPlan {
  /** The reach: paths, folders or globs. */
  files: string[];
  /** The exports that may go or change, as `name` or `file:name`. */
  interfaceChanges: string[];
}

/** What the owner has said that they want, and do not. */
export interface Wishes {
  rules: Rule[];
  /** The taste's file, where it is in the repository. */
  tasteFile?: string;
  /** The author's reasons for breaking soft rules, by id. Absent where no author can be asked. */
  reasons?: Record<string, string>;
  /** Soft rules that the commits under judgement give a reason for. */
  excused?: string[];
  refusals?: Refusal[];
}

/** What would be committed. */
export interface Proposal {
  files: ChangedFile[];
  diffstat: Diffstat;
  before: Side;
  after: Side;
  /** The files that were to be cleaned. Empty where none was named, as in `check`. */
  target: string[];
  plan?: ApprovedPlan;
  wishes?: Wishes;
  settings: GuardSettings;
}

export interface ProposalRequest extends Pick<Proposal, 'target' | 'plan' | 'wishes' | 'settings'> {
  repo: Repository;
  status: Status;
  base: string;
  tree: string;
  signal?: AbortSignal;
}

function textOf(bytes: Buffer | undefined): string | undefined {
  return bytes && !isBinary(bytes) ? decode(bytes) : undefined;
}

export function linesOf(text: string | undefined): string[] {
  return text ? text.replace(/\r?\n$/, '').split(/\r?\n/) : [];
}

export function changedLines(oldText?: string, newText?: string): Pick<ChangedFile, 'removed' | 'added'> {
  const [before, after] = [linesOf(oldText), linesOf(newText)];
  const parts = diffArrays(before, after, { maxEditLength: MOST_EDITS }) ?? [
    { count: before.length, removed: true, added: false },
    { count: after.length, removed: false, added: true },
  ];
  const lines = { removed: [] as number[], added: [] as number[] };
  let [oldLine, newLine] = [1, 1];
  for (const { count, removed, added } of parts) {
    for (let at = 0; at < count; at++) {
      if (removed) lines.removed.push(oldLine + at);
      if (added) lines.added.push(newLine + at);
    }
    if (!added) oldLine += count;
    if (!removed) newLine += count;
  }
  return lines;
}

async function bytesAt(repo: Repository, entry: Entry | undefined): Promise<Buffer | undefined> {
  return entry && isRegular(entry) ? readBlob(repo, entry.id) : undefined;
}

function readChange(change: FileChange, blobs: Map<string, Buffer>): ChangedFile {
  const [oldBytes, newBytes] = [change.before, change.after].map((entry) =>
    isRegular(entry) ? blobs.get(entry.id) : undefined,
  );
  const [oldText, newText] = [textOf(oldBytes), textOf(newBytes)];
  return { ...change, oldBytes, newBytes, oldText, newText, ...changedLines(oldText, newText) };
}

export async function readChanges(repo: Repository, changes: FileChange[]): Promise<ChangedFile[]> {
  const files: ChangedFile[] = [];
  for (let from = 0; from < changes.length; from += FILES_PER_READ) {
    const batch = changes.slice(from, from + FILES_PER_READ);
    const entries = batch.flatMap(({ before, after }) => [before, after]).filter(isRegular);
    const blobs = await readBlobs(
      repo,
      entries.map(({ id }) => id),
    );
    files.push(...batch.map((change) => readChange(change, blobs)));
  }
  return files;
}

function sideOf(request: ProposalRequest, tree: string, instead: Map<string, Buffer | undefined>): Side {
  const { repo, status, settings, signal } = request;
  const texts = new Map<string, Promise<string | undefined>>();
  const read = async (path: string): Promise<string | undefined> =>
    textOf(
      instead.has(path) ? instead.get(path) : await bytesAt(repo, (await entriesAt(repo, tree, [path]))[0]),
    );
  return {
    files: lazily(async () => new Set(await pathsIn(repo, tree))),
    text(path: string): Promise<string | undefined> {
      const text = texts.get(path) ?? read(path);
      texts.set(path, text);
      return text;
    },
    codebase: lazily(async () =>
      survey(
        {
          repo,
          files: await listFiles(
            repo,
            status.changes.map(({ path }) => path),
          ),
        },
        { exclude: settings.exclude, notify: () => undefined, signal, instead },
        new Set(instead.keys()),
      ),
    ),
  };
}

export async function readProposal(request: ProposalRequest, known?: Difference): Promise<Proposal> {
  const { repo, base, tree, target, plan, wishes, settings } = request;
  const { changes, diffstat } = known ?? (await compareTrees(repo, base, tree));
  const files = await readChanges(repo, changes);
  const before = sideOf(request, base, new Map(files.map(({ path, oldBytes }) => [path, oldBytes])));
  const after = sideOf(request, tree, new Map(files.map(({ path, newBytes }) => [path, newBytes])));
  // A change cannot make a test into code by importing it.
  for (const file of files) file.isProduct = await isProductCode(file.oldBytes ? before : after, file.path);
  return { files, diffstat, before, after, target, plan, wishes, settings };
}
