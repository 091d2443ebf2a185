import { count } from '../../system/wording.ts';
import { FIGURE_NAMES, moment, number, signed } from '../phrases.ts';
import { FIGURES, type Figure, type Health, type Report, type RunHealth } from '../report.ts';
import { chart } from './chart.ts';
import { html, type Markup } from './html.ts';
import { type Section, tag } from './parts.ts';

function change({ before, after }: RunHealth, figure: Figure): Markup {
  const by = after[figure] - before[figure];
  return html`<span class="quiet">${number(before[figure])} →</span> ${number(after[figure])}
    ${tag(signed(by), by < 0 ? 'good' : by > 0 ? 'warn' : 'plain')}`;
}

function panel(health: Health, last: RunHealth, figure: Figure): Markup {
  const [before, after] = [number(last.before[figure]), number(last.after[figure])];
  const name = FIGURE_NAMES[figure];
  const label = `${name}: ${before} before ${health.current ? 'this' : 'the last'} run, ${after} after.`;
  return html`<figure>
    <figcaption>
      <span class="quiet">${name}${!health.current && ', when last measured'}</span>
      <span class="figure">${health.current ? change(last, figure) : after}</span>
    </figcaption>
    ${chart(health, figure, label)}
  </figure>`;
}

function table(runs: RunHealth[]): Markup {
  const line = ({ startedAt, before, after, steps }: RunHealth): Markup =>
    html`<tr><th scope="row">${moment(startedAt)}, ${count(steps.length, 'commit')}</th>
      ${FIGURES.map((figure) => html`<td>${number(before[figure])} → ${number(after[figure])}</td>`)}</tr>`;
  return html`<table>
    <tr><th scope="col">Run</th>${FIGURES.map((figure) => html`<th scope="col">${FIGURE_NAMES[figure]}</th>`)}</tr>
    ${runs.map(line)}
  </table>`;
}

function legend({ current, earlier }: Health): Markup {
  return html`<span class="legend">
    ${current && html`<span class="current">this run</span>`}
    ${earlier.length > 0 && html`<span class="earlier">${count(earlier.length, 'earlier run')}</span> <span class="between">other work</span>`}
  </span>`;
}

export function healthSection({ health }: Report): Section | undefined {
  const runs = [...health.earlier, ...(health.current ? [health.current] : [])];
  const last = runs.at(-1);
  if (!last) return undefined;
  const body = html`<div class="card">
    <div class="panels">${FIGURES.map((figure) => panel(health, last, figure))}</div>
    <details class="more"><summary><span>As a table</span>${legend(health)}</summary>
      ${table(runs)}
      <p class="quiet">Measured from git, over the project's own code without its tests. Lower is simpler.</p>
    </details>
  </div>`;
  return { id: 'health', title: 'Health', body };
}
