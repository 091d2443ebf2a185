// `npm run promise`: adds today's tools, commands, flags and results to the snapshot that later versions must keep to.
// `npm run promise -- --against DIR` writes nothing, and compares with another checkout that is installed.
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { execa } from 'execa';
import { breaksOf } from './promises/breaks.mjs';
import { loadFrontDoors } from './promises/front-doors.mjs';
import { surfaceOf } from './promises/surface.mjs';

const SNAPSHOT = 'tests/promises/surface.json';

const root = fileURLToPath(new URL('..', import.meta.url));
const { against } = parseArgs({ options: { against: { type: 'string' } } }).values;
const today = surfaceOf(await loadFrontDoors(root));
const promised = against
  ? surfaceOf(await loadFrontDoors(resolve(against)))
  : JSON.parse(readFileSync(join(root, SNAPSHOT), 'utf8'));
const breaks = breaksOf(promised, today);

if (breaks.length > 0) {
  console.error([...breaks, 'Users rely on these. Put them back; nothing was written.'].join('\n'));
  process.exitCode = 1;
} else if (against) {
  console.log(`Nothing of ${against} is removed or narrowed.`);
} else {
  writeFileSync(join(root, SNAPSHOT), JSON.stringify(today));
  await execa('biome', ['format', '--write', SNAPSHOT], { cwd: root, preferLocal: true });
  // Results have no schemas, so a test reads their fields off real calls. It writes only if none is lost.
  await execa('vitest', ['run', 'tests/promises/results.test.ts'], {
    cwd: root,
    preferLocal: true,
    env: { RATCHET_PROMISE: '1' },
  });
  console.log(`Wrote ${SNAPSHOT} and tests/promises/results.json`);
}
