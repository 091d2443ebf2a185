import { createHash } from 'node:crypto';
import { tally } from '../phrases.ts';
import type { Report } from '../report.ts';
import { commitsSection } from './commits.ts';
import { header } from './header.ts';
import { healthSection } from './health.ts';
import { html, Markup } from './html.ts';
import { migrationsSection } from './migrations.ts';
import { needsSection } from './needs.ts';
import { notesSection } from './notes.ts';
import type { Section } from './parts.ts';
import { setbacksSection } from './setbacks.ts';
import { STYLE } from './style.ts';

const SECTIONS: ((report: Report) => Section | undefined)[] = [
  needsSection,
  healthSection,
  commitsSection,
  setbacksSection,
  migrationsSection,
  notesSection,
];

/** Should escaping ever fail, the browser still runs and fetches nothing. */
function policy(): string {
  const style = createHash('sha256').update(STYLE).digest('base64');
  return `default-src 'none'; style-src 'sha256-${style}'; base-uri 'none'; form-action 'none'`;
}

/** One file, with no script. */
export function reportPage(report: Report): string {
  const sections = SECTIONS.flatMap((make) => make(report) ?? []);
  return html`<!doctype html>
    <html lang="en">
    <head>
      <meta charset="utf-8">
      <meta http-equiv="Content-Security-Policy" content="${policy()}">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>${report.project}: ${tally(report)} · Ratchet</title>
      <style>${new Markup(STYLE)}</style>
    </head>
    <body>
      ${header(report, sections)}
      <main>${sections.map(({ id, title, body }) => html`<section id="${id}"><h2>${title}</h2>${body}</section>`)}</main>
    </body>
    </html>
  `.source;
}
