import { posix } from 'node:path';
import type { TextEdit } from '../../../../system/text-edits.ts';
import type { ChangedFile } from '../../../proposal.ts';
import { dialectOf } from '../dialects/dialects.ts';
import { moduleAt } from '../dialects/javascript.ts';
import { descendants, type Source, type Syntax } from '../reading/syntax.ts';
import { isAmong } from './code-change.ts';
import type { Comparison } from './comparison.ts';
import { UNCLEAR } from './distance.ts';
import { lostItsSubject } from './findings.ts';

/** What old tests need in order to run on the new code. */
export interface Replacements {
  names: Map<string, string>;
  modules: Map<string, string>;
  /** Test files for which that is not enough, as when a signature changed. */
  cannotRun: Set<string>;
}

/** Whether an old import names something that has left, and that no replacement covers. */
function importsWhatLeft(
  source: Source,
  { code }: Comparison,
  { names, modules }: Replacements,
  files: ChangedFile[],
): boolean {
  const kept = files.find(({ path }) => path === source.path)?.newText ?? '';
  return descendants(source.root).some((node) => {
    const imported = dialectOf(source.path)?.imports(node, source.path);
    if (!imported || kept.includes(node.text)) return false;
    if (imported.length === 0)
      return code.left.size > 0 && !node.text.match(/\w+/g)?.some((word) => names.has(word));
    return imported.some(
      ({ module, name = '' }) =>
        !modules.has(module) &&
        !names.has(name) &&
        (code.left.has(name) || (isAmong(code.removed, module) && !/test|spec/.test(module))),
    );
  });
}

export function replacementsIn(comparison: Comparison, files: ChangedFile[]): Replacements {
  const found: Replacements = { names: new Map(), modules: new Map(), cannotRun: new Set() };
  for (const fate of comparison.fates) {
    const { path } = fate.old.owner.source;
    for (const [kind, from = '', to = ''] of fate.followed) {
      const known = kind === 'name' ? found.names : found.modules;
      if (kind && (known.get(from) ?? to) === to) known.set(from, to);
      else found.cannotRun.add(path);
    }
  }
  const renamed = new Map([...found.names, ...found.modules]);
  for (const fate of comparison.fates)
    if ((!fate.now || fate.level === UNCLEAR) && lostItsSubject(fate, comparison, renamed))
      found.cannotRun.add(fate.old.owner.source.path);
  for (const { source, parent } of comparison.before.cases)
    if (!parent && importsWhatLeft(source, comparison, found, files)) found.cannotRun.add(source.path);
  return found;
}

function respelled(
  node: Syntax,
  { path, grammar }: Source,
  { names, modules }: Replacements,
): string | undefined {
  if (/identifier(_pattern)?$/.test(node.type) && node.children.length === 0) return names.get(node.text);
  if (
    grammar === 'python' &&
    /^(dotted_name|relative_import)$/.test(node.type) &&
    node.parent?.type !== 'relative_import'
  ) {
    const [imported] = dialectOf(path)?.imports(node.parent as Syntax, path) ?? [];
    return modules.get(node.field === 'module_name' ? (imported?.module ?? '') : node.text);
  }
  const moved = node.type === 'string_fragment' ? modules.get(moduleAt(node.text, path)) : undefined;
  if (!moved?.startsWith('.')) return moved;
  const ending = /(\/index)?\.[cm]?[jt]sx?$/.exec(node.text)?.[0] ?? '';
  return `./${posix.relative(posix.dirname(path), moved)}`.replace(/^\.\/(?=\.\.)/, '') + ending;
}

/** The edits that make an old test file use the code's new names and places. */
export function following(source: Source, replacements: Replacements): TextEdit[] {
  let done = 0;
  return descendants(source.root).flatMap((node) => {
    const text = node.start >= done ? respelled(node, source, replacements) : undefined;
    if (text === undefined) return [];
    done = node.end;
    return [{ start: node.start, end: node.end, text }];
  });
}
