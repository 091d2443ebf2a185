import { count } from '../../system/wording.ts';
import { duration, moment, number, spending, tally } from '../phrases.ts';
import type { Report } from '../report.ts';
import { type Content, html, type Markup } from './html.ts';
import type { Section } from './parts.ts';

function when({ summary: { startedAt, endedAt, done, counts } }: Report): string {
  if (!done || !endedAt) return `Started ${moment(startedAt)}, and still open.`;
  const took = duration((Date.parse(endedAt) - Date.parse(startedAt)) / 1000);
  const left = counts.targetsLeft > 0 ? ` ${count(counts.targetsLeft, 'target')} left.` : '';
  return `${moment(startedAt)}, for ${took}. ${done.message.split('\n')[0]}${left}`;
}

/** Visits that made no commit are paid for too, so a commit's share is of the whole. */
function cost({ summary: { usage }, commits }: Report): Content {
  const [total, ...others] = spending(usage);
  if (!total) return undefined;
  const each = commits.length > 0 ? [`${spending(usage, commits.length)[0]} a commit`] : [];
  return html`<p class="cost"><b>${total}</b> <span class="quiet">${[...others, ...each].join(' · ')}</span></p>`;
}

export function header(report: Report, sections: Section[]): Markup {
  const needs = sections.find(({ id }) => id === 'needs')?.count ?? 0;
  const verdict =
    needs > 0
      ? html`<em>${count(needs, 'thing')} ${needs === 1 ? 'needs' : 'need'} you.</em>`
      : html`<span class="quiet">Nothing needs you.</span>`;
  const link = ({ id, title, count: amount }: Section): Markup =>
    html`<a href="#${id}">${title}${amount !== undefined && html` <span>${number(amount)}</span>`}</a>`;
  return html`<header>
    <p class="brand"><b>Ratchet</b> <span>${report.project}</span> <code>${report.summary.branch}</code></p>
    <h1>${tally(report)}. ${verdict}</h1>
    <p class="quiet">${when(report)}</p>
    ${cost(report)}
    <nav aria-label="Sections">${sections.map(link)}</nav>
  </header>`;
}
