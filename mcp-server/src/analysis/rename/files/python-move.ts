import { posix } from 'node:path';
import { RatchetError } from '../../../system/errors.ts';
import type { TextEdit } from '../../../system/text-edits.ts';
import type { Codebase } from '../../codebase.ts';
import { createResolver } from '../../modules/python/resolver.ts';
import { renameAll } from '../edits.ts';
import { python } from '../languages/python/python.ts';
import { ANY, type FileScopes, type Specifier } from '../scopes/model.ts';
import { Resolver, stemOf } from '../scopes/resolver.ts';
import { Workspace } from '../scopes/workspace.ts';
import { PARTLY_PARSED, type Sure, trace } from '../trace.ts';
import { unmovable } from './destination.ts';
import { afterMove, type Move, possibleImporters, type Rewrites } from './move.ts';

type Resolve = (from: string, module: string) => string | undefined;

const moduleOf = (path: string): string => path.replace(/(^|\/)__init__\.pyi?$|\.pyi?$/, '');
const nested = (parent: string, name: string): string =>
  parent.endsWith('.') ? parent + name : `${parent}.${name}`;

/** How `importer` names a file, relatively or not as it did. */
function spell(resolve: Resolve, importer: string, path: string, written: string): string | undefined {
  const route = posix.relative(`/${posix.dirname(importer)}`, `/${moduleOf(path)}`).split('/');
  const relative =
    '.'.repeat(route.filter((step) => step === '..').length + 1) +
    route.filter((step) => step !== '..').join('.');
  const steps = moduleOf(path).split('/');
  const absolute = steps.map((_, dropped) => steps.slice(dropped).join('.')).reverse();
  const options = written.startsWith('.') ? [relative, ...absolute] : absolute;
  const top = (option: string): boolean => option.split('.')[0] === written.split('.')[0];
  const fitting = options.filter((option) => resolve(importer, option) === path);
  // A relative import cannot climb out of the outermost package.
  const isInPackage = (option: string): boolean =>
    !option.startsWith('.') || resolve(importer, /^\.+/.exec(option)?.[0] ?? '') !== undefined;
  return (
    fitting.find((option) => top(option) && isInPackage(option)) ?? fitting.find(isInPackage) ?? fitting[0]
  );
}

/** `from package import module, other`, where the module has gone to another package. */
function splitOff(
  file: FileScopes,
  { statement, start, end }: Specifier,
  index: number,
  parent: string,
  item: string,
): TextEdit[] {
  const { names = [], end: last = end, start: first = start } = statement ?? {};
  const [name, next, previous] = [names[index], names[index + 1], names[index - 1]];
  if (!name || (!next && !previous))
    return [
      { start, end, text: parent },
      { start: name?.start ?? end, end: name?.end ?? end, text: item },
    ];
  const indent = file.text.slice(file.text.lastIndexOf('\n', first - 1) + 1, first);
  const joint = /^\s*$/.test(indent) ? (file.text.includes('\r\n') ? '\r\n' : '\n') + indent : '; ';
  const removal = next
    ? { start: name.start, end: next.start }
    : { start: previous?.end ?? last, end: name.end };
  return [
    { start: first, end: first, text: `from ${parent} import ${item}${joint}` },
    { ...removal, text: '' },
  ];
}

function refuseShadowing(workspace: Workspace, sure: Sure[], { from, to }: Move): void {
  const [resolver, name] = [new Resolver(workspace), stemOf(to)];
  for (const { file, occurrence } of name === stemOf(from) ? [] : sure) {
    if (occurrence.means.kind !== 'name') continue;
    const found = resolver.find({ ...occurrence.means, name, space: ANY });
    const isFree = file.occurrences
      .get(name)
      ?.some(({ means }) => means.kind === 'name' && resolver.find(means)?.kind === 'unknown');
    if (found?.kind === 'binding' || isFree)
      throw new RatchetError(
        'name-collision',
        `${from} cannot become ${to}: ${file.path} imports it by name, and already uses the name ${name}.`,
        'Choose another name, or rename the other one first.',
      );
  }
}

/** `a.b` for `a.b.c`, and `..` for `..c`. */
function packageOf(module: string): string | undefined {
  const [, parent, dots] = /^(?:(.*[^.])\.|(\.+))[^.]+$/.exec(module) ?? [];
  return parent ?? dots;
}

/** After `import a.b`, each use spells the path out again. */
function respellUses(file: FileScopes, sure: Sure[], written: string, spelled: string): TextEdit[] {
  return sure
    .filter((each) => each.file === file)
    .map(({ occurrence }) => occurrence.start + occurrence.name.length)
    .map((end) => ({ start: end - written.length, end, text: spelled }))
    .filter(({ start }) => file.text.startsWith(written, start) && file.text[start - 1] !== '.');
}

/** Adds what becomes of the uses that no rewritten import covers. */
function followOtherUses(rewrites: Rewrites, sure: Sure[], { from, to }: Move): void {
  const isCovered = (file: string, start: number): boolean =>
    rewrites.edits.some((edit) => edit.file === file && edit.start <= start && start < edit.end);
  const rest = sure.filter(({ file, occurrence }) => !isCovered(file.path, occurrence.start));
  // Read as an attribute of its old package, it is no longer there.
  const stranded =
    posix.dirname(from) !== posix.dirname(to)
      ? rest.filter(({ occurrence: { means, after: alias } }) => means.kind === 'member' && !alias)
      : [];
  for (const { file, occurrence } of stranded)
    rewrites.doubts.push({
      file: file.path,
      start: occurrence.start,
      reason: 'reached through the package that it leaves',
    });
  if (stemOf(to) === stemOf(from)) return;
  const reachable = rest.filter((each) => !stranded.includes(each));
  for (const [file, { edits }] of renameAll(reachable, stemOf(to)))
    rewrites.edits.push(...edits.map((edit) => ({ ...edit, file })));
}

function refuseSpecialName(from: string, to: string): void {
  if ([from, to].some((path) => /^(__init__|__main__|conftest)$/.test(stemOf(path))))
    throw unmovable(from, to, 'that name has a meaning of its own for its folder');
}

export async function movePython(codebase: Codebase, move: Move): Promise<Rewrites> {
  const { from, to } = move;
  const name = stemOf(to);
  refuseSpecialName(from, to);
  const workspace = new Workspace(codebase, python);
  const [before, after] = [createResolver(codebase), createResolver(afterMove(codebase, move))];
  const moved = (path: string): string => (path === from ? to : path);
  const { sure, doubts } = await workspace.answer(() => trace(workspace, from));
  if (sure.length > 0 && (!python.identifier.test(name) || python.reserved.has(name)))
    throw unmovable(from, to, `it is imported, and ${name} is not a valid name for a module`);
  await workspace.answer(() => refuseShadowing(workspace, sure, move));
  const files = await workspace.answer(() =>
    workspace.files([...new Set([...possibleImporters(codebase, from), ...possibleImporters(codebase, to)])]),
  );
  const rewrites: Rewrites = { edits: [], doubts };
  const changesFolder = posix.dirname(from) !== posix.dirname(to);

  function rewrite(file: FileScopes, specifier: Specifier): TextEdit[] | undefined {
    const { text, start, end, statement, isSpelledOut } = specifier;
    const importer = moved(file.path);
    const old = before(file.path, text);
    const items = statement?.names.map((span) => file.text.slice(span.start, span.end)) ?? [];
    const index = items.findIndex(
      (item) =>
        item.split(/\s/)[0] === stemOf(from) &&
        old !== from &&
        before(file.path, nested(text, stemOf(from))) === from,
    );
    const isTaken = sure.some(
      ({ file: { path }, occurrence }) =>
        path === file.path && occurrence.start === statement?.names[index]?.start,
    );
    if (changesFolder && isTaken) {
      const parent = packageOf(spell(after, importer, to, text) ?? '');
      const item = items[index]?.replace(stemOf(from), name) ?? name;
      return parent ? splitOff(file, specifier, index, parent, item) : undefined;
    }
    if (old === undefined)
      return changesFolder && file.path === from && text.startsWith('.') ? undefined : [];
    if (after(importer, text) === moved(old) || (old === from && !changesFolder)) return [];
    const spelled = spell(after, importer, moved(old), text);
    if (spelled === undefined) return undefined;
    if (!isSpelledOut) return [{ start, end, text: spelled }];
    return old === from ? respellUses(file, sure, text, spelled) : undefined;
  }

  for (const file of files)
    for (const specifier of file.specifiers) {
      const edits = rewrite(file, specifier);
      const reason = file.partial ? PARTLY_PARSED : 'this import has no sure spelling after the move';
      if (edits && !file.partial) rewrites.edits.push(...edits.map((edit) => ({ ...edit, file: file.path })));
      else if (edits?.length !== 0) rewrites.doubts.push({ file: file.path, start: specifier.start, reason });
    }
  followOtherUses(rewrites, sure, move);
  return rewrites;
}
