// `npm run screenshot`: remakes docs/report.png from three real runs on the sample, with a scripted agent.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { launchChromium } from './chromium.mjs';
import { filesOf, MODULES } from './sample.mjs';

const WIDTH = 1000;
const FIRST_NIGHT = 'src/stock/reorder.js';
const SECOND_NIGHT = 'src/orders/status.js';
const WRITTEN_LATER = 'src/search/match.js';

/** @type {(path: string) => string} */
const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'ratchet-screenshot-'));
const cwd = join(scratch, 'bookshop');
const env = { ...process.env, TZ: 'UTC', XDG_DATA_HOME: join(scratch, 'data') };
/** @type {(program: string, ...args: string[]) => string} */
const run = (program, ...args) => execFileSync(program, args, { cwd, env, encoding: 'utf8' });
/** @type {(...args: string[]) => string} */
const ratchet = (...args) => run(process.execPath, here('../ratchet.mjs'), ...args);

/** @type {(message: string, files: [string, string][]) => void} */
function commit(message, files) {
  for (const [path, text] of files) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), text);
  }
  run('git', 'add', '.');
  run('git', 'commit', '--quiet', '--message', message);
}

/** @param {string} target */
function night(target) {
  const agent = `node "${here('agent.mjs')}"`;
  console.log(ratchet('run', target, '--agent-command', agent, '--max-refactors', '20', '--no-tests-first'));
}

/** @param {string} report */
async function photograph(report) {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage({ viewport: { width: WIDTH, height: 800 }, colorScheme: 'light' });
    await page.goto(pathToFileURL(report).href);
    const last = await page.locator('#run').boundingBox();
    const clip = { x: 0, y: 0, width: WIDTH, height: last?.y ?? 800 };
    await page.screenshot({ path: here('../../docs/report.png'), fullPage: true, clip });
  } finally {
    await browser.close();
  }
}

mkdirSync(cwd);
run('git', 'init', '--quiet', '--initial-branch=main');
run('git', 'config', 'user.name', 'Ratchet sample');
run('git', 'config', 'user.email', 'sample@example.invalid');
run('git', 'config', 'commit.gpgsign', 'false');
commit('Open the shop', [
  ['package.json', '{ "scripts": { "test": "node --test" } }\n'],
  ...Object.keys(MODULES)
    .filter((path) => path !== WRITTEN_LATER)
    .flatMap(filesOf),
]);
night(FIRST_NIGHT);
commit('Add search', filesOf(WRITTEN_LATER));
night(SECOND_NIGHT);
night('src');
await photograph(ratchet('report').trim());
if (process.argv.includes('--keep')) console.log(`The sample is in ${cwd}.`);
else rmSync(scratch, { recursive: true });
