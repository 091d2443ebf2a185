import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isTest } from '../../../../analysis/file-kinds.ts';
import { type ChangedFunction, TOP_LEVEL, type Version } from '../../changed-code.ts';
import type { Agreement, CompareRequest, Comparer, Comparison } from '../comparer.ts';
import { oddValues } from '../odd-values.ts';
import { runChild, textIn } from './child.ts';
import { writeProgram } from './program.ts';
import { watched } from './watch.ts';

/** As `shared/plan.py` reads it. */
async function planOf(
  { bench, proposal, changes }: CompareRequest,
  targets: ChangedFunction[],
): Promise<object> {
  const lines = (version?: Version): number[] | undefined => version && [version.line, version.endLine];
  // The old side needs every old module, those whose change is inert too. The tests are the new ones on both.
  const modules = [...proposal.files.filter(({ path }) => path.endsWith('.py') && !isTest(path)), ...changes];
  return {
    root: bench.folder,
    texts: Object.fromEntries(
      modules.map(({ path, oldText, newText }) => [path, { before: oldText, after: newText }]),
    ),
    targets: targets.map(({ file, name, before, after }) => ({
      path: file,
      name,
      topLevel: name === TOP_LEVEL,
      lines: { before: lines(before), after: lines(after) },
    })),
    oddValues: await oddValues(),
  };
}

async function compare(request: CompareRequest): Promise<Comparison> {
  const { bench, changes } = request;
  const targets = changes.flatMap(({ functions }) => functions);
  const forAll = (agreement: Agreement): Comparison => ({
    agreements: new Map(targets.map((target) => [target, agreement])),
  });
  if (targets.length === 0) return { agreements: new Map() };

  const folder = mkdtempSync(join(bench.scratch, 'python-'));
  writeProgram(folder);
  writeFileSync(join(folder, 'plan.json'), JSON.stringify(await planOf(request, targets)));
  const files = new Map<string, string>();
  for (const { path, newText, functions } of changes)
    if (newText !== undefined && functions.length > 0) files.set(path, await watched(path, newText, folder));
  if (files.size === 0)
    return forAll({ kind: 'cannot', why: 'its file is gone, so no call to it can be watched' });
  const run = await bench.withFiles(files, () => bench.runTests({ PYTHONHASHSEED: '0' }));

  const interpreter = textIn(folder, 'interpreter.json');
  const unwatched: Agreement = {
    kind: 'cannot',
    why: `the tests do not pass while they are watched; see ${run.log}`,
  };
  if (!interpreter) return forAll(run.result === 'passed' ? { kind: 'unseen', inputs: 0 } : unwatched);
  const answer = await runChild(bench, folder, JSON.parse(interpreter));
  if ('witness' in answer) return answer;
  if ('cannot' in answer) return forAll({ kind: 'cannot', why: answer.cannot });
  // Tests that were cut short may have been about to run it.
  const trusted = (agreement: Agreement = unwatched): Agreement =>
    agreement.kind === 'unseen' && run.result !== 'passed' ? unwatched : agreement;
  return { agreements: new Map(targets.map((target, at) => [target, trusted(answer.agreements[at])])) };
}

export const pythonComparer: Comparer = { grammars: ['python'], compare };
