import { isTest } from '../../file-kinds.ts';
import { escaped } from '../shared/mentions.ts';
import type { Imported, ImportStatement } from './facts.ts';
import { moduleOf, type PythonProject, packagesLoaded } from './link.ts';
import { isPureStandard } from './standard-library.ts';

const SOUNDS_EFFECTFUL: RegExp =
  /(^|[._])(enable|register|signals|receivers|plugins?|patch(es)?|monkey|hooks|handlers|admin|models|tasks|routes|views|backends?|setup|init|bootstrap|install|compat|mplot3d)($|[._])|Plugin|Axes3D/;
const COLLECTED: RegExp = /^(test|pytest|set_?up|tear_?down|load_tests)|Test/i;
const LOADS: string = 'loading the module may have an effect';
const LEANED_ON: string = 'another file may rely on its being loaded';

export function soundsEffectful(name: string): boolean {
  return SOUNDS_EFFECTFUL.test(name);
}

function isStandard(project: PythonProject, file: string, module: string): boolean {
  const [top = ''] = module.split('.');
  // Run as a script, even a file in a package sees its neighbours first.
  return isPureStandard(module) && !project.resolve(file, top) && !project.resolve(file, `.${top}`);
}

function isInert(project: PythonProject, file: string, seen: Set<string>): boolean {
  const facts = project.facts.get(file);
  // In a cycle, the order of loading decides whether it works at all.
  if (!facts?.inert || project.partial.has(file) || seen.has(file)) return false;
  const trail = new Set([...seen, file]);
  return facts.imports.every((statement) => {
    const { topLevel, from, items } = statement;
    if (!topLevel || isStandard(project, file, from ?? '')) return true;
    if (!from && items.every(({ name }) => isStandard(project, file, name))) return true;
    return (
      trail.size < 4 &&
      items.length > 0 &&
      items.every((item) => loadsNothing(project, file, statement, item, trail))
    );
  });
}

function loadsNothing(
  project: PythonProject,
  file: string,
  statement: ImportStatement,
  item: Imported,
  seen: Set<string>,
): boolean {
  const target =
    project.resolve(file, moduleOf(statement, item.name)) ??
    (statement.from && project.resolve(file, statement.from));
  if (!target) return false;
  return [target, ...packagesLoaded(project, file, target)].every((path) => isInert(project, path, seen));
}

/** Loading `a.b` anywhere lets every file that imports only `a` use `a.b`. */
function isLeanedOn(project: PythonProject, module: string): boolean {
  const tail = module.split('.').slice(-2).join('.');
  if (!/\w\.\w/.test(tail) || module === 'os.path') return false;
  const used = new RegExp(`^(?![ \\t]*(from|import) ).*\\b${escaped(tail)}\\b`, 'm');
  const imported = new RegExp(`^(from|import) [\\w.]*\\b${escaped(tail)}\\b`, 'm');
  return project.filesMentioning(tail.split('.')[1] ?? '').some((path) => {
    const text = /\.py$/.test(path) ? (project.text(path) ?? '') : '';
    return text.includes(tail) && used.test(text) && !imported.test(text);
  });
}

/** Whether the statement's module is loaded by then in any case. */
function isLoadedAnyway(project: PythonProject, file: string, statement: ImportStatement): boolean {
  const earlier =
    project.facts.get(file)?.imports.filter(({ topLevel, start }) => topLevel && start < statement.start) ??
    [];
  return [statement, ...earlier].some(
    ({ from, items }) => from && from === statement.from && items.some(({ unused }) => !unused),
  );
}

/** A test runner collects what a test file imports: tests, hooks and fixtures that apply themselves. */
function mayBeCollected(project: PythonProject, name: string, owner: string | undefined): boolean {
  if (COLLECTED.test(name) || !owner) return true;
  return (
    /\bfixture\b|TestCase|\bdef test/.test(project.text(owner) ?? '') ||
    (isTest(owner) && /^[A-Z]/.test(name))
  );
}

function mayBeSubmodule(statement: ImportStatement, item: Imported): boolean {
  const amongModules = statement.items.some(
    ({ name, attributes, whole }) =>
      attributes.length > 0 && !whole && /^[a-z]/.test(name) === /^[a-z]/.test(item.name),
  );
  return amongModules || soundsEffectful(item.name);
}

/** Whether an item is surely no module. `owner` is the project's file that it is taken from, if any. */
function isPlainName(
  project: PythonProject,
  statement: ImportStatement,
  item: Imported,
  owner?: string,
): boolean {
  if (!owner) return !statement.from?.startsWith('.') && !mayBeSubmodule(statement, item);
  return (
    !owner.includes('__init__') ||
    project.filesMentioning(item.name).includes(owner) ||
    /^[A-Z]/.test(item.name)
  );
}

/** Why the program might behave differently without an import whose name nothing uses. */
export function effectOf(
  project: PythonProject,
  file: string,
  statement: ImportStatement,
  item: Imported,
): string | undefined {
  if (statement.kind === 'type') return undefined;
  const { from } = statement;
  const module = moduleOf(statement, item.name);
  if (isStandard(project, file, module)) return isLeanedOn(project, module) ? LEANED_ON : undefined;
  if (from && isStandard(project, file, from))
    return !isLoadedAnyway(project, file, statement) && isLeanedOn(project, from) ? LEANED_ON : undefined;
  if (statement.kind === 'lazy') return 'it may test that the import works';
  return effectOfLoading(project, file, statement, item);
}

/** For an import from outside the standard library, which runs as its file is loaded. */
function effectOfLoading(
  project: PythonProject,
  file: string,
  statement: ImportStatement,
  item: Imported,
): string | undefined {
  const { from } = statement;
  const submodule = project.resolve(file, moduleOf(statement, item.name));
  const owner = from && project.resolve(file, from);
  if (!submodule && from && isTest(file) && mayBeCollected(project, item.name, owner))
    return 'the test runner may collect it';
  if (owner && /^def __getattr__/m.test(project.text(owner) ?? '')) return LOADS;
  if (!submodule && isLoadedAnyway(project, file, statement))
    return isPlainName(project, statement, item, owner)
      ? undefined
      : 'it may be a module that is loaded for its effect';
  if (!loadsNothing(project, file, statement, item, new Set([file]))) return LOADS;
  const loaded = (submodule ?? owner ?? '').replace(/(\/__init__)?\.pyi?$/, '').replaceAll('/', '.');
  return isLeanedOn(project, loaded) ? LEANED_ON : undefined;
}
