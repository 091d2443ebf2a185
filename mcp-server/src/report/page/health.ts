import { count } from '../../system/wording.ts';
import { FIGURE_NAMES, moment, number, signed } from '../phrases.ts';
import { FIGURES, type Figure, type Health, type Report, type RunHealth } from '../report.ts';
import { chart } from './chart.ts';
import { html, type Markup } from './html.ts';
import { type Section, tag } from './parts.ts';

function panel(health: Health, last: RunHealth, figure: Figure): Markup {
  const [before, after] = [last.before[figure], last.after[figure]];
  const name = FIGURE_NAMES[figure];
  const label = `${name}: ${number(before)} before ${health.current ? 'this' : 'the last'} run, ${number(after)} after.`;
  return html`<figure>
    <figcaption>
      <span class="quiet">${name}</span>
      <span class="figure"><span class="quiet">${number(before)} →</span> ${number(after)}
        ${tag(signed(after - before), after < before ? 'good' : after > before ? 'warn' : 'plain')}</span>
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
    ${current ? html`<span class="current">this run</span>` : 'This run has no figures.'}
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
