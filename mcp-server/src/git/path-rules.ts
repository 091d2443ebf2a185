import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { fingerprint, realPathOf } from '../system/files.ts';
import type { Repository } from './repository.ts';
import { listTrackedIgnored, readAttributes } from './tracked.ts';

const ATTRIBUTES: string[] = ['linguist-generated', 'linguist-vendored', 'binary', 'filter'];
/** Git has rules in places that are not watched here, such as the system's attributes and included settings. */
const KEPT_MS = 30_000;

/** What git's attributes and ignore rules say of some files. */
export interface PathRules {
  attributes: Map<string, Record<string, string>>;
  trackedIgnored: Set<string>;
}

interface Answer extends PathRules {
  asked: Set<string>;
  ruleFiles: string[];
  mark: string;
  at: number;
}

const answers: WeakMap<Repository, Answer> = new WeakMap();

/** Wherever a rule for these files may be written, whether or not there is a file. */
function ruleFilesFor({ root, commonDir, config }: Repository, files: string[]): string[] {
  const folders = new Set(files.map((path) => path.slice(0, path.lastIndexOf('/') + 1)));
  for (const folder of folders) folders.add(folder.replace(/[^/]*\/$/, ''));
  const own = join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'git');
  const named = ['core.attributesfile', 'core.excludesfile'].flatMap((name) => config.get(name) ?? []);
  return [
    ...[...folders].flatMap((folder) => [`${root}/${folder}.gitattributes`, `${root}/${folder}.gitignore`]),
    ...['info/attributes', 'info/exclude', 'config'].map((name) => join(commonDir, name)),
    ...[
      ...['attributes', 'ignore'].map((name) => join(own, name)),
      ...named.map((path) => resolve(root, path.replace(/^~(?=\/)/, homedir))),
    ].map((path) => realPathOf(path) ?? path),
  ];
}

function markOf(ruleFiles: string[]): string {
  return ruleFiles.map(fingerprint).join();
}

function stillHolds({ asked, ruleFiles, mark, at }: Answer, files: string[]): boolean {
  const isRecent = Math.abs(Date.now() - at) < KEPT_MS;
  return isRecent && files.every((path) => asked.has(path)) && markOf(ruleFiles) === mark;
}

/** Git is asked again when a file is new to us, or a file of rules has changed. */
export async function readPathRules(repo: Repository, files: string[]): Promise<PathRules> {
  const known = answers.get(repo);
  if (known && stillHolds(known, files)) return known;
  const ruleFiles = ruleFilesFor(repo, files);
  const question = { asked: new Set(files), ruleFiles, mark: markOf(ruleFiles), at: Date.now() };
  const [attributes, ignored] = await Promise.all([
    readAttributes(repo, ATTRIBUTES, files),
    listTrackedIgnored(repo),
  ]);
  const answer = { ...question, attributes, trackedIgnored: new Set(ignored) };
  answers.set(repo, answer);
  return answer;
}
