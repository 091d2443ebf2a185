import { RatchetError } from '../../system/errors.ts';
import { applyEdits } from '../../system/text-edits.ts';
import type { Codebase } from '../codebase.ts';
import type { Declared } from './declarations.ts';
import type { Renamed } from './edits.ts';
import { ANY, type FileScopes } from './scopes/model.ts';
import { type Identity, Resolver } from './scopes/resolver.ts';
import type { Workspace } from './scopes/workspace.ts';
import { confinement } from './trace.ts';

interface Clash {
  file: FileScopes;
  start: number;
  problem: string;
}

function lineAt(text: string, start: number): number {
  return text.slice(0, start).split('\n').length;
}

/** A place that has the new name after the edit, with all that it means there. */
interface Place {
  file: FileScopes;
  start: number;
  identities: (Identity | undefined)[];
  wasRenamed?: boolean;
}

function placesIn(file: FileScopes, resolver: Resolver, renamed: Renamed | undefined, to: string): Place[] {
  const meanings = new Map<number, (Identity | undefined)[]>();
  for (const start of renamed?.starts ?? []) meanings.set(start, []);
  for (const { start, means } of file.occurrences.get(to) ?? [])
    meanings.set(start, [...(meanings.get(start) ?? []), resolver.identify(resolver.find(means))]);
  return [...meanings].map(([start, identities]) => ({
    file,
    start,
    identities,
    wasRenamed: renamed?.starts.has(start),
  }));
}

/** The symbols that a file passes on under one name. */
function passedOnAs({ exports }: FileScopes, resolver: Resolver, name: string): Identity[] {
  const offered = exports.wildcards.map((source) =>
    resolver.inside(resolver.holder(resolver.find(source)), name, ANY),
  );
  return [...offered, exports.bindings.get(name)?.[0]].flatMap((found) => resolver.identify(found) ?? []);
}

function describeOther(after: Workspace, other: Identity | undefined, to: string): string {
  const home = typeof other === 'object' ? after.file(other.scope.file) : undefined;
  return home && typeof other === 'object'
    ? `the ${to} of ${home.path}:${lineAt(home.text, other.start)}`
    : 'something else';
}

function findClash(
  after: Workspace,
  renamed: Map<string, Renamed>,
  paths: string[],
  barrels: string[],
  to: string,
): Clash | undefined {
  const resolver = new Resolver(after);
  const files = after.files(paths);
  const broken = files.find(({ path, partial }) => partial && renamed.has(path));
  if (broken)
    return {
      file: broken,
      start: [...(renamed.get(broken.path)?.starts ?? [])][0] ?? 0,
      problem: 'the file would no longer parse',
    };
  const places = files.flatMap((file) => placesIn(file, resolver, renamed.get(file.path), to));
  const ours = places
    .flatMap(({ identities }) => identities)
    .find(
      (identity) =>
        typeof identity === 'object' && renamed.get(identity.scope.file)?.starts.has(identity.start),
    );
  const isRenamed = (identity: Identity | undefined): boolean => ours !== undefined && identity === ours;
  for (const { file, start, identities, wasRenamed } of places) {
    if (!wasRenamed && identities.some(isRenamed))
      return { file, start, problem: `the ${to} that is already there would clash with it` };
    const other = identities.find((identity) => identity !== undefined && !isRenamed(identity));
    if (!wasRenamed || (identities.some(isRenamed) && !other)) continue;
    return { file, start, problem: `the name would mean ${describeOther(after, other, to)}` };
  }
  for (const file of after.files(barrels)) {
    const identities = passedOnAs(file, resolver, to);
    if (identities.some(isRenamed) && !identities.every(isRenamed))
      return { file, start: 0, problem: `two different symbols would be passed on as ${to}` };
  }
  return undefined;
}

/** The files that pass a file's names on without spelling them, however indirectly. */
function barrelsOver({ dependencies, text }: Codebase, paths: Iterable<string>): string[] {
  const found = new Set(paths);
  for (const path of found)
    for (const [importer, uses] of dependencies)
      if (
        uses.some((use) => use.path === path) &&
        /\b(export|import)\s*\*(?!\s*as\b)/.test(text(importer) ?? '')
      )
        found.add(importer);
  return [...found];
}

/**
 * Resolves the edited text afresh. Each renamed name must still mean the symbol, and no other may have come to:
 * one test for duplicates, shadowing and capture in every language.
 */
export async function refuseCollisions(
  { workspace, binding }: Declared,
  renamed: Map<string, Renamed>,
  to: string,
): Promise<void> {
  const texts = new Map(
    [...renamed].map(([path, { edits }]) => [path, applyEdits(workspace.codebase.text(path) ?? '', edits)]),
  );
  const after = workspace.after(texts, binding, to);
  const paths = confinement(workspace, binding) ? [...renamed.keys()] : [...after.mentioning(to)];
  const isShared = binding.scope.role === 'module' && workspace.language.modulesAreValues;
  const barrels = isShared ? barrelsOver(workspace.codebase, renamed.keys()) : [];
  const clash = await after.answer(() => findClash(after, renamed, paths, barrels, to));
  if (!clash) return;
  const place = `${clash.file.path}:${lineAt(clash.file.text, clash.start)}`;
  throw new RatchetError(
    'name-collision',
    `${binding.name} cannot become ${to}: at ${place} ${clash.problem}.`,
    'Choose another name, or rename the other one first.',
  );
}
