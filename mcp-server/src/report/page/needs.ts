import { listed } from '../../system/wording.ts';
import { type Concern, concernsOf } from '../concerns.ts';
import type { HeldChange, Report } from '../report.ts';
import { diffView } from './diff.ts';
import { html, type Markup } from './html.ts';
import {
  command,
  diffstat,
  evidenceInFull,
  facts,
  problemsInFull,
  rows,
  type Section,
  tag,
  words,
} from './parts.ts';

function concern({ kind, title, detail, command: next }: Concern): Markup {
  return html`<article class="need">
    <h3>${tag(kind, kind === 'Stopped' ? 'bad' : 'warn')} ${title}</h3>
    <p class="lines">${words(detail)}</p>
    ${next && html`<p class="commands">${command(next)}</p>`}
  </article>`;
}

function heldChange(held: HeldChange, run: string): Markup {
  const { id, problems } = held;
  return html`<article class="need">
    <h3>${tag(held.run === run ? 'Held' : 'Held by another run', 'warn')} ${held.summary}</h3>
    <p>${words(problems[0]?.message)}</p>
    <p class="commands">${command(`ratchet review accept ${id}`)} ${command(`ratchet review drop ${id}`)}</p>
    <details>
      <summary>The change to ${listed(held.files, 3)} ${diffstat(held.diffstat)}</summary>
      ${facts([
        ['Why', words(held.why)],
        ['Also held for', problems.length > 1 && problemsInFull(problems.slice(1))],
        ['Evidence', evidenceInFull(held.evidence)],
      ])}
      ${diffView(held.diff, `ratchet review show ${id}`)}
    </details>
  </article>`;
}

export function needsSection(report: Report): Section | undefined {
  const items = [
    ...concernsOf(report).map(concern),
    ...report.held.map((held) => heldChange(held, report.summary.run)),
  ];
  if (items.length === 0) return undefined;
  return { id: 'needs', title: 'Needs you', count: items.length, body: rows(items) };
}
