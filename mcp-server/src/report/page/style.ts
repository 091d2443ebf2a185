const THEME = `
:root {
  color-scheme: light dark;
  --page: #f7f6f2; --card: #fff; --sunk: #f1f0eb; --rule: #e1dfd7; --ink: #1d201f; --quiet: #5d6360;
  --good: #0b6b4f; --good-wash: #e1f3ea; --warn: #8a4d00; --warn-wash: #fdefd3; --bad: #ab2a22; --bad-wash: #fce9e6;
  --earlier: #858b88; --focus: #1f5fd6;
  --mono: ui-monospace, "JetBrains Mono", Menlo, Consolas, monospace;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --page: #121514; --card: #1a1e1d; --sunk: #242928; --rule: #303635; --ink: #e8ebe9; --quiet: #a2aba7;
    --good: #63d6a9; --good-wash: #15332a; --warn: #f2bb63; --warn-wash: #392c14; --bad: #ff9b90; --bad-wash: #3c201e;
    --earlier: #7d8682; --focus: #86b2ff;
  }
}`;

const PAGE = `
* { box-sizing: border-box; }
body {
  max-width: 62rem; margin: 0 auto; padding: 2.25rem 1.5rem 4rem; background: var(--page); color: var(--ink);
  font: 0.9375rem/1.5 Inter, system-ui, sans-serif; overflow-wrap: anywhere; text-size-adjust: 100%;
}
h1, h2, h3, p, dl, dd, figure { margin: 0; }
h1 { margin: 0.9rem 0 0.5rem; font-size: clamp(1.6rem, 4.4vw, 2.25rem); line-height: 1.15; letter-spacing: -0.025em; }
h1 em { color: var(--warn); font-style: normal; }
h1 > * { display: inline-block; }
h2 { margin: 2rem 0 0.65rem; font-size: 1.0625rem; letter-spacing: -0.01em; }
h1, h2, h3, b { font-weight: 600; }
code, pre, .diff, .stat { font: 0.8125rem/1.6 var(--mono); font-variant-ligatures: none; }
pre { margin: 0.4rem 0; padding: 0.6rem 0.75rem; border-radius: 6px; background: var(--sunk); white-space: pre-wrap; }
ins, del { text-decoration: none; }
:focus-visible { outline: 2px solid var(--focus); outline-offset: -2px; border-radius: 8px; }
.quiet { color: var(--quiet); }
.lines { white-space: pre-line; }
.brand { display: flex; flex-wrap: wrap; gap: 0 0.75rem; align-items: baseline; color: var(--quiet); }
.brand b { color: var(--good); font-size: 0.8125rem; letter-spacing: 0.1em; text-transform: uppercase; }
.cost b { margin-right: 0.25rem; }
nav { display: flex; flex-wrap: wrap; gap: 0.4rem; margin-top: 1.1rem; }
nav a {
  padding: 0.3rem 0.8rem; border: 1px solid var(--rule); border-radius: 1rem; background: var(--card);
  color: inherit; font-size: 0.875rem; text-decoration: none;
}
nav a:hover { border-color: var(--quiet); }
nav span { color: var(--quiet); }`;

const LISTS = `
.card { overflow: hidden; border: 1px solid var(--rule); border-radius: 12px; background: var(--card); }
.card > * + *, .more > .row, .more > .need, .more > .line { border-top: 1px solid var(--rule); }
summary { position: relative; padding: 0.35rem 0 0.35rem 1.15rem; list-style: none; cursor: pointer; }
summary::-webkit-details-marker { display: none; }
summary::before {
  content: ""; position: absolute; top: 0.9rem; left: 0.15rem; width: 0.4rem; height: 0.4rem;
  border: solid var(--quiet); border-width: 0 1.5px 1.5px 0; rotate: -45deg;
}
[open] > summary::before { rotate: 45deg; }
.row > summary, .more > summary, .line {
  display: flex; gap: 0.35rem 1.5rem; justify-content: space-between; align-items: baseline;
  padding: 0.7rem 1.1rem 0.7rem 2.2rem;
}
.line { padding-left: 1.1rem; }
.row > summary::before, .more > summary::before { top: 1.2rem; left: 1.05rem; }
.row > summary:hover, .more > summary:hover { background: var(--page); }
.more > summary, .need summary, .notes summary { color: var(--quiet); font-size: 0.875rem; }
.more > p { padding: 0.6rem 1.1rem 0.9rem; font-size: 0.875rem; }
.what { min-width: 0; }
.what > * { display: block; }
.what > span { color: var(--quiet); font-size: 0.875rem; }
.row:not([open]) .what > span { display: -webkit-box; -webkit-box-orient: vertical; -webkit-line-clamp: 2; overflow: hidden; }
.marks { display: flex; flex: none; gap: 0.25rem 0.8rem; align-items: baseline; color: var(--quiet); font-size: 0.8125rem; }
.body { padding: 0 1.1rem 1rem 2.2rem; }
.tag { padding: 0.12rem 0.55rem; border-radius: 1rem; background: var(--sunk); color: var(--quiet); font-size: 0.75rem; font-weight: 600; letter-spacing: 0; white-space: nowrap; }
.good { background: var(--good-wash); color: var(--good); }
.warn { background: var(--warn-wash); color: var(--warn); }
.bad { background: var(--bad-wash); color: var(--bad); }
.need .stat { margin-left: 0.3rem; }
.stat { white-space: nowrap; }
.stat ins { color: var(--good); }
.stat del { color: var(--bad); }
#needs .card { border-color: color-mix(in srgb, var(--warn) 45%, var(--card)); }
.need { padding: 0.9rem 1.1rem 0.6rem; }
.need h3 { margin-bottom: 0.3rem; font-size: 1rem; }
.need h3 .tag { margin-right: 0.3rem; vertical-align: 0.1em; }
.need > p { margin-bottom: 0.3rem; }
.commands { display: flex; flex-wrap: wrap; gap: 0.4rem; margin: 0.6rem 0; }
.command { display: inline-block; padding: 0.15rem 0.55rem; border-radius: 6px; background: var(--sunk); -webkit-user-select: all; user-select: all; }
.facts { display: grid; grid-template-columns: 6.5rem minmax(0, 1fr); gap: 0.3rem 0.75rem; align-items: baseline; margin: 0.5rem 0; font-size: 0.875rem; }
.facts dt { color: var(--quiet); }
.notes ul { margin: 0 0 0.5rem; padding-left: 2.2rem; font-size: 0.875rem; }
progress { align-self: center; width: 8rem; accent-color: var(--good); }`;

const DIFFS = `
.diff { overflow: hidden; margin: 0.75rem 0 0.5rem; border: 1px solid var(--rule); border-radius: 8px; tab-size: 4; }
.diff > * { display: block; position: relative; padding: 0 0.6rem 0 4.3rem; text-indent: -1ch; white-space: pre-wrap; }
.diff > [data-n]::before { content: attr(data-n); position: absolute; left: 0; width: 3rem; color: var(--quiet); text-align: right; text-indent: 0; white-space: nowrap; }
.diff > b, .diff > i { padding: 0.3rem 0.75rem; text-indent: 0; }
.diff > b { background: var(--sunk); }
.diff > i { color: var(--quiet); font-style: normal; }
.diff > ins { background: var(--good-wash); }
.diff > del { background: var(--bad-wash); }`;

const CHARTS = `
.panels { display: grid; grid-template-columns: repeat(3, minmax(0, 1fr)); gap: 1.25rem 2rem; padding: 0.9rem 1.35rem 1.25rem 1.1rem; }
figcaption > * { display: block; font-size: 0.875rem; }
.figure { font-size: 1.375rem; font-weight: 600; letter-spacing: -0.02em; }
.figure .quiet { font-weight: 400; }
.figure .tag { vertical-align: 0.3em; }
.chart { display: flex; gap: 0.6rem; height: 4.75rem; margin-top: 0.9rem; }
.scale { display: flex; flex: none; flex-direction: column; justify-content: space-between; margin: -0.55rem 0; color: var(--quiet); font-size: 0.75rem; text-align: right; }
.scale :only-child { margin: auto 0; }
svg { flex: 1; min-width: 0; height: 100%; overflow: visible; }
path { fill: none; stroke: currentColor; stroke-width: 2; stroke-linecap: round; stroke-linejoin: round; vector-effect: non-scaling-stroke; }
.grid { stroke: var(--rule); stroke-width: 1; }
.dots { stroke-width: 6; }
.area { fill: currentColor; stroke: none; opacity: 0.1; }
g.current { color: var(--good); }
g.earlier, path.between { color: var(--earlier); }
g.earlier .dots { stroke-width: 5; }
path.between { stroke-width: 1.5; stroke-dasharray: 1 4; }
.legend { display: flex; flex-wrap: wrap; gap: 0 1rem; font-size: 0.8125rem; }
.legend span::before { content: ""; display: inline-block; width: 1rem; margin-right: 0.4rem; border-top: 2px solid var(--earlier); vertical-align: middle; }
.legend .current::before { border-color: var(--good); }
.legend .between::before { border-top-style: dotted; }
table { width: 100%; border-collapse: collapse; font-size: 0.875rem; font-variant-numeric: tabular-nums; overflow-wrap: normal; }
th, td { padding: 0.4rem 1.1rem; border-bottom: 1px solid var(--rule); font-weight: 400; text-align: right; }
th { color: var(--quiet); }
td { white-space: nowrap; }
th:first-child { text-align: left; }`;

const PHONE = `
@media (max-width: 42rem) {
  body { padding: 1.25rem 0.75rem 3rem; }
  nav a { padding: 0.5rem 0.9rem; }
  .row > summary, .more > summary, .line { flex-direction: column; align-items: stretch; }
  .marks { flex-wrap: wrap; }
  .body { padding: 0 0.75rem 0.75rem; }
  .panels { grid-template-columns: minmax(0, 1fr); }
  .chart { height: 3.25rem; }
  .facts { grid-template-columns: minmax(0, 1fr); gap: 0; }
  .facts dd { margin-bottom: 0.5rem; }
  .diff { font-size: 0.75rem; }
  .diff > [data-n] { padding-left: 1rem; }
  .diff > [data-n]::before { content: none; }
  th, td { padding: 0.4rem; font-size: 0.75rem; }
}`;

export const STYLE: string = [THEME, PAGE, LISTS, DIFFS, CHARTS, PHONE].join('');
