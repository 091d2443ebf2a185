import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';

/**
 * @import { Command } from 'commander'
 * @typedef {object} FrontDoors
 * @property {(argv: string[]) => Promise<void>} main
 * @property {Command} program As `main` puts it together.
 * @property {{ name: string, input: import('zod').ZodType, annotations: Record<string, unknown> }[]} TOOLS
 * @property {Record<string, number>} EXIT
 */

const ENTRY = `
import { Command } from 'commander';
import { main } from './cli/main.ts';
export { EXIT } from './cli/command.ts';
export { TOOLS } from './tools/tools.ts';
export { main };

// main gives the program to nobody, so it is caught as it is about to parse.
export let program;
const { parseAsync } = Command.prototype;
Command.prototype.parseAsync = async function () { program = this; };
await main([]);
Command.prototype.parseAsync = parseAsync;
`;

/**
 * Loads the tools and the command line of the checkout at `root` into this process.
 *
 * @param {string} root
 * @returns {Promise<FrontDoors>}
 */
export async function loadFrontDoors(root) {
  // Below node_modules, where its imports resolve and a test runner transforms nothing.
  const cache = join(root, 'node_modules', '.cache');
  mkdirSync(cache, { recursive: true });
  const folder = mkdtempSync(join(cache, 'front-doors-'));
  const outfile = join(folder, 'front-doors.mjs');
  try {
    await build({
      stdin: { contents: ENTRY, resolveDir: join(root, 'mcp-server', 'src') },
      outfile,
      bundle: true,
      packages: 'external',
      format: 'esm',
      platform: 'node',
      loader: { '.md': 'text', '.py': 'text' },
      logLevel: 'error',
    });
    return await import(pathToFileURL(outfile).href);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/**
 * @param {Command} command
 * @param {string[]} words
 * @returns {[string[], Command][]} Each command at any depth, with the words that call it.
 */
export function commandsOf(command, words = []) {
  return [[words, command], ...command.commands.flatMap((each) => commandsOf(each, [...words, each.name()]))];
}
