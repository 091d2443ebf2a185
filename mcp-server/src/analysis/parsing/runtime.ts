import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type * as TreeSitter from 'web-tree-sitter';

interface Grammar {
  parser: TreeSitter.Parser;
  /** Each query is compiled once. */
  compile(query: string): TreeSitter.Query;
}

/** One instance of tree-sitter's WebAssembly, with its own memory. */
export interface Runtime {
  grammarFor(grammar: string): Promise<Grammar>;
}

const GRAMMARS = '@vscode/tree-sitter-wasm';
const locate: (id: string) => string = createRequire(import.meta.url).resolve;

/**
 * Not bundled, so that its code always matches the installed .wasm. It keeps its instance in a
 * variable of the module, so only a fresh copy of the module recovers from a crash.
 */
async function loadLibrary(): Promise<typeof TreeSitter> {
  const load = createRequire(import.meta.url);
  const path = locate('web-tree-sitter');
  delete load.cache[path];
  const library: typeof TreeSitter = load(path);
  await library.Parser.init({
    locateFile: () => locate('web-tree-sitter/web-tree-sitter.wasm'),
    printErr: () => {},
  });
  return library;
}

export function startRuntime(): Runtime {
  const library = loadLibrary();
  const parsers = new Map<string, Promise<Grammar>>();
  // Two grammars that load at once can be linked to each other's symbols.
  let last: Promise<unknown> = library;
  const load = async (grammar: string): Promise<Grammar> => {
    const { Language, Parser, Query } = await library;
    const language = await Language.load(locate(`${GRAMMARS}/wasm/tree-sitter-${grammar}.wasm`));
    const queries = new Map<string, TreeSitter.Query>();
    const compile = (source: string): TreeSitter.Query => {
      const query = queries.get(source) ?? new Query(language, source);
      queries.set(source, query);
      return query;
    };
    return { parser: new Parser().setLanguage(language), compile };
  };
  return {
    grammarFor(grammar: string): Promise<Grammar> {
      const known = parsers.get(grammar);
      if (known) return known;
      const loading = last.then(() => load(grammar));
      last = loading.catch(() => {});
      parsers.set(grammar, loading);
      return loading;
    },
  };
}

/** The npm package has no lockfile, so these can change under one build. */
export function parserVersions(): string {
  const manifests = [
    join(dirname(locate('web-tree-sitter')), 'package.json'),
    locate(`${GRAMMARS}/package.json`),
  ];
  return manifests.map((path) => JSON.parse(readFileSync(path, 'utf8')).version).join('+');
}
