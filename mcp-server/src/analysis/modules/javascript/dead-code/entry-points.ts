import { isTest } from '../../../file-kinds.ts';
import { computedPrefix, type Graph } from '../graph.ts';
import { mainTargets, packageFile, sourceStems } from '../resolving/layout.ts';
import type { Manifest } from '../resolving/manifests.ts';
import { folderOf, inFolder, isDeclaration, stringsIn } from '../resolving/paths.ts';

const FOUND_BY_FOLDER: RegExp =
  /(^|\/)(\.[^/]+|pages|app|routes|api|layouts|middleware|plugins|composables|functions|migrations|seeds|seeders|bin|scripts?|tools|tasks|examples?|samples?|demos?|bench|benchmarks?|perf|docs?|public|static|assets|config|cypress|stories|templates?|locales?|flow-typed)\//;
const FOUND_BY_NAME: RegExp =
  /(^|\/)(\.[^/]+|\+[^/]+|[^/]*[.-](config|conf|setup|stories|story|bench|test-d|tst|cy|worker|ios|android|native|web)\.[^/]+|(gulpfile|gruntfile|jakefile|knexfile|dangerfile|gatsby-\w+|setupTests|setupProxy|middleware|instrumentation|service-worker|sw|hooks\.\w+|entry[.-]\w+|examples?|bench\w*)\.[^/]+)$/i;
const USUAL_START: RegExp = /^(src\/)?(index|main|app|server|cli|mod)\.\w+$/i;
const ENTRY_FIELDS: string[] = [
  'exports',
  'imports',
  'bin',
  'browser',
  'jsnext:main',
  'es2015',
  'react-native',
  'unpkg',
  'svelte',
];

export interface EntryPoints {
  has(path: string): boolean;
  /** Whether a manifest names where this package starts. */
  areKnownFor(manifest: Manifest | undefined): boolean;
}

function patternPrefixes({ layout }: Graph, manifest: Manifest, target: string): string[] {
  const pattern = target.replace(/(\*.*|(?<=\/))$/, '*');
  return [inFolder(manifest.folder, pattern), ...sourceStems(layout, manifest, pattern)].map((path) =>
    path.replace(/\*$/, ''),
  );
}

function computedPrefixes({ project }: Graph): string[] {
  const prefixes: string[] = [];
  for (const [from, { computed }] of project.facts)
    for (const start of computed) {
      const prefix = computedPrefix(from, start);
      if (prefix !== undefined) prefixes.push(prefix);
    }
  return prefixes;
}

function targetsOf(manifest: Manifest): string[] {
  return [...mainTargets(manifest), ...ENTRY_FIELDS.flatMap((field) => stringsIn(manifest.fields[field]))];
}

/** The files that something outside the project's imports loads: its users, a tool, a framework, a computed path. */
export function findEntryPoints(graph: Graph): EntryPoints {
  const { layout, project } = graph;
  const named = new Set<string>();
  const prefixes = computedPrefixes(graph);
  const known = new Set<Manifest | undefined>();
  for (const manifest of layout.manifests.all)
    for (const target of targetsOf(manifest)) {
      if (/\*|\/$/.test(target)) prefixes.push(...patternPrefixes(graph, manifest, target));
      const path = packageFile(layout, manifest, target);
      if (!path) continue;
      named.add(path).add(inFolder(manifest.folder, target));
      if (project.facts.has(path) && !isDeclaration(path)) known.add(manifest);
    }
  const starts = [...new Set(prefixes)];
  return {
    areKnownFor: (manifest): boolean => known.has(manifest),
    has: (path): boolean => {
      const folder = layout.manifests.nearest(folderOf(path))?.folder;
      const inPackage = folder ? path.slice(folder.length + 1) : path;
      if (named.has(path) || isTest(path) || isDeclaration(path) || project.facts.get(path)?.executable)
        return true;
      return (
        [FOUND_BY_FOLDER, FOUND_BY_NAME, USUAL_START].some((rule) => rule.test(inPackage)) ||
        starts.some((prefix) => path.startsWith(prefix))
      );
    },
  };
}
