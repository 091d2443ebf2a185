// Writes the two lists of commits, by a rule that knows nothing of the guards: from each repository
// in turn, the newest commit not yet taken that has one parent, a subject starting with "refactor",
// and a change to a source file. The first 100 are for tuning, and the next 50 are held out.
// Usage: node scripts/benchmarks/guards/choose.mjs CLONES
import { writeFileSync } from 'node:fs';
import { cloneOf, git, listPath } from './clones.mjs';

const REPOSITORIES = [
  'axios/axios',
  'charmbracelet/bubbletea',
  'commitizen-tools/commitizen',
  'encode/httpx',
  'expressjs/express',
  'gin-gonic/gin',
  'honojs/hono',
  'jhy/jsoup',
  'orhun/git-cliff',
  'unjs/h3',
];
const SOURCE = /\.([cm]?[jt]sx?|py|go|rs|java)$/m;
const SIZES = { tuning: 100, 'held-out': 50 };

/** @param {string} repository */
function refactorings(repository) {
  const clone = cloneOf(process.argv[2] ?? '.', repository);
  return git(clone, 'log', '--min-parents=1', '--max-parents=1', '--format=%H %s')
    .split('\n')
    .flatMap((line) => /^(\w+) refactor/i.exec(line)?.[1] ?? [])
    .filter((commit) => SOURCE.test(git(clone, 'diff-tree', '-r', '--name-only', commit)))
    .map((commit, turn) => ({ turn, line: `${repository} ${commit}\n` }));
}

const inTurn = REPOSITORIES.flatMap(refactorings).sort((a, b) => a.turn - b.turn);
for (const [name, size] of Object.entries(SIZES)) {
  const lines = inTurn.splice(0, size).map(({ line }) => line);
  writeFileSync(listPath(name), lines.join(''));
}
