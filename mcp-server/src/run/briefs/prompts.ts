import matter from 'gray-matter';
import planner from '../../../../agents/planner.md?raw';
import refactorer from '../../../../agents/refactorer.md?raw';
import reviewer from '../../../../agents/reviewer.md?raw';
import scout from '../../../../agents/scout.md?raw';
import { sectionsOf } from '../../migrations/phase-file.ts';

const AGENTS = { planner, refactorer, reviewer, scout } as const;

export type Role = keyof typeof AGENTS;

/** A role has several jobs, and a brief holds only the one that is due. With no title, the text before the first. */
export function prompt(role: Role, title?: string): string {
  const { content } = matter(AGENTS[role]);
  return ((title ? sectionsOf(content).get(title) : content.split('\n## ')[0]) ?? '').trim();
}
