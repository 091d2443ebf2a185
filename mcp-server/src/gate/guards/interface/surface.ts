import { languageOf } from '../../../analysis/languages/languages.ts';
import { withTree } from '../../../analysis/parsing/parser.ts';
import type { Proposal } from '../../proposal.ts';
import type { Dialect, Export, Package } from './dialect.ts';

export type When = 'before' | 'after';

export interface Placed extends Export {
  file: string;
}

/** An export as a package's users see it. */
export interface Offered extends Placed {
  label: string;
  entry: string;
}

export type Reader = (path: string, when: When) => Promise<Placed[]>;

/** Parses each content once. A file that did not change is read for both sides. */
export function readerOf({ files, before }: Proposal, dialect: Dialect): Reader {
  const changed = new Map(files.map((file) => [file.path, file]));
  const known = new Map<string, Promise<Placed[]>>();
  async function read(path: string, when: When): Promise<Placed[]> {
    const [file, grammar = ''] = [changed.get(path), languageOf(path)?.grammar];
    if (!dialect.grammars.includes(grammar)) return [];
    const text = file ? file[when === 'before' ? 'oldText' : 'newText'] : await before.text(path);
    const found = await withTree(grammar, path, text ?? '', ({ root }) => dialect.read(root, path));
    return (found ?? []).map((each) => ({ ...each, file: path }));
  }
  return (path, when) => {
    const key = `${changed.has(path) ? when : ''} ${path}`;
    const exports = known.get(key) ?? read(path, when);
    known.set(key, exports);
    return exports;
  };
}

function handedOn(link: Placed, theirs: Placed[]): Placed[] {
  const original = link.from?.name;
  if (original === '*')
    return theirs.filter(({ name, incidental }) => !incidental && !/^default\b/.test(name));
  const renamed = (name: string): string | undefined => {
    if (original !== undefined)
      return `${name}.`.startsWith(`${original}.`) ? link.name + name.slice(original.length) : undefined;
    if (link.name === 'default') return name;
    return /^default\b/.test(name) ? name.replace('default', () => link.name) : `${link.name}.${name}`;
  };
  const found = theirs.flatMap((each) => {
    const name = renamed(each.name);
    return name === undefined ? [] : { ...each, name, incidental: link.incidental };
  });
  return found.some(({ name }) => name === link.name) ? found : [link, ...found];
}

/** All that the entry points offer, with re-exports followed to where each name is declared. */
export async function surfaceOf({ entries, resolve }: Package, read: Reader, when: When): Promise<Offered[]> {
  const known = new Map<string, Placed[]>();
  async function follow(link: Placed): Promise<Placed[]> {
    const { file, from } = link;
    const source = from && resolve?.(file, from.module);
    if (source && source !== file) return handedOn(link, await exportsOf(source));
    return [from?.name === '*' ? { ...link, name: `* from ${from.module}` } : link];
  }
  async function exportsOf(path: string): Promise<Placed[]> {
    const found = known.get(path);
    if (found) return found;
    const own = await read(path, when);
    // In a cycle, a file offers what it declares.
    known.set(path, own);
    const all: Placed[] = [];
    for (const each of own) all.push(...(await follow(each)));
    known.set(path, all);
    return all;
  }
  const offered: Offered[] = [];
  for (const { label, path } of entries)
    for (const each of await exportsOf(path)) offered.push({ ...each, label, entry: path });
  return offered;
}
