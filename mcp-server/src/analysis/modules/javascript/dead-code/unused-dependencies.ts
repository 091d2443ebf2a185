import { isTest } from '../../../file-kinds.ts';
import type { DeadCode } from '../../module-system.ts';
import type { Graph } from '../graph.ts';
import { asObject, type Manifest, packageOf } from '../resolving/manifests.ts';
import { folderOf } from '../resolving/paths.ts';
import { codeMentioning } from './reach.ts';

/** Loaded by a compiler, a framework or another package, or run under another name. */
const NEVER_IMPORTED: RegExp =
  /^@types\/|^(tslib|typescript|core-js.*|regenerator-runtime|@babel\/runtime.*|babel-runtime|@swc\/helpers|react|react-dom|rxjs|reflect-metadata|sharp|nan|node-addon-api)$|[-/](plugin|preset|loader|config|cli)(-|$)/;

interface Usage {
  packages: Set<string>;
  computes: boolean;
}

/** A package's files can use the dependencies of the packages above it too. */
function usageByManifest({ project, layout }: Graph): Map<Manifest, Usage> {
  const usages = new Map<Manifest, Usage>();
  for (const [file, { imports, computed }] of project.facts) {
    const packages = imports
      .filter(({ specifier }) => specifier[0] !== '.')
      .map(({ specifier }) => packageOf(specifier));
    let manifest = layout.manifests.nearest(folderOf(file));
    for (
      ;
      manifest;
      manifest = manifest.folder ? layout.manifests.nearest(folderOf(manifest.folder)) : undefined
    ) {
      const usage = usages.get(manifest) ?? { packages: new Set(), computes: false };
      usages.set(manifest, usage);
      for (const name of packages) usage.packages.add(name);
      usage.computes ||= computed.some((start) => start[0] !== '.');
    }
  }
  return usages;
}

function isNamed(graph: Graph, manifest: Manifest, name: string): boolean {
  const settings = Object.entries(manifest.fields).filter(
    ([key]) => !/^(\w*[dD]ependencies|name|description|keywords)$/.test(key),
  );
  if (JSON.stringify(settings).includes(name) || name in asObject(manifest.fields.peerDependencies))
    return true;
  return codeMentioning(graph, name).some((path) => {
    if (!path.startsWith(manifest.folder) || /(^|\/)(package|npm-shrinkwrap)\.json$/.test(path)) return false;
    const text = graph.project.text(path) ?? '';
    return graph.project.facts.has(path)
      ? ["'", '"', '`'].some((quote) => text.includes(quote + name))
      : text.includes(name);
  });
}

/** Only `dependencies`: most development dependencies are tools that nothing imports. */
export function unusedDependencies(graph: Graph, isJudged: (path: string) => boolean): DeadCode[] {
  if (!graph.layout.manifests.all.some(({ path }) => isJudged(path))) return [];
  return [...usageByManifest(graph)]
    .filter(([manifest]) => isJudged(manifest.path) && !isTest(manifest.path))
    .flatMap(([manifest, { packages, computes }]) =>
      Object.keys(asObject(manifest.fields.dependencies))
        .filter(
          (name) => !packages.has(name) && !NEVER_IMPORTED.test(name) && !isNamed(graph, manifest, name),
        )
        .map((name): DeadCode => {
          const text = graph.project.text(manifest.path) ?? '';
          const at = text.indexOf(`"${name}"`, text.indexOf('"dependencies"'));
          const line = text.slice(0, Math.max(0, at)).split('\n').length;
          const doubt = computes ? 'a computed import may load it' : 'another package may need it';
          return {
            kind: 'unused-dependency',
            file: manifest.path,
            line,
            endLine: line,
            name,
            confidence: computes ? 'low' : 'medium',
            reason: `nothing imports it, but ${doubt}`,
          };
        }),
    );
}
