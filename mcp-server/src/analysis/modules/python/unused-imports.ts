import { posix } from 'node:path';
import { isTest } from '../../file-kinds.ts';
import { ownLines, removeItem } from '../shared/removals.ts';
import { doubted, firstDoubt, isSure, type Suspect } from '../shared/suspects.ts';
import type { Exposure } from './exposure.ts';
import { bindingOf, type Imported, type ImportStatement, type PythonFacts } from './facts.ts';
import { effectOf, soundsEffectful } from './import-effects.ts';
import { moduleOf, type PythonProject } from './link.ts';
import { isEffectfulStandard } from './standard-library.ts';

const GATHERS_NAMES: RegExp = /(^|\/)(__init__|\w*compat\w*|six|api|_?exports|prelude|shortcuts)\.py$|\.pyi$/;
const READ_BY_TOOLS: RegExp =
  /(^|\/)(conftest|conf|\w*config|\w*settings|[wa]sgi|noxfile|fabfile|tasks|dodo|locustfile|urls|app|handler|lambda_function|hook-.*)\.py$|(^|\/)settings\//;

/** Why a file of this kind may want an import that it does not use. */
function fileDoubt(
  project: PythonProject,
  file: string,
  { from }: ImportStatement,
  isOwn: boolean,
): string | undefined {
  const facts = project.facts.get(file);
  const isLibrary =
    project.files.has(posix.join(posix.dirname(file), '__init__.py')) && !facts?.script && !isTest(file);
  return firstDoubt(
    [isLibrary && facts?.shim && from && from !== 'typing', 'this module may be there to pass it on'],
    [facts?.reflective, 'the module looks names up while it runs'],
    [
      READ_BY_TOOLS.test(file) && (isOwn || from) && from !== 'typing',
      "a framework reads this module's names",
    ],
  );
}

function judge(
  project: PythonProject,
  exposure: Exposure,
  file: string,
  statement: ImportStatement,
  item: Imported,
): Suspect | undefined {
  const suspect = item.unused;
  const binding = bindingOf(item);
  const module = moduleOf(statement, item.name);
  if (!suspect || exposure.takes(file, binding) || isEffectfulStandard(module)) return undefined;
  const isOwn = project.resolve(file, statement.from ?? module) !== undefined || module.startsWith('.');
  if (isTest(file) && statement.kind === 'lazy' && isOwn) return undefined;
  if (GATHERS_NAMES.test(file) || (statement.kind !== 'lazy' && exposure.isOpen(file)))
    return isOwn || statement.from
      ? undefined
      : doubted(suspect, 'this module may be there to pass it on', 'low');

  const effect = effectOf(project, file, statement, item);
  if (effect && soundsEffectful(item.name)) return doubted(suspect, effect, 'low');
  const doubt = effect ?? fileDoubt(project, file, statement, isOwn);
  if (doubt || !isSure(suspect)) return doubted(suspect, doubt);
  return doubted(suspect, exposure.mayTake(file, binding) ? 'another file may take it from here' : undefined);
}

function withRemovals(
  text: string,
  statement: ImportStatement,
  verdicts: (Suspect | undefined)[],
): Suspect[] {
  const going = new Set(verdicts.flatMap((suspect, index) => (suspect && isSure(suspect) ? index : [])));
  const lines = ownLines(text, statement);
  return verdicts.flatMap((suspect, index) => {
    if (!suspect || !going.has(index)) return suspect ?? [];
    if (going.size === verdicts.length)
      return lines && !statement.mustStay
        ? { ...suspect, lines: [lines] }
        : doubted(suspect, statement.mustStay ?? 'it shares a line');
    const edit = removeItem(text, statement.items, index, going);
    return edit ? { ...suspect, edits: [edit] } : doubted(suspect, 'a comment is in the way');
  });
}

export function unusedImports(
  project: PythonProject,
  exposure: Exposure,
  file: string,
  facts: PythonFacts,
): Suspect[] {
  return facts.imports.flatMap((statement) => {
    const verdicts = statement.items.map((item) => judge(project, exposure, file, statement, item));
    return verdicts.some(Boolean) ? withRemovals(project.text(file) ?? '', statement, verdicts) : [];
  });
}
