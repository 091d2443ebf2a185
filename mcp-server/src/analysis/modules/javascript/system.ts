import type { DeadCode, Dependency, Linked, ModuleSystem } from '../module-system.ts';
import type { Inquiry } from './dead-code/inquiry.ts';
import { createPurity } from './dead-code/purity.ts';
import { createReach } from './dead-code/reach.ts';
import { judgeSuspects } from './dead-code/suspects.ts';
import { unusedDependencies } from './dead-code/unused-dependencies.ts';
import { unusedImports } from './dead-code/unused-imports.ts';
import { unusedModules } from './dead-code/unused-modules.ts';
import type { Facts } from './facts.ts';
import { buildGraph, type Edge, type Graph, updateGraph } from './graph.ts';
import { readFacts } from './reading/read-facts.ts';
import { isDeclaration } from './resolving/paths.ts';

/** Input for tests is often dead on purpose. */
const FIXTURE: RegExp = /(^|\/)((__)?(test)?fixtures?(__)?|testdata)\/|\.fixtures?\./i;

function deadCode(graph: Graph, includes: (path: string) => boolean = (): boolean => true): DeadCode[] {
  const inquiry: Inquiry = { graph, isPure: createPurity(graph), reach: createReach(graph) };
  const isJudged = (path: string): boolean =>
    includes(path) && !graph.project.partial.has(path) && !isDeclaration(path) && !FIXTURE.test(path);
  const judged = new Map<string, Facts>();
  for (const [path, facts] of graph.project.facts) if (isJudged(path)) judged.set(path, facts);
  return [
    ...[...judged].flatMap(([file, facts]) => [
      ...unusedImports(inquiry, file, facts),
      ...judgeSuspects(inquiry, file, facts),
    ]),
    ...unusedModules(graph, judged),
    ...unusedDependencies(graph, isJudged),
  ];
}

function asDependencies(edges: Edge[]): Dependency[] {
  return edges.some(({ forwards }) => forwards)
    ? edges.map(({ forwards: _, ...dependency }) => dependency)
    : edges;
}

function linkedBy(graph: Graph): Linked<Facts> {
  const dependencies = new Map<string, Dependency[]>();
  for (const [path, edges] of graph.edges) dependencies.set(path, asDependencies(edges));
  return {
    dependencies,
    deadCode: (includes) => deadCode(graph, includes),
    relink: (project, changed) => linkedBy(updateGraph(graph, project, changed)),
  };
}

export const JAVASCRIPT: ModuleSystem<Facts> = {
  grammars: ['javascript', 'typescript', 'tsx'],
  read: readFacts,
  link: (project) => linkedBy(buildGraph(project)),
};
