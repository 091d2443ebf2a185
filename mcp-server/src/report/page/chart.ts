import { number } from '../phrases.ts';
import type { Figure, Health } from '../report.ts';
import { html, type Markup } from './html.ts';

const SIDE = 1000;
/** Of a run's share of the width, what lies between it and the next. */
const GAP = 0.35;
const CURRENT_SHARE = 0.55;
const MOST_DOTS = 16;

interface Stretch {
  values: number[];
  from: number;
  to: number;
  isCurrent: boolean;
}

/** Earlier runs have only their two ends; this one has a point for each commit. */
function stretchesOf({ earlier, current }: Health, figure: Figure): Stretch[] {
  const start = current ? (earlier.length > 0 ? SIDE * (1 - CURRENT_SHARE) : 0) : SIDE;
  const share = start / (earlier.length - (current ? 0 : GAP));
  const stretches = earlier.map(({ before, after }, index) => ({
    values: [before[figure], after[figure]],
    from: index * share,
    to: (index + 1 - GAP) * share,
    isCurrent: false,
  }));
  if (!current) return stretches;
  const points = [current.before, ...current.steps.slice(0, -1), current.after];
  return [
    ...stretches,
    { values: points.map((each) => each[figure]), from: start, to: SIDE, isCurrent: true },
  ];
}

/** The drawing stretches to any width, so its labels are HTML and its dots are the round ends of lines. */
export function chart(health: Health, figure: Figure, label: string): Markup {
  const stretches = stretchesOf(health, figure);
  const all = stretches.flatMap(({ values }) => values);
  const [low, high] = [all.reduce((a, b) => Math.min(a, b)), all.reduce((a, b) => Math.max(a, b))];
  const heightOf = (value: number): number => (high === low ? 0.5 : (high - value) / (high - low)) * SIDE;
  const lines = stretches.map(({ values, from, to }) =>
    values.map((value, index) => {
      const x = from + ((to - from) * index) / (values.length - 1);
      return `${Math.round(x)} ${Math.round(heightOf(value))}`;
    }),
  );
  const between = lines.slice(1).map((points, index) => `M${lines[index]?.at(-1)}L${points[0]}`);
  const drawn = stretches.map(({ from, to, isCurrent }, index) => {
    const points = lines[index] ?? [];
    const dots = points.length <= MOST_DOTS ? points : [points[0], points.at(-1)];
    const path = `M${points.join('L')}`;
    return html`<g class="${isCurrent ? 'current' : 'earlier'}">
      ${isCurrent && low < high && html`<path class="area" d="${path}L${to} ${SIDE}H${from}Z"/>`}
      <path d="${path}"/><path class="dots" d="${dots.map((point) => `M${point}h0`)}"/>
    </g>`;
  });
  return html`<div class="chart">
    <div class="scale" aria-hidden="true"><span>${number(high)}</span>${low < high && html`<span>${number(low)}</span>`}</div>
    <svg viewBox="0 0 ${SIDE} ${SIDE}" preserveAspectRatio="none" role="img" aria-label="${label}">
      <path class="grid" d="M0 0H${SIDE}M0 ${SIDE}H${SIDE}"/><path class="between" d="${between.join('')}"/>${drawn}
    </svg>
  </div>`;
}
