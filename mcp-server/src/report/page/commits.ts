import { shortId } from '../../system/wording.ts';
import { STANDINGS, spending } from '../phrases.ts';
import type { Report, ReportedCommit } from '../report.ts';
import { diffView } from './diff.ts';
import { html, type Markup } from './html.ts';
import {
  command,
  diffstat,
  evidenceInFull,
  evidenceTag,
  facts,
  row,
  rows,
  type Section,
  tag,
} from './parts.ts';

function commitRow(commit: ReportedCommit, branch: string): Markup {
  const { standing, evidence, undo, usage } = commit;
  const id = shortId(commit.commit);
  const spent = spending(usage);
  return row({
    title: commit.subject,
    text: commit.why,
    marks: html`${standing !== 'kept' && tag(STANDINGS[standing])} ${evidenceTag(evidence)} ${diffstat(commit.diffstat)}
      ${spent.length > 1 && html`<span>${spent[0]}</span>`} <code>${id}</code>`,
    body: [
      facts([
        ['Target', commit.target],
        ['Migration', commit.migration],
        ['Evidence', evidenceInFull(evidence)],
        ...commit.facts.filter(([name]) => name !== 'Migration'),
        ['Cost', spent.join(', ')],
        [
          'Undo',
          undo && html`${command(undo)} <span class="quiet">with <code>${branch}</code> checked out</span>`,
        ],
      ]),
      diffView(commit.diff, `git show ${id}`),
    ],
  });
}

export function commitsSection({ commits, summary }: Report): Section | undefined {
  if (commits.length === 0) return undefined;
  return {
    id: 'commits',
    title: 'Commits',
    count: commits.length,
    body: rows(commits.map((commit) => commitRow(commit, summary.branch))),
  };
}
