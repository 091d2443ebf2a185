// Has a version of Ratchet play a scene, and keeps what it stored as a new sample. No sample is ever made anew.
// Usage: node tests/promises/make-sample.mjs SCENE [CHECKOUT NAME]
import { execFileSync, spawnSync } from 'node:child_process';
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { SAMPLES, saveSample } from './sample.mjs';
import { FILES, SCENES } from './scenes.mjs';

const [scene, checkout = fileURLToPath(new URL('../..', import.meta.url)), name = scene] =
  process.argv.slice(2);
if (!SCENES[scene]) throw new Error(`Name a scene: ${Object.keys(SCENES).join(', ')}.`);
if (existsSync(join(SAMPLES, name))) throw new Error(`The sample ${name} exists. Give another name.`);

const home = realpathSync(mkdtempSync(join(tmpdir(), 'ratchet-sample-')));
const root = join(home, 'my project');
const launcher = resolve(checkout, 'scripts/ratchet.mjs');
const env = {
  PATH: home + delimiter + process.env.PATH,
  HOME: home,
  XDG_CACHE_HOME: process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'),
  XDG_DATA_HOME: join(home, 'data'),
  GIT_CONFIG_NOSYSTEM: '1',
};

const stage = {
  root,
  write(path, text) {
    mkdirSync(dirname(resolve(root, path)), { recursive: true });
    writeFileSync(resolve(root, path), text);
  },
  append: (path, line) => appendFileSync(resolve(root, path), `${line}\n`),
  program: (called, script) => writeFileSync(join(home, called), `#!/bin/sh\n${script}\n`, { mode: 0o755 }),
  git: (...args) => execFileSync('git', args, { cwd: root, env }),
  ratchet: (...args) =>
    spawnSync(process.execPath, [launcher, ...args], { cwd: root, env, stdio: 'inherit' }),
  hook: (script, input) =>
    execFileSync(process.execPath, [resolve(checkout, 'hooks', script)], {
      env,
      input: JSON.stringify({ session_id: 'sample', cwd: root, ...input }),
    }),
  /** The conversation ends as in a crash. */
  async converse(talk) {
    const client = new Client({ name: 'sample', version: '1' });
    const transport = new StdioClientTransport({
      command: process.execPath,
      args: [launcher, 'mcp'],
      cwd: root,
      env,
    });
    await client.connect(transport);
    try {
      await talk(async (tool, args = {}) => {
        const { isError, structuredContent } = await client.callTool({ name: tool, arguments: args });
        if (isError) throw new Error(JSON.stringify(structuredContent));
        return structuredContent;
      });
    } finally {
      process.kill(transport.pid, 'SIGKILL');
      await client.close();
    }
  },
};

try {
  // With the user's own environment, since a first start needs their registry.
  execFileSync(process.execPath, [launcher, '--version']);
  stage.write('../.gitconfig', '[user]\nname = Test\nemail = test@example.invalid\n');
  for (const [path, text] of Object.entries(FILES)) stage.write(path, text);
  stage.git('init', '--quiet', '--initial-branch=main');
  stage.git('add', '.');
  stage.git('commit', '--quiet', '--message=Import');
  await SCENES[scene](stage);
  saveSample(name, { root, env });
} finally {
  rmSync(home, { recursive: true, force: true });
}
