import { within } from '../../system/files.ts';
import { count } from '../../system/wording.ts';
import { moment, number } from '../phrases.ts';
import type { Report } from '../report.ts';
import { type Content, html } from './html.ts';
import { facts, type Section } from './parts.ts';

const NOTES_SHOWN = 200;

function notes(title: string, lines: string[]): Content {
  if (lines.length === 0) return undefined;
  const rest = lines.length - NOTES_SHOWN;
  return html`<details class="notes"><summary>${title} (${number(lines.length)})</summary>
    <ul>${lines.slice(0, NOTES_SHOWN).map((line) => html`<li>${line}</li>`)}
    ${rest > 0 && html`<li>And ${number(rest)} more, in summary.json.</li>`}</ul>
  </details>`;
}

export function notesSection({ summary, madeAt }: Report): Section {
  const { counts, done, logs } = summary;
  const clean = summary.visits.filter(
    ({ outcome, task }) => !task && ['nothing-to-do', 'unchanged'].includes(outcome),
  );
  const body = [
    facts([
      ['Run', html`<code>${summary.run}</code>`],
      ['Ending', done?.message],
      [
        'Work',
        `${count(counts.attempts, 'attempt')} in ${count(counts.visits, 'visit')}, ${count(counts.targetsLeft, 'target')} left`,
      ],
      ['Validation', html`<code>${summary.validationCommand}</code>`],
      ['Logs', html`<code>${within(summary.repo, logs) ?? logs}</code>`],
      ['This page', moment(madeAt)],
    ]),
    notes('Notices', summary.notices),
    notes(
      'Skipped',
      summary.skipped.map(({ path, reason }) => `${path}: ${reason}`),
    ),
    notes(
      'Nothing to do',
      clean.map(({ target, why }) => (why ? `${target}: ${why}` : target)),
    ),
  ];
  return { id: 'run', title: 'The run', body };
}
