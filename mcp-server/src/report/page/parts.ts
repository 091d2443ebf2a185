import type { Evidence, Level } from '../../gate/evidence/evidence.ts';
import { describeEvidence, describeFunction } from '../../gate/evidence/judge.ts';
import type { Problem } from '../../gate/problem.ts';
import { number } from '../phrases.ts';
import type { Visit } from '../summary.ts';
import { uncoloured } from '../visible.ts';
import { type Content, html, type Markup } from './html.ts';

const SHOWN_AT_ONCE = 20;
const GROUP_SIZE = 100;
const FUNCTIONS_SHOWN = 12;

export type Tone = 'good' | 'warn' | 'bad' | 'plain';

const LEVELS: Record<Level, [Tone, meaning: string]> = {
  inert: ['good', 'It cannot change behaviour.'],
  pinned: ['good', 'A slip in the changed code should have shown.'],
  run: ['warn', 'The tests run it, but might not notice a slip.'],
  unseen: ['warn', 'No test runs it.'],
  unknown: ['warn', 'It could not be measured.'],
};

export interface Section {
  id: string;
  title: string;
  count?: number;
  body: Content;
}

/** What stands between backticks is set as code. */
export function words(text: string | undefined): Content {
  return text?.split(/`([^`]+)`/).map((part, index) => (index % 2 === 1 ? html`<code>${part}</code>` : part));
}

export function tag(text: string, tone: Tone = 'plain'): Markup {
  return html`<span class="tag ${tone}">${text}</span>`;
}

export function command(text: string): Markup {
  return html`<code class="command">${text}</code>`;
}

export function diffstat(stat: Visit['diffstat']): Content {
  return stat && html`<span class="stat"><ins>+${stat.insertions}</ins> <del>−${stat.deletions}</del></span>`;
}

/** Those with no value are left out. */
export function facts(pairs: [name: string, value: Content][]): Markup {
  return html`<dl class="facts">${pairs.map(([name, value]) => (value ? html`<dt>${name}</dt><dd>${value}</dd>` : ''))}</dl>`;
}

export function evidenceTag(evidence: Evidence | undefined): Content {
  return evidence && tag(evidence.level, LEVELS[evidence.level][0]);
}

export function evidenceInFull(evidence: Evidence | undefined): Content {
  if (!evidence) return 'Not measured.';
  const functions = evidence.functions.filter(({ level }) => level !== 'inert');
  const rest = functions.length - FUNCTIONS_SHOWN;
  const lines = [
    ...functions.slice(0, FUNCTIONS_SHOWN).map(describeFunction),
    ...(rest > 0 ? [`And ${rest} more.`] : []),
  ];
  return html`${describeEvidence(evidence)}. ${LEVELS[evidence.level][1]}
    ${lines.map((line) => html`<p class="quiet">${line}</p>`)}`;
}

export function problemsInFull(problems: Problem[]): Content {
  return problems.map(
    ({ code, message, output }) =>
      html`<p><code>${code}</code> ${words(message)}</p>${output && html`<pre>${uncoloured(output)}</pre>`}`,
  );
}

export interface Row {
  title: string;
  text?: string;
  marks: Content;
  body: Content;
}

/** A line that opens, with no script. */
export function row({ title, text, marks, body }: Row): Markup {
  return html`<details class="row">
    <summary><span class="what"><b>${title}</b>${text && html` <span>${words(text)}</span>`}</span> <span class="marks">${marks}</span></summary>
    <div class="body">${body}</div>
  </details>`;
}

/** A long list shows its start, and the rest in closed groups, which cost the browser no layout. */
export function rows(items: Content[]): Markup {
  const groups: Markup[] = [];
  for (let from = SHOWN_AT_ONCE; from < items.length; from += GROUP_SIZE) {
    const group = items.slice(from, from + GROUP_SIZE);
    const label = `${number(from + 1)} to ${number(from + group.length)} of ${number(items.length)}`;
    groups.push(html`<details class="more"><summary>${label}</summary>${group}</details>`);
  }
  return html`<div class="card">${items.slice(0, SHOWN_AT_ONCE)}${groups}</div>`;
}
