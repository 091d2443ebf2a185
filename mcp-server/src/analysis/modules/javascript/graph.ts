import type { Dependency, ProjectView } from '../module-system.ts';
import type { Facts, Import } from './facts.ts';
import { type Resolver, resolverFor } from './resolver.ts';
import { type Layout, readLayout } from './resolving/layout.ts';
import { folderOf, inFolder, isDeclaration, isRelative, isTypeScript } from './resolving/paths.ts';

export interface Edge extends Dependency {
  forwards?: boolean;
}

/** The project, with its imports resolved. */
export interface Graph {
  project: ProjectView<Facts>;
  layout: Layout;
  resolve: Resolver;
  edges: Map<string, Edge[]>;
}

function edgeTo(graph: Graph, from: string, path: string, { line, kind, names, forwards }: Import): Edge {
  const target = graph.project.facts.get(path);
  const exportsAs = (name: string, asType: boolean): boolean => {
    const matches = target?.exports.filter((item) => item.name === name) ?? [];
    return matches.length > 0 && (!asType || matches.every(({ isType }) => isType));
  };
  // The compiler drops an import that takes only types, with or without the keyword.
  const takesTypes =
    kind === 'eager' && isTypeScript(from) && !!names?.length && names.every((name) => exportsAs(name, true));
  const edge: Edge = {
    path,
    line,
    kind: takesTypes || isDeclaration(from) || isDeclaration(path) ? 'type' : kind,
  };
  // Any other name of a CommonJS module is a member of the one value that it exports.
  if (names && (!target || target.format === 'esm' || names.every((name) => exportsAs(name, false))))
    edge.names = names;
  if (forwards) edge.forwards = true;
  return edge;
}

/** What the paths that a computed specifier can load start with, if it is relative. */
export function computedPrefix(from: string, start: string): string | undefined {
  return isRelative(start) ? inFolder(folderOf(from), `${start}*`).slice(0, -1) : undefined;
}

function computedEdges({ project }: Graph, from: string, start: string): Edge[] {
  const prefix = computedPrefix(from, start);
  if (prefix === undefined) return [];
  return [...project.facts.keys()]
    .filter(
      (path) =>
        path.startsWith(prefix) &&
        path !== from &&
        /^\/?[^/]*(\/index\.\w+)?$/.test(path.slice(prefix.length)),
    )
    .map((path) => ({ path, line: 1, kind: 'lazy' }));
}

function edgesFrom(graph: Graph, from: string, facts: Facts): Edge[] {
  const edges = facts.computed.flatMap((start) => computedEdges(graph, from, start));
  for (const use of facts.imports) {
    const path = graph.resolve(from, use.specifier);
    if (path && path !== from) edges.push(edgeTo(graph, from, path, use));
  }
  return edges;
}

export function buildGraph(project: ProjectView<Facts>): Graph {
  const layout = readLayout(project);
  const graph: Graph = { project, layout, resolve: resolverFor(layout), edges: new Map() };
  for (const [from, facts] of project.facts) graph.edges.set(from, edgesFrom(graph, from, facts));
  return graph;
}

/** With the same files and manifests, an edge can differ only if a file at one of its ends does. */
export function updateGraph(earlier: Graph, project: ProjectView<Facts>, changed: Set<string>): Graph {
  const graph: Graph = { ...earlier, project, edges: new Map() };
  for (const [from, facts] of project.facts) {
    const old = earlier.edges.get(from);
    const holds = old && !changed.has(from) && !old.some(({ path }) => changed.has(path));
    graph.edges.set(from, holds ? old : edgesFrom(graph, from, facts));
  }
  return graph;
}
