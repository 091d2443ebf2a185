import { dependentsOf } from '../../../../analysis/graph/reach.ts';
import { listed } from '../../../../system/wording.ts';
import type { Proposal } from '../../../proposal.ts';
import type { FunctionEvidence } from '../../evidence.ts';
import { type OpenFile, whole } from '../sorted.ts';
import { isQuietlyGained, whoMisses } from './exports.ts';
import { type Changed, canLoad, loadsAlike, packagesOf } from './loading.ts';
import { Matcher, type Sides } from './matcher.ts';
import type { Module } from './module.ts';
import { Project } from './project.ts';

/** A file may come or go if it holds nothing that runs, and none of its importers is left behind. */
function mayComeOrGo(proposal: Proposal, before: Project, path: string, module: Module): boolean {
  const changed = new Set(proposal.files.map((file) => file.path));
  const isEmpty = module.rest.form.length + module.runs.length + module.forwards.length === 0;
  return isEmpty && (dependentsOf(before.codebase).get(path) ?? []).every((file) => changed.has(file));
}

function exportsOnlyOf(module: Module | undefined, other: Module | undefined): string[] {
  return [...(module?.exports.keys() ?? [])].filter((name) => !other?.exports.has(name));
}

/** A file's level, by the exports that it gains and loses. */
function byExports(
  { before, after }: Matcher,
  { file }: OpenFile,
  [old, fresh]: Sides<Module | undefined>,
): FunctionEvidence | undefined {
  const { path } = file;
  if (!exportsOnlyOf(fresh, old).every((name) => isQuietlyGained(after.codebase, path, name)))
    return undefined;
  const lost = exportsOnlyOf(old, fresh);
  const missed = lost.map((name) => whoMisses(before.codebase, after.codebase, path, name));
  if (missed.includes('project')) return undefined;
  const doubtful = lost.filter((_, at) => missed[at] === 'outside').map((name) => `\`${name}\``);
  if (doubtful.length === 0) return whole(file, 'inert', 'moved declarations');
  return whole(
    file,
    'unknown',
    `it no longer exports ${listed(doubtful, 3)}, which code outside the project may import`,
  );
}

/** The packages that the changed files import, if a move only passes them among those files. */
async function packagesKept({ before, after }: Matcher, paths: string[]): Promise<Set<string> | undefined> {
  const [old, fresh] = [[] as string[], [] as string[]];
  for (const path of paths) {
    old.push(...(await packagesOf(before, path)));
    fresh.push(...(await packagesOf(after, path)));
  }
  const all = new Set([...old, ...fresh]);
  return [old, fresh].every((side) => new Set(side).size === all.size) ? all : undefined;
}

/** Whether all are ES modules, and a line of an import or an export changed. This needs no scan. */
function mayBeRelocation(files: OpenFile[]): boolean {
  const isModule = ({ file }: OpenFile): boolean =>
    /\.[cm]?[jt]sx?$/.test(file.path) && /^(im|ex)port\b/m.test(file.newText ?? file.oldText ?? '');
  const linksOf = (text = ''): string => String(text.match(/^import\b[^'"]*['"].*|^export\b.*/gm));
  return files.every(isModule) && files.some(({ file }) => linksOf(file.oldText) !== linksOf(file.newText));
}

/** `undefined` where the file differs by more than what moved. */
async function levelOf(
  proposal: Proposal,
  matcher: Matcher,
  open: OpenFile,
  changed: Changed,
): Promise<FunctionEvidence | undefined> {
  const { before, after } = matcher;
  const { path } = open.file;
  const [old, fresh] = [await before.module(path), await after.module(path)];
  const only = old ?? fresh;
  if (!only || !old !== !open.before || !fresh !== !open.after) return undefined;
  if (fresh && !canLoad(path, fresh, old)) return undefined;
  const isAlike =
    old && fresh
      ? (await matcher.keeps(path, [old, fresh])) && (await loadsAlike(before, after, path, changed))
      : mayComeOrGo(proposal, before, path, only);
  return isAlike ? byExports(matcher, open, [old, fresh]) : undefined;
}

/**
 * The level of each file, if these ES modules differ only in where functions and constants stand, and in the
 * imports and exports that lead to them. Copies that read the same may become one.
 */
export async function relocated(
  proposal: Proposal,
  files: OpenFile[],
): Promise<FunctionEvidence[] | undefined> {
  if (!mayBeRelocation(files)) return undefined;
  const [before, after] = [
    new Project(await proposal.before.codebase()),
    new Project(await proposal.after.codebase()),
  ];
  const matcher = new Matcher(before, after);
  const paths = files.map(({ file }) => file.path);
  const packages = await packagesKept(matcher, paths);
  if (!packages) return undefined;
  const levels: FunctionEvidence[] = [];
  for (const open of files) {
    const level = await levelOf(proposal, matcher, open, { paths, packages });
    if (!level) return undefined;
    levels.push(level);
  }
  const modules = await Promise.all(paths.flatMap((path) => [before.module(path), after.module(path)]));
  const movable = modules.flatMap((module) => [...(module?.movable.values() ?? [])]);
  return movable.every((code) => matcher.matched.has(code)) ? levels : undefined;
}
