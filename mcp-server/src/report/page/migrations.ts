import { count, shortId } from '../../system/wording.ts';
import { progressOf } from '../phrases.ts';
import type { MigrationProgress, Report, ReportedCommit } from '../report.ts';
import { type Content, html, type Markup } from './html.ts';
import { rows, type Section, tag } from './parts.ts';

function migration(each: MigrationProgress): Markup {
  const { name, status, phasesDone, phaseCount, standing, error } = each;
  const waits = standing === 'awaiting-person' && !error;
  const tone = error ? 'bad' : waits ? 'warn' : status === 'done' ? 'good' : 'plain';
  return html`<div class="line">
    <span class="what"><b>${name}</b> <span>${progressOf(each)}</span></span>
    <span class="marks">
      ${tag(waits ? 'waits for you' : status, tone)}
      ${phaseCount > 0 && html`<progress value="${phasesDone}" max="${phaseCount}" aria-label="Phases done"></progress>`}
    </span>
  </div>`;
}

function bookkeepingList(commits: ReportedCommit[]): Content {
  if (commits.length === 0) return undefined;
  return html`<details class="notes"><summary>${count(commits.length, 'commit')} of plans and progress</summary>
    <ul>${commits.map(({ commit, subject }) => html`<li><code>${shortId(commit)}</code> ${subject}</li>`)}</ul>
  </details>`;
}

export function migrationsSection({ migrations, bookkeeping }: Report): Section | undefined {
  if (migrations.length + bookkeeping.length === 0) return undefined;
  const body = [migrations.length > 0 && rows(migrations.map(migration)), bookkeepingList(bookkeeping)];
  return { id: 'migrations', title: 'Migrations', count: migrations.length || undefined, body };
}
