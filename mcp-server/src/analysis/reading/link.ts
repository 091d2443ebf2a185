import type { Codebase } from '../codebase.ts';
import type { Linked, ModuleSystem, ProjectView } from '../modules/module-system.ts';
import { MODULE_SYSTEMS } from '../modules/systems.ts';

type Unlinked = Pick<Codebase, 'files' | 'sources' | 'text' | 'filesMentioning'>;

export interface Linking extends Pick<Codebase, 'dependencies' | 'deadCode'> {
  bySystem: Map<ModuleSystem, Linked>;
}

/** The linking of a project that had the same files, and differed only in these sources. */
export interface Earlier {
  linking: Linking;
  changed: Set<string>;
}

function viewFor(
  system: ModuleSystem,
  { sources, ...project }: Unlinked,
  moduleFacts: Map<string, unknown>,
): ProjectView<unknown> | undefined {
  const view = { ...project, facts: new Map<string, unknown>(), partial: new Set<string>() };
  let hasSource = false;
  for (const [path, { grammar, partial }] of sources) {
    if (!system.grammars.includes(grammar)) continue;
    hasSource = true;
    if (moduleFacts.has(path)) view.facts.set(path, moduleFacts.get(path));
    if (partial) view.partial.add(path);
  }
  return hasSource ? view : undefined;
}

/** Apart from `linkModules`, so that no closure here keeps an earlier linking alive. */
function combined(sources: Codebase['sources'], bySystem: Linking['bySystem']): Linking {
  const dependencies: Codebase['dependencies'] = new Map();
  for (const [{ grammars }, linked] of bySystem)
    for (const [path, { grammar }] of sources)
      if (grammars.includes(grammar)) dependencies.set(path, linked.dependencies.get(path) ?? []);
  const deadCode: Codebase['deadCode'] = (includes) =>
    [...bySystem.values()]
      .flatMap((linked) => linked.deadCode(includes))
      .filter(({ file }) => !sources.get(file)?.partial && (includes?.(file) ?? true));
  return { dependencies, deadCode, bySystem };
}

export function linkModules(
  project: Unlinked,
  moduleFacts: Map<string, unknown>,
  earlier?: Earlier,
): Linking {
  const bySystem: Linking['bySystem'] = new Map();
  for (const system of MODULE_SYSTEMS) {
    const view = viewFor(system, project, moduleFacts);
    if (!view) continue;
    bySystem.set(
      system,
      earlier?.linking.bySystem.get(system)?.relink?.(view, earlier.changed) ?? system.link(view),
    );
  }
  return combined(project.sources, bySystem);
}
