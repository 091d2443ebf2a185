import { posix } from 'node:path';
import type { Node } from 'web-tree-sitter';
import { createResolver } from '../../../analysis/modules/python/resolver.ts';
import { foldersAbove } from '../../../analysis/modules/shared/folders.ts';
import { nameOf, partsOf } from '../../../analysis/modules/shared/syntax.ts';
import type { Side } from '../../proposal.ts';
import {
  type Dialect,
  type Export,
  exportAt,
  field,
  membersOf,
  type Package,
  type Parameter,
} from './dialect.ts';

const MANIFESTS: string[] = ['pyproject.toml', 'setup.py', 'setup.cfg'];
const PUBLISHES: RegExp = /^\[(project|metadata|tool\.(poetry|flit\.metadata))\]|\bsetup\(/m;
const PRIVATE: RegExp = /(^|\.)_(?!_\w+__(\.|$))/;
const HOUSEKEEPING: RegExp = /^[\w.]*\b(TypeVar|ParamSpec|getLogger)\(/;
const HOLDS_STATEMENTS: RegExp = /^(block|(if|try|expression)_statement|(elif|else|except|finally)_clause)$/;

function parametersOf(list: Node | undefined): Parameter[] {
  let parameters: Parameter[] = [];
  let named: Parameter['named'] = 'may';
  for (const node of partsOf(list)) {
    const [, stars = '', name = ''] = /^(\**)(\w*)/.exec(node.text) ?? [];
    if (node.type === 'positional_separator')
      parameters = parameters.map((each) => ({ ...each, named: undefined }));
    else if (stars && name) parameters.push({ name, rest: true, named: stars === '**' ? 'must' : undefined });
    else if (name) parameters.push({ name, named, optional: node.type.includes('default') });
    if (stars) named = 'must';
  }
  return parameters;
}

function imported(node: Node): Export[] {
  const module = field(node, 'module_name')?.text ?? '';
  if (partsOf(node).at(-1)?.type === 'wildcard_import')
    return [exportAt(node, '*', { from: { module, name: '*' } })];
  return node.childrenForFieldName('name').map((item) => {
    const name = (field(item, 'name') ?? item).text;
    return exportAt(item, field(item, 'alias')?.text ?? name, { from: { module, name } });
  });
}

function declared(node: Node, inClass: boolean): Export[] {
  const { type } = node;
  if (type === 'if_statement' && /__name__|TYPE_CHECKING/.test(field(node, 'condition')?.text ?? ''))
    return [];
  if (HOLDS_STATEMENTS.test(type)) return partsOf(node).flatMap((part) => declared(part, inClass));
  if (type === 'decorated_definition')
    return /^@(\w+\.)?overload\b/.test(node.text) ? [] : declared(field(node, 'definition') ?? node, inClass);
  if (type === 'import_from_statement') return imported(node);
  if (type === 'function_definition') {
    const parameters = parametersOf(field(node, 'parameters'));
    const isBound = inClass && !node.parent?.text.startsWith('@staticmethod') && !parameters[0]?.rest;
    return [exportAt(node, nameOf(node), { parameters: parameters.slice(isBound ? 1 : 0) })];
  }
  if (type === 'class_definition') {
    const members = partsOf(field(node, 'body')).flatMap((part) => declared(part, true));
    return [exportAt(node, nameOf(node)), ...membersOf(nameOf(node), members)];
  }
  const [left, right] = type === 'assignment' ? [field(node, 'left'), field(node, 'right')] : [];
  if (!left || HOUSEKEEPING.test(right?.text ?? '')) return [];
  return [left, ...(/pattern/.test(left.type) ? partsOf(left) : [])]
    .filter((name) => name.type === 'identifier' && !/^__(all|slots)__$/.test(name.text))
    .map((name) => exportAt(node, name.text));
}

function read(root: Node, path: string): Export[] {
  const lists = partsOf(root).filter(({ text }) => /^__all__\b/.test(text));
  const listed = lists.flatMap((list) => list.descendantsOfType('string_content'));
  const all = new Set(listed.map(({ text }) => text));
  const isPromised = ({ name, from }: Export): boolean => {
    const [owner = ''] = name.split('.');
    if (lists.length > 0) return all.has(owner) || name === '*';
    if (PRIVATE.test(owner)) return false;
    const isOwn = from?.module.startsWith('.') || path.split('/').includes(from?.module.split('.')[0] ?? '');
    return !from || (isOwn && path.endsWith('__init__.py'));
  };
  const found = partsOf(root)
    .flatMap((node) => declared(node, false))
    .filter(({ name }) => !PRIVATE.test(name.replace(/^[^.]*/, '')))
    .filter(
      (each) => isPromised(each) || lists.length === 0 || path.split('/').some((part) => PRIVATE.test(part)),
    )
    .map((each) => ({ ...each, incidental: !isPromised(each) }));
  const unseen = listed.filter(({ text }) => !found.some(({ name }) => name === text));
  // What `import *` brings is known once that is followed.
  const isStarred = found.some(({ name }) => name === '*');
  return [...found, ...(isStarred ? [] : unseen).map((node) => exportAt(node, node.text))];
}

async function locate(side: Side, paths: string[]): Promise<Package> {
  const files = await side.files();
  const texts = new Map<string, string | undefined>();
  const modules = new Set<string>();
  for (const path of paths.filter((each) => /\.pyi?$/.test(each))) {
    const folders = foldersAbove(path);
    const manifests = folders.flatMap((folder) => MANIFESTS.map((name) => posix.join(folder, name)));
    for (const each of manifests) if (files.has(each)) texts.set(each, await side.text(each));
    if (!manifests.some((each) => PUBLISHES.test(texts.get(each) ?? ''))) continue;
    for (const each of [path, ...folders.map((folder) => posix.join(folder, '__init__.py'))])
      modules.add(each);
  }
  const entries = [...modules]
    .filter((path) => files.has(path) && !/(^|\/)(setup|noxfile|tasks|manage|__main__)\.py$/.test(path))
    .map((path) => ({ path, label: path.replace(/^src\/|(\/__init__)?\.py$/g, '').replaceAll('/', '.') }))
    .filter(({ label }) => !PRIVATE.test(label));
  return { entries, resolve: createResolver({ files, text: (path) => texts.get(path) }) };
}

/** In a project with a name, each module with no leading underscore: its `__all__`, or else its public names. */
export const python: Dialect = { grammars: ['python'], read, locate };
