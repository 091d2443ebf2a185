import { posix } from 'node:path';
import { isTest } from '../../file-kinds.ts';
import type { DeadCode, Dependency } from '../module-system.ts';
import { isMentioned, isMentionedElsewhere } from '../shared/mentions.ts';
import { doubted, findingsByFile, firstDoubt, type Suspect, wholeFile } from '../shared/suspects.ts';
import { type Exposure, exposureOf, stemOf } from './exposure.ts';
import type { PythonFacts } from './facts.ts';
import type { PythonProject } from './link.ts';
import { unusedDependencies } from './unused-dependencies.ts';
import { unusedImports } from './unused-imports.ts';

const FOUND_BY_PLACE: RegExp =
  /(^|\/)(__\w+__|setup|conf|manage|[wa]sgi|admin|apps|models|urls|tasks|settings|noxfile|hook-.*)\.py$|(^|\/)(migrations|versions|commands|templatetags|plugins|backends|locales?|docs?|examples?|benchmarks?|bench|scripts)\/|\.pyi$/;
const PRIVATE_MODULE: RegExp = /(^|\/)_[^_]/;

/** As in `getattr(self, '_visit_' + kind)`. */
function mayBeSpelledOut(project: PythonProject, name: string): boolean {
  const cuts = [...name.matchAll(/(?<=[^_])_/g)].map(({ index }) => index);
  const isCode = (path: string): boolean => path.endsWith('.py');
  return cuts.some((cut) => isMentioned(project, name.slice(0, cut + 1), isCode));
}

function doubtedExport(project: PythonProject, file: string, suspect: Suspect): Suspect {
  const isInternal = PRIVATE_MODULE.test(file) || isTest(file) || project.facts.get(file)?.script;
  return doubted(suspect, isInternal ? undefined : "it may be part of a library's interface", 'low');
}

function judgeDefinition(
  project: PythonProject,
  exposure: Exposure,
  file: string,
  suspect: Suspect,
): Suspect[] {
  const name = suspect.name ?? '';
  if (file.endsWith('.pyi') || isMentionedElsewhere(project, file, name)) return [];
  const reflective = project.facts.get(file)?.reflective;
  if (suspect.kind === 'unused-export') {
    if (FOUND_BY_PLACE.test(file) || reflective || exposure.isOpen(file) || mayBeSpelledOut(project, name))
      return [];
    return [doubtedExport(project, file, suspect)];
  }
  if (mayBeSpelledOut(project, name)) return [];
  const doubt = firstDoubt(
    [reflective, 'the module looks names up while it runs'],
    [file.endsWith('__init__.py'), "it is in a package's `__init__.py`"],
    [exposure.isOpen(file), 'the module is imported with a star, or used whole'],
  );
  return [doubted(suspect, doubt)];
}

function unusedFile(project: PythonProject, exposure: Exposure, file: string, facts: PythonFacts): Suspect[] {
  if (facts.script || isTest(file) || FOUND_BY_PLACE.test(file) || exposure.isImported(file)) return [];
  const init = posix.join(posix.dirname(file), '__init__.py');
  if (
    !project.files.has(init) ||
    !/^\w+$/.test(stemOf(file)) ||
    isMentionedElsewhere(project, file, stemOf(file))
  )
    return [];
  if (/pkgutil|import_module|__import__/.test(project.text(init) ?? '')) return [];
  return [
    wholeFile(
      PRIVATE_MODULE.test(file) ? 'medium' : 'low',
      'nothing imports or names it, but it may be loaded from outside',
    ),
  ];
}

export function deadPython(project: PythonProject, dependencies: Map<string, Dependency[]>): DeadCode[] {
  const exposure = exposureOf(project, dependencies);
  const inFiles = findingsByFile(project, (file, facts) => [
    ...unusedImports(project, exposure, file, facts),
    ...facts.suspects.flatMap((suspect) =>
      suspect.name ? judgeDefinition(project, exposure, file, suspect) : suspect,
    ),
    ...unusedFile(project, exposure, file, facts),
  ]);
  return [...inFiles, ...unusedDependencies(project)];
}
