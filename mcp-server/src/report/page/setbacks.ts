import { fateOf, number, spending } from '../phrases.ts';
import type { RejectedAttempt, Report, Setback } from '../report.ts';
import { diffView } from './diff.ts';
import { type Content, html, type Markup } from './html.ts';
import { command, facts, problemsInFull, row, rows, type Section, type Tone, tag } from './parts.ts';

const CAUSES_FROM = 5;
const TONES: Partial<Record<Setback['outcome'], Tone>> = {
  committed: 'good',
  answered: 'good',
  failed: 'bad',
  held: 'warn',
};

function attemptInFull({ number: attempt, problems, diff }: RejectedAttempt): Content {
  return [
    facts([[`Attempt ${attempt ?? ''}`, problemsInFull(problems)]]),
    diffView(diff, `attempts/${attempt}/change.diff in the logs`),
  ];
}

function setbackRow(setback: Setback): Markup {
  const { target, outcome, attempts, why, snapshot, usage } = setback;
  return row({
    title: target,
    text: attempts.at(-1)?.problems[0]?.message ?? why,
    marks: tag(fateOf(setback), TONES[outcome]),
    body: [
      attempts.map(attemptInFull),
      facts([
        ['The agent said', why],
        ['Cost', spending(usage).join(', ')],
        ['Bring it back', snapshot && command(`ratchet restore ${snapshot}`)],
      ]),
    ],
  });
}

/** How many attempts had each kind of problem, where there are too many to see that at a glance. */
function causes(setbacks: Setback[]): Content {
  if (setbacks.length < CAUSES_FROM) return undefined;
  const counts = new Map<string, number>();
  for (const { problems } of setbacks.flatMap(({ attempts }) => attempts))
    for (const code of new Set(problems.map((problem) => problem.code)))
      counts.set(code, (counts.get(code) ?? 0) + 1);
  const commonestFirst = [...counts].sort((a, b) => b[1] - a[1]);
  return html`<p class="commands">${commonestFirst.map(([code, times]) => tag(`${code} × ${number(times)}`))}</p>`;
}

export function setbacksSection({ setbacks }: Report): Section | undefined {
  if (setbacks.length === 0) return undefined;
  const body = [causes(setbacks), rows(setbacks.map(setbackRow))];
  return { id: 'rejected', title: 'Rejected', count: setbacks.length, body };
}
