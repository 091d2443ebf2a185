import type { Doubt } from './places.ts';
import {
  ANY,
  type Binding,
  type FileScopes,
  type Occurrence,
  type Scope,
  type Unknown,
} from './scopes/model.ts';
import { type Found, type Identity, Resolver, stemOf } from './scopes/resolver.ts';
import type { Workspace } from './scopes/workspace.ts';

export const PARTLY_PARSED = 'the file parses only in part';

const UNKNOWN_REASONS: Record<Unknown['why'], string> = {
  receiver: 'a member of something whose type is not known',
  import: 'from a module that could not be traced',
  undeclared: 'nothing in scope declares it, so it may be this one',
  key: 'a key or attribute that may stand for the member',
  keyword: 'a keyword argument of a call that could not be traced',
  fixture: 'pytest passes a fixture by the name of the parameter',
  macro: 'a macro or attribute decides what this name means',
};

export interface Sure {
  file: FileScopes;
  occurrence: Occurrence;
}

export interface Trace {
  sure: Sure[];
  doubts: Doubt[];
}

function nameOf(target: Identity): string {
  return typeof target === 'string' ? stemOf(target) : target.name;
}

/** CommonJS can export a local. */
function isExportedLocal(file: FileScopes | undefined, { scope, name }: Binding): boolean {
  if (!file || file.exports === file.top) return false;
  const exported = file.exports.bindings.get(name)?.[0]?.alias;
  return exported?.kind === 'name' && exported.at >= scope.start && exported.at < scope.end;
}

/** The part of its file that a symbol is confined to, if it is. */
export function confinement(workspace: Workspace, target: Identity): Scope | undefined {
  if (typeof target === 'string') return undefined;
  const { scope, name, isParameter } = target;
  const file = workspace.file(scope.file);
  if (scope.role === 'function' || scope.role === 'block')
    return isParameter || isExportedLocal(file, target) ? undefined : scope;
  if (name.startsWith('#')) return scope;
  const isModule =
    file && (file.exports.bindings.size > 0 || /^(import|export)\b|\brequire\(/m.test(file.text));
  const isUnexported =
    isModule && scope === file.top && scope !== file.exports && !workspace.language.isExported(target, file);
  return isUnexported ? scope : undefined;
}

/** Sorts every occurrence of the target's name into sure, doubtful and unrelated. */
export function trace(workspace: Workspace, target: Identity): Trace {
  const [resolver, name] = [new Resolver(workspace), nameOf(target)];
  const confined = confinement(workspace, target);
  const files = workspace.files(confined ? [confined.file] : workspace.mentioning(name));
  const all = files.flatMap((file) =>
    (file.occurrences.get(name) ?? []).map((occurrence) => {
      const found = resolver.find(occurrence.means);
      return { file, occurrence, found, isOurs: resolver.identify(found) === target };
    }),
  );
  const bindings = all.flatMap(({ isOurs, occurrence }) => (isOurs && occurrence.declares) || []);
  const mayBe = unknownsThatMayBe(workspace, target, bindings, confined !== undefined);
  const result: Trace = { sure: [], doubts: [] };
  for (const { file, occurrence, found, isOurs } of all) {
    const doubt = isOurs ? occurrence.doubt : doubtOf(found, occurrence, target, mayBe);
    const reason = file.partial ? PARTLY_PARSED : doubt;
    if (reason) result.doubts.push({ file: file.path, start: occurrence.start, reason });
    else if (isOurs) result.sure.push({ file, occurrence });
  }
  result.doubts.push(
    ...inheritanceDoubts(resolver, target, bindings),
    ...dynamicDoubts(workspace, resolver, target, files),
  );
  return result;
}

function unknownsThatMayBe(
  workspace: Workspace,
  target: Identity,
  bindings: Binding[],
  isConfined: boolean,
): Set<Unknown['why']> {
  const { modulesAreValues, inheritsNames } = workspace.language;
  if (typeof target === 'string') return new Set(['import']);
  if (target.isParameter) return new Set(['keyword']);
  if (isConfined) return new Set();
  const reach: Unknown['why'][] = [];
  if (bindings.some(({ scope }) => scope.role === 'class')) reach.push('receiver', 'key', 'macro', 'import');
  if (target.scope.role !== 'class') reach.push('import', 'undeclared', 'macro');
  else if (!target.parameters && !target.members) reach.push('keyword');
  if (inheritsNames) reach.push('undeclared');
  if (modulesAreValues) reach.push('receiver');
  if (target.isFixture) reach.push('fixture');
  return new Set(reach);
}

function whyUntraced(found: Found): Unknown['why'] | undefined {
  if (found?.kind === 'unknown') return found.why;
  return found?.kind === 'located' && found.files.length === 0 ? 'import' : undefined;
}

function doubtOf(
  found: Found,
  { declares }: Occurrence,
  target: Identity,
  mayBe: Set<Unknown['why']>,
): string | undefined {
  const why = whyUntraced(found);
  if (why) return mayBe.has(why) ? UNKNOWN_REASONS[why] : undefined;
  if (!declares || declares.borrowed || typeof target === 'string') return undefined;
  const [ours, theirs] = [target.scope, declares.scope];
  if (ours.role === 'class' && theirs.role === 'class' && (ours.isInterface || theirs.isInterface))
    return 'a member of the same name, which an interface may tie to this one';
  const isCompanion = ours.file !== theirs.file && withoutEnding(ours.file) === withoutEnding(theirs.file);
  return isCompanion && ours.role === theirs.role && ours.owner === theirs.owner
    ? 'declared again in a companion file'
    : undefined;
}

function withoutEnding(path: string): string {
  return path.replace(/(\.d)?\.\w+$/, '');
}

/** A member must keep the name that a base gives it, and not every base can be read or renamed with it. */
function inheritanceDoubts(resolver: Resolver, target: Identity, bindings: Binding[]): Doubt[] {
  return bindings.flatMap((binding) => {
    const { scope, start, name } = binding;
    if (name.startsWith('#') || binding.borrowed) return [];
    const isUnread =
      binding === target && scope.bases.some((base) => resolver.classOf(base)?.kind !== 'scope');
    const isShared = resolver.overridden(binding).some((other) => resolver.identify(other) !== target);
    const reason = isShared
      ? 'it also overrides a member of another base, which keeps its name'
      : 'it may override a member of a base that is not in this repository';
    return isUnread || isShared ? [{ file: scope.file, start, reason }] : [];
  });
}

function dynamicDoubts(
  workspace: Workspace,
  resolver: Resolver,
  target: Identity,
  mentioning: FileScopes[],
): Doubt[] {
  if (typeof target === 'string') return [];
  const { name, scope: home } = target;
  const isShared =
    home.role === 'module' && workspace.language.modulesAreValues && !confinement(workspace, target);
  const importers = isShared
    ? [...workspace.codebase.dependencies].filter(([, uses]) =>
        uses.some(({ path, names }) => path === home.file && !names),
      )
    : [];
  const files = new Set([...mentioning, ...workspace.files(importers.map(([path]) => path))]);
  return [...files].flatMap(({ path, dynamic }) =>
    dynamic
      .filter(({ into, start }) => {
        const isLexical =
          into.kind === 'scope' && into.file === path && (into.parent || into === workspace.file(path)?.top);
        const found = isLexical
          ? resolver.find({ kind: 'name', name, scope: into, at: start, space: ANY })
          : resolver.inside(resolver.holder(resolver.find(into)), name, ANY);
        return resolver.identify(found) === target;
      })
      .map(({ start }) => ({ file: path, start, reason: 'dynamic access, which may compute this name' })),
  );
}
