import { diffArrays } from 'diff';
import type { Project } from './project.ts';

/** The project's modules that run when a file is loaded, in that order. The file comes up too if it is in a cycle. */
function loadedBy({ codebase }: Project, start: string): string[] {
  const [seen, order] = [new Set<string>(), [] as string[]];
  const visit = (file: string): void => {
    for (const { path, kind } of codebase.dependencies.get(file) ?? []) {
      if (kind !== 'eager' || seen.has(path)) continue;
      seen.add(path);
      if (path !== start) visit(path);
      order.push(path);
    }
  };
  visit(start);
  return order;
}

export async function packagesOf(project: Project, path: string): Promise<string[]> {
  const loads = new Set((await project.module(path))?.loads);
  return [...loads].filter((specifier) => !project.resolve(path, specifier));
}

/**
 * Whether loading a file does what it did. A module may come, go or change places only if it does nothing but declare,
 * and brings no package beyond `known`.
 */
export async function loadsAlike(
  before: Project,
  after: Project,
  path: string,
  known: Set<string>,
): Promise<boolean> {
  const [old, fresh] = [loadedBy(before, path), loadedBy(after, path)];
  // In a cycle, a constant that moved may not have its value yet.
  if (fresh.includes(path)) return false;
  const [had, has] = [await packagesOf(before, path), await packagesOf(after, path)];
  if (String(had.filter((name) => has.includes(name))) !== String(has.filter((name) => had.includes(name))))
    return false;
  const parts = diffArrays(old, fresh).filter(({ added, removed }) => added || removed);
  for (const { added, value } of parts)
    for (const file of value) {
      const project = added ? after : before;
      const module = await project.module(file);
      if (!module?.onlyDeclares || module.runs.length > 0) return false;
      if (!(await packagesOf(project, file)).every((name) => known.has(name))) return false;
    }
  return true;
}
