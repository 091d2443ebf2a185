import { posix } from 'node:path';
import { resolverFor } from '../../../analysis/modules/javascript/resolver.ts';
import {
  exportedTargets,
  type Layout,
  packageFile,
  readLayout,
  sourceStems,
} from '../../../analysis/modules/javascript/resolving/layout.ts';
import {
  asObject,
  type Manifest,
  readJson,
} from '../../../analysis/modules/javascript/resolving/manifests.ts';
import { inFolder, isDeclaration } from '../../../analysis/modules/javascript/resolving/paths.ts';
import { foldersAbove } from '../../../analysis/modules/shared/folders.ts';
import type { Side } from '../../proposal.ts';
import type { Dialect, Package } from './dialect.ts';
import { readExports } from './javascript/exports.ts';

const ENTRY_FIELDS: string[] = ['name', 'private', 'exports', 'main', 'module', 'types', 'typings'];
const SETTINGS: RegExp = /(^|\/)(package|[jt]sconfig[^/]*)\.json$/;

/** What the `*` of an exported pattern can stand for. */
function starsOf(layout: Layout, manifest: Manifest, target: string): string[] {
  const patterns = [inFolder(manifest.folder, target), ...sourceStems(layout, manifest, target)];
  return patterns.flatMap((pattern) => {
    const [start = ''] = pattern.split('*');
    const within = pattern.includes('*') ? [...layout.files].filter((path) => path.startsWith(start)) : [];
    return within.map((path) => path.slice(start.length).replace(/(\/index)?(\.d)?\.[cm]?[jt]sx?$/, ''));
  });
}

function entriesOf(layout: Layout, manifest: Manifest): Package['entries'] {
  const { name, exports } = manifest.fields;
  if (typeof name !== 'string' || manifest.fields.private) return [];
  const keys = Object.keys(asObject(exports)).filter((key) => key.startsWith('.'));
  const subpaths = (keys.length > 0 ? keys : ['.']).flatMap((key) => {
    if (!key.includes('*')) return [key];
    const stars = exportedTargets(manifest, key).flatMap((target) => starsOf(layout, manifest, target));
    return [...new Set(stars)].map((star) => key.replace('*', () => star));
  });
  return subpaths.flatMap((subpath) => {
    const targets = exportedTargets(manifest, subpath);
    // `index` is only what Node falls back on.
    const named = targets.filter((target) => target !== 'index' || !manifest.fields.main);
    const paths = new Set(named.flatMap((target) => packageFile(layout, manifest, target) ?? []));
    const label = name + subpath.slice(1);
    return [...paths].map((path) => ({ path, label: isDeclaration(path) ? `${label} (types)` : label }));
  });
}

async function locate(side: Side, paths: string[]): Promise<Package> {
  const files = await side.files();
  const folders = new Set(paths.flatMap(foldersAbove));
  const texts = new Map<string, string | undefined>();
  for (const path of files)
    if (SETTINGS.test(path) && folders.has(posix.dirname(path))) texts.set(path, await side.text(path));
  const layout = readLayout({ files, text: (path) => (texts.has(path) ? texts.get(path) : '{}') });
  // A folder may have a manifest only to say which kind of modules it holds.
  const owners = paths.flatMap(
    (path) =>
      foldersAbove(path)
        .map((folder) => layout.manifests.at(inFolder(folder, '')))
        .find((manifest) => manifest?.fields.name || manifest?.fields.private) ?? [],
  );
  return {
    entries: [...new Set(owners)].flatMap((manifest) => entriesOf(layout, manifest)),
    resolve: resolverFor(layout),
  };
}

/** What the entry points of a package that has a name and is not private export. */
export const javascript: Dialect = {
  grammars: ['javascript', 'typescript', 'tsx'],
  read: readExports,
  locate,
  entriesIn(path: string, text: string | undefined): string | undefined {
    if (posix.basename(path) !== 'package.json') return undefined;
    const fields = readJson({ files: new Set([path]), text: () => text }, path);
    return JSON.stringify(ENTRY_FIELDS.map((name) => fields[name]));
  },
};
