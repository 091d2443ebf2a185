import { posix } from 'node:path';
import { diffArrays } from 'diff';
import type { Module } from './module.ts';
import type { Project } from './project.ts';

const PACKAGE = 'package ';

/** The changed files, and the packages that they import. */
export interface Changed {
  paths: string[];
  packages: Set<string>;
}

/** What a file loads, in order. Packages are listed for the changed files alone, since no other file's can move. */
async function loadsOf(project: Project, path: string, changed: Changed): Promise<string[]> {
  const edges = project.codebase.dependencies.get(path) ?? [];
  const files = edges.filter(({ kind }) => kind === 'eager').map((edge) => edge.path);
  const module = changed.paths.includes(path) ? await project.module(path) : undefined;
  if (!module) return files;
  return module.loads
    .map((specifier) => project.resolve(path, specifier) ?? PACKAGE + specifier)
    .filter((each) => each.startsWith(PACKAGE) || files.includes(each));
}

/** All that runs when a file is loaded, in that order. The file comes up too if it is in a cycle. */
async function loadedBy(project: Project, start: string, changed: Changed): Promise<string[]> {
  const [seen, order] = [new Set<string>(), [] as string[]];
  const visit = async (file: string): Promise<void> => {
    for (const path of await loadsOf(project, file, changed)) {
      if (seen.has(path)) continue;
      seen.add(path);
      if (path !== start) await visit(path);
      order.push(path);
    }
  };
  await visit(start);
  return order;
}

export async function packagesOf(project: Project, path: string): Promise<string[]> {
  const loads = new Set((await project.module(path))?.loads);
  return [...loads].filter((specifier) => !project.resolve(path, specifier));
}

async function onlyDeclares(project: Project, path: string, changed: Changed): Promise<boolean> {
  const module = await project.module(path);
  const packages = await packagesOf(project, path);
  return (
    !!module?.onlyDeclares && module.runs.length === 0 && packages.every((name) => changed.packages.has(name))
  );
}

/**
 * Whether loading a file does what it did. A module may come, go or change places only if it does nothing but declare,
 * and brings no further package. A package may come or go with what moves, but not change places.
 */
export async function loadsAlike(
  before: Project,
  after: Project,
  path: string,
  changed: Changed,
): Promise<boolean> {
  const [old, fresh] = [await loadedBy(before, path, changed), await loadedBy(after, path, changed)];
  // In a cycle, a constant that moved may not have its value yet.
  if (fresh.includes(path)) return false;
  for (const { added, value } of diffArrays(old, fresh).filter((part) => part.added || part.removed))
    for (const each of value) {
      const isHarmless = each.startsWith(PACKAGE)
        ? !(old.includes(each) && fresh.includes(each))
        : await onlyDeclares(added ? after : before, each, changed);
      if (!isHarmless) return false;
    }
  return true;
}

function lacksEnding(specifier: string): boolean {
  return specifier.startsWith('.') && !posix.extname(specifier);
}

/**
 * Whether a JavaScript module's new imports are sure to load. The matcher follows each that is used, and Node wants
 * a file's ending. TypeScript has a compiler for this.
 */
export function canLoad(path: string, fresh: Module, old: Module | undefined): boolean {
  if (/\.[cm]?tsx?$/.test(path)) return true;
  const codes = [fresh.rest, ...fresh.movable.values()];
  const isUsed = (name: string): boolean => codes.some(({ uses }) => uses.has(name));
  const isKept = (name: string): boolean =>
    JSON.stringify(old?.imports.get(name)) === JSON.stringify(fresh.imports.get(name));
  const spellsEndings = !fresh.loads.some(lacksEnding) || old?.loads.some(lacksEnding) === true;
  return spellsEndings && [...fresh.imports.keys()].every((name) => isUsed(name) || isKept(name));
}
