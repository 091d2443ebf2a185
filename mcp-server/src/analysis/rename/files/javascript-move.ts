import { posix } from 'node:path';
import type { Codebase } from '../../codebase.ts';
import { createResolver } from '../../modules/javascript/resolver.ts';
import { javascript } from '../languages/javascript/javascript.ts';
import type { Specifier } from '../scopes/model.ts';
import { Workspace } from '../scopes/workspace.ts';
import { PARTLY_PARSED } from '../trace.ts';
import { afterMove, type Move, possibleImporters, type Rewrites } from './move.ts';

const ENDING: RegExp = /(\.d)?\.([cm]?[jt]sx?|json)$/;

function relative(importer: string, path: string): string {
  const specifier = posix.relative(`/${posix.dirname(importer)}`, `/${path}`);
  return /^\.\.(\/|$)/.test(specifier) ? specifier : `./${specifier}`;
}

/** The ways to write a path, the one most like `written` first. */
function spellings(written: string, old: string, path: string): string[] {
  const [bare, compiled] = [path.replace(ENDING, ''), path.replace(/(\.d)?\.([cm]?)tsx?$/, '.$2js')];
  if (posix.basename(written) === posix.basename(old)) return [path];
  if (ENDING.test(written)) return [compiled, path];
  const isFolder = /(^|\/)index$/.test(bare) && !/(^|\/)index$/.test(written);
  return [...(isFolder ? [posix.dirname(bare)] : []), bare, compiled, path];
}

/** An alias stands for some folder, so its tail is tried against each tail of the new path. */
function aliased(written: string, path: string): string[] {
  const [heads, tails] = [written.split('/'), path.split('/')];
  return heads.flatMap((_, kept) =>
    tails.map((_, dropped) =>
      [...heads.slice(0, heads.length - 1 - kept), ...tails.slice(tails.length - 1 - dropped)].join('/'),
    ),
  );
}

/** The specifiers that could lead to one of `forms`, the nearest to the old one first. */
function optionsFor(written: string, forms: string[], importer: string): string[] {
  const relatives = forms
    .map((path) => relative(importer, path))
    .map((path) => (path === './' && !written.endsWith('/') ? '.' : path));
  if (written.startsWith('.')) return relatives;
  // A package's own name goes through its manifest, and a relative path would not test what it does.
  const isPackage = !/\/./.test(written.replace(/^@[^/]+\//, ''));
  return [...forms.flatMap((path) => aliased(written, path)), ...(isPackage ? [] : relatives)];
}

export async function moveJavaScript(codebase: Codebase, move: Move): Promise<Rewrites> {
  const workspace = new Workspace(codebase, javascript);
  const [before, after] = [createResolver(codebase), createResolver(afterMove(codebase, move))];
  const moved = (path: string): string => (path === move.from ? move.to : path);
  const paths = new Set([...possibleImporters(codebase, move.from), ...possibleImporters(codebase, move.to)]);
  const rewrites: Rewrites = { edits: [], doubts: [], settled: [] };

  /** The specifier that means the same afterwards; `undefined` if there is none. */
  function respell(importer: string, { text, isUrl }: Specifier): string | undefined {
    const [, written = '', query = ''] = /^(.[^?]*)(.*)$/s.exec(text) ?? [];
    const old = isUrl ? undefined : before(importer, written);
    if (old === undefined) {
      const isRelative = isUrl ? !/^(\w+:|\/)/.test(written) : /^\.\.?(\/|$)/.test(written);
      const path = posix.join(posix.dirname(importer), written);
      const isSame = posix.join(posix.dirname(moved(importer)), written) === moved(path);
      if (!isRelative || isSame) return text;
      return (
        relative(moved(importer), moved(path)).replace(/\/?$/, (end) => (written.endsWith('/') ? '/' : end)) +
        query
      );
    }
    if (after(moved(importer), written) === moved(old)) return text;
    const options = optionsFor(written, spellings(written, old, moved(old)), moved(importer));
    return options.find((option) => after(moved(importer), option) === moved(old))?.concat(query);
  }

  for (const { path: file, specifiers, partial } of await workspace.answer(() => workspace.files(paths)))
    for (const specifier of specifiers) {
      const { start, end } = specifier;
      const text = respell(file, specifier);
      if (before(file, specifier.text) !== undefined) rewrites.settled?.push({ file, start, end });
      if (text === specifier.text) continue;
      if (text !== undefined && !partial) rewrites.edits.push({ file, start, end, text });
      else
        rewrites.doubts.push({
          file,
          start,
          reason: partial
            ? PARTLY_PARSED
            : 'a manifest or an alias leads here, and must be changed to follow',
        });
    }
  return rewrites;
}
