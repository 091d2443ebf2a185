import { delimiter, dirname, isAbsolute, join } from 'node:path';
import type { Variables } from '../../system/environment.ts';
import { entriesOf, statOf, within } from '../../system/files.ts';
import { readText } from '../../system/text.ts';

function sitePackages(environment: string): string[] {
  const versioned = entriesOf(join(environment, 'lib')).map(({ name }) =>
    join(environment, 'lib', name, 'site-packages'),
  );
  return [...versioned, join(environment, 'Lib', 'site-packages')];
}

/** The folders that editable installs put on Python's path. */
function editableFolders(packageFolders: string[]): string[] {
  return packageFolders.flatMap((folder) =>
    entriesOf(folder).flatMap(({ name }) => {
      if (/\.(pth|egg-link)$/.test(name)) return (readText(join(folder, name)) ?? '').split('\n');
      if (!/^__editable__.*\.py$/.test(name)) return [];
      const mapping = /^MAPPING.*$/m.exec(readText(join(folder, name)) ?? '')?.[0] ?? '';
      return [...mapping.matchAll(/: '([^']+)'/g)].map(([, path = '']) => dirname(path));
    }),
  );
}

/** An editable install imports from the checkout, so the same folders of the copy must come first. */
export function pythonVariables(
  root: string,
  copy: string,
  ignored: string[],
  packageFolders: string[] = [],
): Variables {
  const environments = [
    ...ignored.map((path) => join(root, path)),
    process.env.VIRTUAL_ENV,
    process.env.CONDA_PREFIX,
  ];
  const onPath = process.env.PYTHONPATH?.split(delimiter) ?? [];
  const inCopy = (path: string): string[] => {
    const inner = isAbsolute(path) ? within(root, path) : undefined;
    return inner === undefined ? [] : [join(copy, inner)];
  };
  const editable = editableFolders([
    ...environments.flatMap((folder) => (folder ? sitePackages(folder) : [])),
    ...packageFolders,
  ]);
  // Poetry keeps its environment elsewhere, and installs the project's root or its `src`.
  const isPackage = ['pyproject.toml', 'setup.py'].some((name) => statOf(join(root, name)));
  const usual = isPackage ? [join(copy, 'src'), copy] : [];
  const folders = [...new Set([...[...onPath, ...editable].flatMap(inCopy), ...onPath, ...usual])];
  if (folders.length === 0) return {};
  // `uv run` would otherwise point the user's environment at the copy.
  return { PYTHONPATH: folders.join(delimiter), UV_NO_SYNC: '1' };
}
