import type { DeadCode } from '../../module-system.ts';
import { type Doubt, type Facts, low, medium } from '../facts.ts';
import type { Edge, Graph } from '../graph.ts';
import type { Manifest } from '../resolving/manifests.ts';
import { folderOf } from '../resolving/paths.ts';
import { type EntryPoints, findEntryPoints } from './entry-points.ts';
import { codeMentioning } from './reach.ts';

const ANY = '*';

/** For each judged file that is loaded, the names that are asked of it, through any number of `export *`. */
function namesAsked(
  { edges }: Graph,
  entries: EntryPoints,
  judged: Map<string, Facts>,
): Map<string, Set<string>> {
  const asked = new Map<string, Set<string>>();
  const forwards = new Map<string, Edge[]>();
  for (const [path, list] of edges)
    if (list.some((edge) => edge.forwards))
      forwards.set(
        path,
        list.filter((edge) => edge.forwards),
      );
  const matters = (path: string): boolean => judged.has(path) || forwards.has(path);
  const ask = (path: string, names: string[]): void => {
    const known = asked.get(path) ?? new Set();
    asked.set(path, known);
    const fresh = known.has(ANY) ? [] : names.filter((name) => !known.has(name));
    for (const name of fresh) known.add(name);
    if (fresh.length > 0) for (const edge of forwards.get(path) ?? []) ask(edge.path, fresh);
  };
  for (const path of edges.keys()) if (matters(path) && entries.has(path)) ask(path, [ANY]);
  for (const list of edges.values())
    for (const edge of list)
      if (matters(edge.path)) ask(edge.path, edge.forwards ? [] : (edge.names ?? [ANY]));
  return asked;
}

function isPublished({ fields }: Manifest): boolean {
  return !fields.private && Boolean(fields.exports || fields.main || fields.files || fields.license);
}

/** With no `exports`, users can import any file, and those outside the source folder are there for that. */
function isOffered({ layout }: Graph, file: string): boolean {
  const manifest = layout.manifests.nearest(folderOf(file));
  if (!manifest || !isPublished(manifest) || manifest.fields.exports) return false;
  return !/(^|\/)(src|source|lib)\//.test(file.slice(manifest.folder.length));
}

function packageDoubt({ layout }: Graph, entries: EntryPoints, file: string): Doubt | undefined {
  const manifest = layout.manifests.nearest(folderOf(file));
  if (!manifest) return low('no package.json says where the project starts');
  if (!isPublished(manifest)) return undefined;
  if (!entries.areKnownFor(manifest)) return low("the package's entry point was not found");
  return manifest.fields.exports ? undefined : low("the package's users can import any of its files");
}

/** Whether a file that loads modules by a computed path has a string that ends in this file's folder. */
function isInLoadedFolder(graph: Graph, file: string): boolean {
  const folder = folderOf(file).replace(/^.*\//, '');
  if (/^(src|source|lib|)$/.test(folder)) return false;
  return codeMentioning(graph, folder).some(
    (path) =>
      graph.project.facts.get(path)?.computed.includes('') &&
      ["'", '"', "/'", '/"', '/$'].some((end) => graph.project.text(path)?.includes(folder + end)),
  );
}

/** A script, a page, a worker or a component in another language may load it by its path. */
function isNamedByPath(graph: Graph, file: string): boolean {
  const stem = file.replace(/(\/index)?\.\w+$/, '').replace(/^.*\//, '');
  const asPath = new RegExp(
    `[/'"\`\\s=]${stem.replace(/[^\w]/g, '\\$&')}(/index)?\\.[cm]?[jt]sx?\\b|/${stem.replace(/[^\w]/g, '\\$&')}['"\`\\s]`,
    'g',
  );
  return codeMentioning(graph, stem).some((other) => {
    if (other === file) return false;
    // An import that is known to lead to another file of this name does not count.
    const elsewhere = graph.project.facts
      .get(other)
      ?.imports.filter(({ specifier }) => `${specifier}'`.match(asPath) && graph.resolve(other, specifier));
    return (graph.project.text(other)?.match(asPath)?.length ?? 0) > (elsewhere?.length ?? 0);
  });
}

function unusedFile(graph: Graph, file: string, facts: Facts, doubt: Doubt | undefined): DeadCode[] {
  if (facts.augments || isInLoadedFolder(graph, file) || isNamedByPath(graph, file)) return [];
  const exportsNothing =
    facts.exports.length === 0 && !facts.inert && !/\bexports\b/.test(graph.project.text(file) ?? '');
  const { confidence, reason } =
    doubt ?? (exportsNothing ? low('it may be run by hand') : medium('a tool may load it'));
  const endLine = (graph.project.text(file) ?? '').trimEnd().split('\n').length;
  return [
    { kind: 'unused-file', file, line: 1, endLine, confidence, reason: `nothing imports it, but ${reason}` },
  ];
}

function unusedExports(
  graph: Graph,
  file: string,
  facts: Facts,
  asked: Set<string>,
  doubt: Doubt | undefined,
): DeadCode[] {
  const { project } = graph;
  const isUnread = (path: string): boolean => !project.facts.has(path) || project.partial.has(path);
  const seen = new Set(asked);
  return facts.exports.flatMap(({ name, line, endLine, usedHere, isType }): DeadCode[] => {
    // A type in the signature of another export has to be exported, and `this.name` needs no import.
    if (seen.has(name) || (usedHere && (isType || facts.format !== 'esm'))) return [];
    seen.add(name);
    if (
      name === 'default'
        ? isNamedByPath(graph, file)
        : codeMentioning(graph, name).some((path) => isUnread(path))
    )
      return [];
    const { confidence, reason } =
      doubt ?? (usedHere ? low('its own file may still need it') : medium('code outside the project may'));
    return [
      {
        kind: 'unused-export',
        file,
        line,
        endLine,
        name,
        confidence,
        reason: `nothing imports it, but ${reason}`,
      },
    ];
  });
}

/** Unused files and exports. Neither is ever sure, as no project shows all of its users. */
export function unusedModules(graph: Graph, judged: Map<string, Facts>): DeadCode[] {
  const entries = findEntryPoints(graph);
  const asked = namesAsked(graph, entries, judged);
  return [...judged].flatMap(([file, facts]) => {
    const names = asked.get(file);
    if (names?.has(ANY) || isOffered(graph, file)) return [];
    const doubt = packageDoubt(graph, entries, file);
    return names ? unusedExports(graph, file, facts, names, doubt) : unusedFile(graph, file, facts, doubt);
  });
}
