import { posix } from 'node:path';
import type { Node } from 'web-tree-sitter';
import { foldersAbove } from '../../../analysis/modules/shared/folders.ts';
import { nameOf, partsOf } from '../../../analysis/modules/shared/syntax.ts';
import type { Side } from '../../proposal.ts';
import { type Dialect, type Export, exportAt, field, membersOf, type Package, spelling } from './dialect.ts';

function used(node: Node | undefined, prefix: string[]): Export[] {
  if (!node) return [];
  if (node.type === 'use_list') return partsOf(node).flatMap((part) => used(part, prefix));
  if (node.type === 'scoped_use_list')
    return used(field(node, 'list'), [...prefix, ...(field(node, 'path')?.text.split('::') ?? [])]);
  const alias = field(node, 'alias');
  const path = [...prefix, ...((alias && field(node, 'path')) ?? node).text.split('::')];
  if (path.at(-1) === 'self') path.pop();
  const name = path.pop() ?? '';
  return [exportAt(node, alias?.text ?? name, { from: { module: path.join('::'), name } })];
}

function itemOf(node: Node): Export {
  const list = field(node, 'parameters');
  if (!list) {
    const tuple = field(node, 'body')?.type.startsWith('ordered') && node.type === 'enum_variant';
    return exportAt(node, nameOf(node), { type: spelling(field(node, tuple ? 'body' : 'type')) });
  }
  const parameters = partsOf(list).map((each) => ({
    name: field(each, 'pattern')?.text ?? '',
    type: spelling(field(each, 'type') ?? each)?.replace(/^mut /, ''),
  }));
  const isAsync = partsOf(node).some(({ type, text }) => type === 'function_modifiers' && /async/.test(text));
  const type = `${isAsync ? 'async ' : ''}${spelling(field(node, 'return_type')) ?? '( )'}`;
  return exportAt(node, nameOf(node), { parameters, type });
}

/** The members of a trait or an enum are public without saying so. */
function declared(node: Node, isImplied: boolean): Export[] {
  const body = field(node, 'body');
  if (node.type === 'impl_item') {
    const [owner] = field(node, 'type')?.descendantsOfType('type_identifier') ?? [];
    const members = partsOf(body).flatMap((member) => declared(member, false));
    return owner ? membersOf(owner.text, members) : [];
  }
  if (!isImplied && partsOf(node)[0]?.text !== 'pub') return [];
  if (node.type === 'use_declaration') return used(field(node, 'argument'), []);
  const name = nameOf(node);
  if (!name) return [];
  if (node.type === 'mod_item' && !body) return [exportAt(node, name, { from: { module: `self::${name}` } })];
  const members = body?.type === 'block' ? [] : partsOf(body);
  return [
    itemOf(node),
    ...membersOf(
      name,
      members.flatMap((member) => declared(member, /^(trait_item|enum_\w+)$/.test(node.type))),
    ),
  ];
}

async function locate(side: Side, paths: string[]): Promise<Package> {
  const files = await side.files();
  const rootOf = (path: string): string | undefined =>
    foldersAbove(path)
      .filter((folder) => files.has(posix.join(folder, 'Cargo.toml')))
      .map((folder) => posix.join(folder, 'src'))[0];
  const entries: Package['entries'] = [];
  for (const root of new Set(paths.flatMap((path) => rootOf(path) ?? []))) {
    const manifest = await side.text(posix.join(root, '../Cargo.toml'));
    const path = `${root}/lib.rs`;
    if (files.has(path) && !/^publish\s*=\s*false/m.test(manifest ?? '')) entries.push({ label: path, path });
  }
  function resolve(from: string, module: string): string | undefined {
    let place = from.replace(/(\/(lib|mod))?\.rs$/, '');
    for (const part of module.split('::'))
      place =
        part === 'crate' ? (rootOf(from) ?? '') : posix.join(place, { self: '.', super: '..' }[part] ?? part);
    return [`${place}.rs`, `${place}/mod.rs`, `${place}/lib.rs`].find((path) => files.has(path));
  }
  return { entries, resolve };
}

/** What `src/lib.rs` of a published crate leads to through `pub mod` and `pub use`. */
export const rust: Dialect = {
  grammars: ['rust'],
  read: (root) => partsOf(root).flatMap((node) => declared(node, false)),
  locate,
};
