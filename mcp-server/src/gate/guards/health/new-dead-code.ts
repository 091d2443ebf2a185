import type { DeadCode, DeadKind } from '../../../analysis/modules/module-system.ts';
import { linkModules } from '../../../analysis/reading/link.ts';
import type { Problem } from '../../problem.ts';
import type { Proposal } from '../../proposal.ts';
import { type Reading, type Readings, sourcesOf, touchedShare } from './readings.ts';

const WORDING: Partial<Record<DeadKind, string>> = {
  'unused-function': 'a function that nothing calls',
  'unused-import': 'an import that nothing uses',
  'unreachable-code': 'code that can never run',
  'constant-condition': 'a condition that never changes',
  'commented-out-code': 'code in a comment',
};
const FEWEST_COMMENTED_LINES = 3;

/** What would be dead if these files were the whole project. */
function deadAmong(side: Map<string, Reading>): DeadCode[] {
  const project = {
    files: new Set(side.keys()),
    sources: sourcesOf(side),
    text: (path: string): string | undefined => side.get(path)?.text,
    filesMentioning: (word: string): string[] =>
      [...side].filter(([, { text }]) => text.includes(word)).map(([path]) => path),
  };
  const facts = new Map(
    [...side].flatMap(([path, { moduleFacts }]) => (moduleFacts ? [[path, moduleFacts] as const] : [])),
  );
  return linkModules(project, facts).deadCode();
}

/** Only the whole project can tell that a name is unused. The rest shows in the file. */
async function isSure({ after }: Proposal, dead: DeadCode): Promise<boolean> {
  if (dead.kind === 'commented-out-code') return dead.endLine - dead.line + 1 >= FEWEST_COMMENTED_LINES;
  if (!dead.kind.startsWith('unused')) return dead.confidence !== 'low';
  return (await after.codebase())
    .deadCode((file) => file === dead.file)
    .some(({ line, kind, confidence }) => confidence === 'high' && line === dead.line && kind === dead.kind);
}

/** Dead code that the change wrote. What it only orphans is left for the next cleanup. */
export async function deadCodeProblems(proposal: Proposal, { before, after }: Readings): Promise<Problem[]> {
  const [was, is] = [deadAmong(before), deadAmong(after)];
  const grew = (kind: DeadKind): boolean =>
    is.filter((dead) => dead.kind === kind).length > was.filter((dead) => dead.kind === kind).length;
  const isOld = ({ name }: DeadCode): boolean =>
    name !== undefined && [...before.values()].some(({ text }) => text.split(/[^\w$#]+/).includes(name));
  const problems: Problem[] = [];
  for (const dead of is) {
    const { file, line, kind } = dead;
    const isWritten = touchedShare(after.get(file), { line, endLine: line }) > 0 && !isOld(dead);
    if (!WORDING[kind] || !grew(kind) || !isWritten || !(await isSure(proposal, dead))) continue;
    problems.push({
      code: 'dead-code-added',
      file,
      line,
      message: `${file}:${line} adds ${WORDING[kind]}${dead.name ? `: ${dead.name}` : ''}.`,
      mend: kind === 'constant-condition' ? 'Keep only the branch that runs.' : 'Remove it.',
    });
  }
  return problems;
}
