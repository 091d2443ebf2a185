import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { statOf } from '../../../../system/files.ts';
import { howItEnded, runProcess, succeeded } from '../../../../system/run-process.ts';
import type { Bench } from '../../bench.ts';
import { PACKAGE } from './program.ts';

const LIMIT_SECONDS = 180;
const MOST_STARTS = 3;
const START: string = `import sys; sys.path[0:0] = [sys.argv.pop(1)]; sys.path[:] = filter(None, sys.path); from ${PACKAGE}.main import main; main()`;

const inputs = z.number();
const witness = z.object({
  file: z.string(),
  line: z.number(),
  call: z.string(),
  before: z.string(),
  after: z.string(),
});
const agreement = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('agreed'), inputs }),
  z.object({ kind: z.literal('partly'), inputs, gaps: z.array(z.string()) }),
  z.object({ kind: z.literal('unseen'), inputs }),
  z.object({ kind: z.literal('doubtful'), witness }),
  z.object({ kind: z.literal('cannot'), why: z.string() }),
]);
const answerSchema = z.union([
  z.object({ witness }),
  z.object({ agreements: z.array(agreement) }),
  z.object({ cannot: z.string() }),
]);
export type Answer = z.infer<typeof answerSchema>;

export function textIn(folder: string, name: string): string | undefined {
  return statOf(join(folder, name)) && readFileSync(join(folder, name), 'utf8');
}

/** An input can crash the interpreter or hang in native code. The search is seeded, so it can start again without that one. */
export async function runChild(bench: Bench, folder: string, interpreter: string): Promise<Answer> {
  const log = join(bench.logFolder, 'python-comparison.log');
  const leftOut: string[] = [];
  for (;;) {
    const result = await runProcess({
      command: [interpreter, '-B', '-c', START, folder, ...leftOut],
      cwd: bench.folder,
      log,
      // Without a prefix, libraries load from the bytecode that they came with.
      variables: { ...bench.variables, PYTHONHASHSEED: '0', PYTHONPYCACHEPREFIX: undefined },
      totalSeconds: LIMIT_SECONDS,
      signal: bench.signal,
    });
    if (succeeded(result) && result.stdout) return answerSchema.parse(JSON.parse(result.stdout));
    const inHand = textIn(folder, 'progress')?.trim();
    if (result.limit || result.exitCode !== null || !inHand || leftOut.push(inHand) === MOST_STARTS)
      return { cannot: `the comparison ${howItEnded(result)}; see ${log}` };
  }
}
