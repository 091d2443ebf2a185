import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join, posix } from 'node:path';
import type { Node } from 'web-tree-sitter';
import { isTest, isVendored } from '../../../../../analysis/file-kinds.ts';
import { languageOf } from '../../../../../analysis/languages/languages.ts';
import { withTree } from '../../../../../analysis/parsing/parser.ts';
import { readText } from '../../../../../system/text.ts';
import type { TestRun } from '../../../bench.ts';
import type { CompareRequest } from '../../comparer.ts';
import { bundleOwn } from '../bundles.ts';
import type { Wrap } from '../reading/wraps.ts';
import { withHook } from './hook.ts';
import { type Line, RECORDING_ENDING } from './lines.ts';
import { type Recording, readRecording } from './programs.ts';
import { sourceWraps } from './watch-source.ts';
import { type ModuleNamer, testWraps } from './watch-tests.ts';

const MOST_TEST_FILES = 150;
const SCRIPT = /(?<!\.d)\.[cm]?[jt]sx?$/;

/** A path from the root starts with `./`; anything else is an alias, or the package's own name. */
function moduleNamer(folder: string, test: string, changed: string[]): ModuleNamer {
  const stemOf = (path: string): string => path.replace(SCRIPT, '');
  return (specifier) => {
    if (specifier.startsWith('.')) {
      const path = posix.join(posix.dirname(test), specifier);
      const isCode = changed.some((file) => stemOf(file) === stemOf(path));
      return !isCode && isTest(SCRIPT.test(path) ? path : `${path}.js`) ? undefined : `./${path}`;
    }
    const name = specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
    const installed = ['.', posix.dirname(test)].some((at) =>
      existsSync(join(folder, at, 'node_modules', name)),
    );
    return isBuiltin(specifier) || installed ? undefined : specifier;
  };
}

/** Those that share a folder or a name with a changed file come first. */
function nearestTests(files: Set<string>, changed: string[]): string[] {
  const words = new Set(changed.flatMap((path) => path.split(/[/.]/).slice(0, -1)));
  const nearness = (path: string): number => path.split(/[/.]/).filter((word) => words.has(word)).length;
  return [...files]
    .filter((path) => SCRIPT.test(path) && isTest(path) && !isVendored(path) && !changed.includes(path))
    .sort((a, b) => nearness(b) - nearness(a))
    .slice(0, MOST_TEST_FILES);
}

/** A process that was ended may leave half a line. */
function linesIn(path: string): Line[] {
  return readFileSync(path, 'utf8')
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));
}

/** Runs the tests once, and notes which changed functions they run and what they ask of the project. */
export async function record(request: CompareRequest): Promise<Recording & Pick<TestRun, 'result'>> {
  const { bench, proposal, changes } = request;
  const recorder = await bundleOwn('recorder', bench.scratch);
  const files = new Map<string, string>();
  const rewrite = async (
    path: string,
    text: string | undefined,
    wrapsOf: (root: Node) => Wrap[],
  ): Promise<void> => {
    const grammar = languageOf(path)?.grammar;
    if (!grammar || text === undefined) return;
    const rewritten = await withTree(grammar, path, text, (file) =>
      withHook(file, wrapsOf(file.root), recorder),
    );
    if (rewritten) files.set(path, rewritten);
  };
  const changed = changes.map(({ path }) => path);
  for (const path of nearestTests(await proposal.after.files(), changed)) {
    const namer = moduleNamer(bench.folder, path, changed);
    await rewrite(path, readText(join(bench.folder, path)), (root) =>
      root.hasError ? [] : testWraps(root, namer),
    );
  }
  const functions = changes.flatMap((change) => change.functions);
  for (const { path, newText } of changes)
    await rewrite(path, newText, (root) => sourceWraps(root, path, functions));
  const { result } = await bench.withFiles(files, () => bench.runTests());
  const recordings = readdirSync(bench.scratch).filter((name) => name.endsWith(RECORDING_ENDING));
  return { ...readRecording(recordings.map((name) => linesIn(join(bench.scratch, name)))), result };
}
