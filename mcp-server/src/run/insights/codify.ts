import { join } from 'node:path';
import { checkoutStatePath } from '../../git/repository.ts';
import { RatchetError } from '../../system/errors.ts';
import { realPathOf, statOf, typedPath, within } from '../../system/files.ts';
import { withLock } from '../../system/lock.ts';
import { writeAtomically } from '../../system/stored.ts';
import { readBytes, readText } from '../../system/text.ts';
import { clip, oneLine } from '../../system/wording.ts';
import { alreadySaid, entryOf, type Insight, whyUnfit } from '../../taste/insights/insight.ts';
import { withEntries } from '../../taste/insights/merge.ts';
import type { Caller } from '../caller.ts';
import { currentRun } from '../owner.ts';
import { type Lesson, lessonsOf } from './events.ts';

const SECTION = 'Codified Insights';
const DEFAULT_MAX = 5;
const INSTRUCTIONS: string[] = ['CLAUDE.md', 'AGENTS.md'];

export interface CodifyRequest {
  insights?: Insight[];
  run?: string;
  target?: string;
  section?: string;
  max?: number;
  dryRun?: boolean;
}

interface Sifted {
  added: string[];
  skipped: { text: string; reason: string }[];
}

export interface Codified extends Partial<Sifted> {
  run: string;
  target: string;
  events?: Lesson[];
  written?: boolean;
}

/** A `CLAUDE.md` that imports `AGENTS.md` keeps its instructions there. */
function usualTarget(root: string): string {
  const [claude, agents] = INSTRUCTIONS.map((name) => readText(join(root, name)));
  return agents !== undefined && (claude === undefined || /@(\.\/)?AGENTS\.md/.test(claude))
    ? 'AGENTS.md'
    : 'CLAUDE.md';
}

function targetOf(root: string, typed: string = usualTarget(root)): string {
  const path = typedPath(root, typed);
  const real = path && statOf(join(root, path)) ? realPathOf(join(root, path)) : join(root, path ?? '..');
  const inner = real && within(root, real);
  if (path && inner && /\.(md|markdown|mdc)$/i.test(path) && !/(^|\/)\.git\//i.test(inner)) return path;
  throw new RatchetError(
    'bad-target',
    `${oneLine(typed)} is no Markdown file inside this repository.`,
    'Name CLAUDE.md, AGENTS.md or another such file as the target.',
  );
}

function sift(request: CodifyRequest, run: string, events: Lesson[], known: string[]): Sifted {
  const { insights = [], max = DEFAULT_MAX } = request;
  const sifted: Sifted = { added: [], skipped: [] };
  for (const insight of insights) {
    const cited = insight.events.map((n) => events.find((event) => event.n === n));
    const same = alreadySaid(insight.text, [...known, ...sifted.added]);
    const reason =
      whyUnfit(insight) ??
      (cited.length === 0 || cited.includes(undefined)
        ? `It must cite events that run ${run} lists.`
        : undefined) ??
      (same && `It is there already: ${clip(oneLine(same), 200)}`) ??
      (sifted.added.length >= max ? `It is past the most that one call adds, ${max}.` : undefined);
    const evidence = `run ${run}, ${cited.length > 1 ? 'events' : 'event'} ${insight.events.join(', ')}`;
    if (reason) sifted.skipped.push({ text: insight.text, reason });
    else sifted.added.push(entryOf(insight, evidence));
  }
  return sifted;
}

/** Turns what a run taught into entries of an agent's instructions. */
export async function codify(caller: Caller, request: CodifyRequest): Promise<Codified> {
  const { repo } = caller;
  const { run, events } = lessonsOf(caller, request.run);
  const target = targetOf(repo.root, request.target);
  if (!request.insights) return { run, target, events };
  if (!request.dryRun && currentRun(caller)?.run.state.attempt)
    throw new RatchetError('attempt-open', 'An attempt is open in this checkout.', 'Finish the run first.');
  return withLock(checkoutStatePath(repo, 'insights-lock'), async () => {
    const known = [...new Set([target, ...INSTRUCTIONS])].flatMap((name) =>
      (readText(join(repo.root, name)) ?? '').split(/\n(?=\s*([-*+#]|\d+[.)]|\n))|(?<=[.!?])\s/),
    );
    const sifted = sift(request, run, events, known.filter(Boolean));
    const written = !request.dryRun && sifted.added.length > 0;
    const [path, section] = [join(repo.root, target), oneLine(request.section ?? SECTION)];
    if (written)
      writeAtomically(path, withEntries(readBytes(path) ?? Buffer.alloc(0), section, sifted.added));
    return { run, target, written, ...sifted };
  });
}
