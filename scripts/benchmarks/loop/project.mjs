// A made-up project of any size, in which every file has the same small cleanup waiting.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const FILES_PER_FOLDER = 50;
const DAY_MS = 86_400_000;

export const MIGRATIONS_FOLDER = 'migrations';
export const EDIT = `sed -i 's/total = total + /total += /' "$RATCHET_FILES"`;

/** @type {(number: number) => string} */
export const pathOf = (number) => `src/part${Math.floor(number / FILES_PER_FOLDER)}/step${number}.js`;

/**
 * Each file of a folder imports the one before it.
 * @param {number} number
 * @returns {string}
 */
function sourceOf(number) {
  const isFirst = number % FILES_PER_FOLDER === 0;
  const head = isFirst ? '' : `import { step${number - 1} } from './step${number - 1}.js';\n\n`;
  return `${head}export function step${number}(items) {
  let total = ${isFirst ? 0 : `step${number - 1}(items)`};
  for (const item of items) total = total + item.weight${number};
  return total;
}
`;
}

/**
 * @param {string} name
 * @param {boolean} isDone Otherwise it sleeps.
 * @returns {[string, string][]}
 */
function migrationFiles(name, isDone) {
  const [now, tomorrow] = [0, DAY_MS].map((later) => new Date(Date.now() + later).toISOString());
  const file = 'phase-1-move.md';
  const manifest = {
    name,
    created_at: now,
    last_touch: now,
    status: isDone ? 'done' : 'ready',
    current_phase: isDone ? '' : 'move',
    cooldown_until: isDone ? null : tomorrow,
    phases: [{ name: 'move', file, done: isDone, precondition: 'The old callers are gone.' }],
  };
  return [
    [`${MIGRATIONS_FOLDER}/${name}/manifest.json`, JSON.stringify(manifest)],
    [`${MIGRATIONS_FOLDER}/${name}/${file}`, '# Move\n\n## Definition of Done\n\nThe code has moved.\n'],
  ];
}

/**
 * @param {string} root
 * @param {number} size How many source files.
 * @param {NodeJS.ProcessEnv} env
 * @returns {() => void} Puts the project back as it was made, with nothing of Ratchet's in it.
 */
export function makeProject(root, size, env) {
  const files = [
    ['package.json', '{ "name": "steps", "type": "module" }\n'],
    ...Array.from({ length: size }, (_, number) => [pathOf(number), sourceOf(number)]),
    ...[0, 1, 2, 3, 4].flatMap((number) => migrationFiles(`plan-${number}`, number < 3)),
  ];
  for (const [path = '', text = ''] of files) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  /** @type {(script: string) => void} */
  const shell = (script) => void execFileSync('sh', ['-ec', script], { cwd: root, env });
  shell(`git init -q -b main
    git config user.name Benchmark; git config user.email benchmark@example.com; git config gc.auto 0
    git add -A; git commit -qm Import; git tag made; git repack -adq`);
  // Git reads a file again for as long as it is as new as the index, which would slow whichever loop ran first.
  return () => shell('git reset -q --hard made; rm -rf .git/ratchet; sleep 2; git status -s');
}
