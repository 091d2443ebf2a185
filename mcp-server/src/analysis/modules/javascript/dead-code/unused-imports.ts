import type { TextEdit } from '../../../../system/text-edits.ts';
import type { DeadCode } from '../../module-system.ts';
import { removeItem } from '../../shared/removals.ts';
import {
  bindingsOf,
  type Clause,
  type Doubt,
  type Facts,
  type ImportStatement,
  medium,
  type Part,
} from '../facts.ts';
import { folderOf, isTypeScript } from '../resolving/paths.ts';
import type { Inquiry } from './inquiry.ts';
import { removeStatements } from './statement-removal.ts';

/** Each unused binding, with the doubt about it, if there is one. */
type Verdicts = Map<Part, Doubt | undefined>;

const goes = (verdicts: Verdicts, part: Part): boolean =>
  bindingsOf(part).every((binding) => verdicts.has(binding) && !verdicts.get(binding));

function doubtAll(verdicts: Verdicts, parts: Part[], doubt: Doubt): void {
  for (const binding of parts.flatMap(bindingsOf))
    if (verdicts.has(binding)) verdicts.set(binding, verdicts.get(binding) ?? doubt);
}

function loadingDoubt(
  { graph, isPure }: Inquiry,
  file: string,
  { specifier = '', typeOnly }: Clause,
): Doubt | undefined {
  if (!typeOnly)
    return isPure(file, specifier) ? undefined : medium(`loading ${specifier} may have an effect`);
  const target = graph.project.facts.get(graph.resolve(file, specifier) ?? '');
  return target?.augments ? medium(`${specifier} adds to other types`) : undefined;
}

function judgeClause(inquiry: Inquiry, file: string, facts: Facts, clause: Clause, verdicts: Verdicts): void {
  const { reach } = inquiry;
  for (const part of bindingsOf(clause))
    if (part.unused && part.name && !reach.isJsxFactory(file, facts, part.name))
      verdicts.set(
        part,
        part.doubt ?? reach.fileDoubt(file) ?? reach.nameDoubt(file, facts, part.name, false),
      );
  const doubt = goes(verdicts, clause) && loadingDoubt(inquiry, file, clause);
  if (doubt) doubtAll(verdicts, [clause], doubt);
}

function judge(inquiry: Inquiry, file: string, facts: Facts): Verdicts {
  const verdicts: Verdicts = new Map();
  for (const { clauses, hazard } of facts.importStatements) {
    for (const clause of clauses) judgeClause(inquiry, file, facts, clause, verdicts);
    if (hazard && clauses.every((clause) => goes(verdicts, clause))) doubtAll(verdicts, clauses, hazard);
  }
  return verdicts;
}

function isModuleAnyway({ graph }: Inquiry, file: string): boolean {
  if (/\.m[jt]s$/.test(file)) return true;
  if (isTypeScript(file)) return graph.layout.settingsIn(folderOf(file))?.options.moduleDetection === 'force';
  return graph.layout.manifests.nearest(folderOf(file))?.fields.type === 'module';
}

/** Removes some of a list, and some of the lists inside it. `undefined` stands for what a comment is in the way of. */
function listEdits(text: string, verdicts: Verdicts, parts: Part[]): (TextEdit | undefined)[] {
  const going = new Set(parts.flatMap((part, index) => (goes(verdicts, part) ? index : [])));
  return parts.flatMap((part, index) =>
    going.has(index) ? [removeItem(text, parts, index, going)] : listEdits(text, verdicts, part.parts ?? []),
  );
}

function removalsOf(
  inquiry: Inquiry,
  file: string,
  facts: Facts,
  verdicts: Verdicts,
): Map<ImportStatement, TextEdit[]> {
  const removals = new Map<ImportStatement, TextEdit[]>();
  if ([...verdicts.values()].every(Boolean)) return removals;
  const text = inquiry.graph.project.text(file) ?? '';
  const whole = facts.importStatements.filter(({ clauses }) =>
    clauses.every((clause) => goes(verdicts, clause)),
  );
  const esm = whole.filter(({ isEsm }) => isEsm);
  const last = esm.length === facts.esmStatements && !isModuleAnyway(inquiry, file) ? esm.at(-1) : undefined;
  if (last) doubtAll(verdicts, last.clauses, medium('it is all that makes this file a module'));

  const wholeEdits = removeStatements(
    text,
    whole.filter((statement) => statement !== last),
  );
  for (const statement of facts.importStatements) {
    const edit = wholeEdits.get(statement);
    const edits = edit ? [edit] : listEdits(text, verdicts, statement.clauses);
    if (edits.every((each) => each !== undefined)) removals.set(statement, edits);
    else doubtAll(verdicts, statement.clauses, medium('a comment is in the way of removing it'));
  }
  return removals;
}

export function unusedImports(inquiry: Inquiry, file: string, facts: Facts): DeadCode[] {
  if (facts.importStatements.length === 0) return [];
  const verdicts = judge(inquiry, file, facts);
  const removals = removalsOf(inquiry, file, facts, verdicts);
  return facts.importStatements.flatMap((statement) =>
    statement.clauses
      .flatMap(bindingsOf)
      .filter((part) => verdicts.has(part))
      .map((part): DeadCode => {
        const [doubt, line] = [verdicts.get(part), part.line ?? 1];
        const found = { kind: 'unused-import', file, line, endLine: line, name: part.name } as const;
        if (doubt)
          return { ...found, confidence: doubt.confidence, reason: `nothing uses it, but ${doubt.reason}` };
        return { ...found, confidence: 'high', reason: 'nothing uses it', removal: removals.get(statement) };
      }),
  );
}
