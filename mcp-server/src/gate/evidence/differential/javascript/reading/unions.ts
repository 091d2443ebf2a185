import { join } from 'node:path';
import { readText } from '../../../../../system/text.ts';
import type { CompareRequest } from '../../comparer.ts';
import { nearestFirst } from './neighbours.ts';

const MOST_FILES = 100;
const UNION = /(["'])[^"'\n]*\1(\s*\|\s*(["'])[^"'\n]*\3)+/g;
const ENUM = /\benum\s+\w+\s*\{[^}]*\}/g;

/** The strings that TypeScript's unions and enums allow, in the changed files and those nearest to them. */
export async function unionMembers({ bench, proposal, changes }: CompareRequest): Promise<string[]> {
  const typed = [...(await proposal.after.files())].filter((path) => /\.[cm]?tsx?$/.test(path));
  const members = nearestFirst(typed, changes)
    .slice(0, MOST_FILES)
    .map((path) => readText(join(bench.folder, path)) ?? '')
    .flatMap((text) => [...(text.match(UNION) ?? []), ...(text.match(ENUM) ?? [])])
    .flatMap((type) => [...type.matchAll(/(["'])(.*?)\1/g)].map(([, , member = '']) => member));
  return [...new Set(members)];
}
