import { listed } from '../../../../system/wording.ts';
import type { Proposal } from '../../../proposal.ts';
import type { FunctionEvidence } from '../../evidence.ts';
import { haveOneForm } from '../form.ts';
import { type OpenFile, whole } from '../sorted.ts';
import { importersOf, isQuietlyGained, whoMisses } from './exports.ts';
import { loadsAlike, packagesOf } from './loading.ts';
import type { Code, Module } from './module.ts';
import { type Meaning, Project } from './project.ts';

type Sides<T> = [before: T, after: T];

/** Holds the two sides against each other, name by name. */
class Matcher {
  private readonly pairs: Map<Code, Set<Code>> = new Map();
  /** Code that was found on the other side too. */
  readonly matched: Set<Code> = new Set();

  constructor(
    readonly before: Project,
    readonly after: Project,
  ) {}

  /** Code is the same if it reads the same, and each name in it means the same. */
  async areSame(old: Meaning, fresh: Meaning): Promise<boolean> {
    if (typeof old === 'string' || typeof fresh === 'string') return old === fresh;
    const partners = this.pairs.get(old.code) ?? new Set();
    // This ends a recursion. Had the pair differed, the whole match would have ended there.
    if (partners.has(fresh.code)) return true;
    this.pairs.set(old.code, partners.add(fresh.code));
    this.matched.add(old.code).add(fresh.code);
    if (!haveOneForm(old.code.form, fresh.code.form)) return false;
    for (const name of new Set([...old.code.uses, ...fresh.code.uses]))
      if (
        !(await this.areSame(
          await this.before.meaningOf(old.path, name),
          await this.after.meaningOf(fresh.path, name),
        ))
      )
        return false;
    return true;
  }

  /** Whether a module that both sides have runs and offers the same. */
  async keeps(path: string, [old, fresh]: Sides<Module>): Promise<boolean> {
    const { before, after } = this;
    if (String(old.runs) !== String(fresh.runs) || String(old.forwards) !== String(fresh.forwards))
      return false;
    // An export of its own hides one that it forwards.
    if (old.forwards.length > 0 && String([...old.exports.keys()]) !== String([...fresh.exports.keys()]))
      return false;
    const pairs: Sides<Meaning>[] = [
      [
        { path, code: old.rest },
        { path, code: fresh.rest },
      ],
    ];
    for (const name of [...old.exports.keys()].filter((each) => fresh.exports.has(each)))
      pairs.push([await before.exported(path, name), await after.exported(path, name)]);
    for (const name of [...old.movable.keys()].filter((each) => fresh.movable.has(each)))
      pairs.push([await before.meaningOf(path, name), await after.meaningOf(path, name)]);
    for (const pair of pairs) if (!(await this.areSame(...pair))) return false;
    return true;
  }
}

/** A file may come or go if it holds nothing that runs, and none of its importers is left behind. */
function mayComeOrGo(proposal: Proposal, before: Project, path: string, module: Module): boolean {
  const changed = new Set(proposal.files.map((file) => file.path));
  const isEmpty = module.rest.form.length + module.runs.length + module.forwards.length === 0;
  return isEmpty && importersOf(before.codebase, path).every((file) => changed.has(file));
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

/**
 * The level of each file, if these ES modules differ only in where functions and constants stand, and in the
 * imports and exports that lead to them. Copies that read the same may become one.
 */
export async function relocated(
  proposal: Proposal,
  files: OpenFile[],
): Promise<FunctionEvidence[] | undefined> {
  if (!mayBeRelocation(files)) return undefined;
  const matcher = new Matcher(
    new Project(await proposal.before.codebase()),
    new Project(await proposal.after.codebase()),
  );
  const { before, after } = matcher;
  const known = await packagesKept(
    matcher,
    files.map(({ file }) => file.path),
  );
  if (!known) return undefined;
  const [levels, movable] = [[] as FunctionEvidence[], [] as Code[]];
  for (const open of files) {
    const { path } = open.file;
    const [old, fresh] = [await before.module(path), await after.module(path)];
    const only = old ?? fresh;
    if (!only || !old !== !open.before || !fresh !== !open.after) return undefined;
    const isAlike =
      old && fresh
        ? (await matcher.keeps(path, [old, fresh])) && (await loadsAlike(before, after, path, known))
        : mayComeOrGo(proposal, before, path, only);
    const level = isAlike && byExports(matcher, open, [old, fresh]);
    if (!level) return undefined;
    levels.push(level);
    movable.push(...[old, fresh].flatMap((module) => [...(module?.movable.values() ?? [])]));
  }
  return movable.every((code) => matcher.matched.has(code)) ? levels : undefined;
}
