import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type * as Esbuild from 'esbuild';

const SHARED: Esbuild.BuildOptions = {
  bundle: true,
  format: 'cjs',
  platform: 'node',
  target: 'node20',
  logLevel: 'silent',
};

/** As source, and as the launcher names it. */
const OWN_ENTRIES = {
  recorder: ['./recording/recorder.ts', './javascript-recorder.mjs'],
  child: ['./child/main.ts', './javascript-child.mjs'],
} as const;

/** Not bundled, since it must find its own binary. */
function esbuild(): typeof Esbuild {
  return createRequire(import.meta.url)('esbuild');
}

/** One CommonJS file in `folder`, which any runner can load at once. */
export async function bundleOwn(name: keyof typeof OWN_ENTRIES, folder: string): Promise<string> {
  const entry = OWN_ENTRIES[name][import.meta.url.endsWith('.ts') ? 0 : 1];
  const outfile = join(folder, `javascript-${name}.cjs`);
  await esbuild().build({
    ...SHARED,
    entryPoints: [fileURLToPath(new URL(entry, import.meta.url))],
    outfile,
    define: { 'import.meta.url': JSON.stringify(pathToFileURL(outfile).href) },
    tsconfigRaw: {},
  });
  return outfile;
}

export interface ProjectBundle {
  folder: string;
  modules: string[];
  /** A changed file. Every module is told that it lies there. */
  home: string;
  outfile: string;
}

/** Exports, for each module, a function that loads it. Resolves to the files in it, or to why it cannot be built. */
export async function bundleProject({
  folder,
  modules,
  home,
  outfile,
}: ProjectBundle): Promise<string[] | string> {
  // Inside `try`, a module that is not found fails only when it is asked for.
  const loaders = modules
    .map((module) => JSON.stringify(module))
    .map((name) => `exports[${name}] = () => { try { return require(${name}); } catch (e) { throw e; } };`);
  const path = join(folder, home);
  const places = {
    __filename: path,
    __dirname: dirname(path),
    'import.meta.filename': path,
    'import.meta.dirname': dirname(path),
    'import.meta.url': pathToFileURL(path).href,
  };
  try {
    const { metafile } = await esbuild().build({
      ...SHARED,
      metafile: true,
      absWorkingDir: folder,
      stdin: { contents: loaders.join('\n'), resolveDir: folder },
      outfile,
      // The bundler renames what collides, and differently on each side.
      keepNames: true,
      plugins: [asImports(modules, folder)],
      loader: { '.js': 'jsx', '.node': 'empty', '.css': 'empty' },
      define: Object.fromEntries(Object.entries(places).map(([name, text]) => [name, JSON.stringify(text)])),
    });
    const inputs = Object.entries(metafile.inputs).filter(([name]) => name !== '<stdin>');
    // ES modules are strict, which they lose when they become CommonJS.
    if (inputs.every(([, { format }]) => format !== 'cjs'))
      writeFileSync(outfile, `'use strict';${readFileSync(outfile, 'utf8')}`);
    return inputs.map(([name]) => name);
  } catch (error) {
    return Object(error).errors?.[0]?.text ?? String(error);
  }
}

/** A package's own name, where it is an ES module, leads to the files that `import` would find. */
function asImports(modules: string[], resolveDir: string): Esbuild.Plugin {
  return {
    name: 'as-imports',
    setup(build: Esbuild.PluginBuild): void {
      if (modules.every((module) => module.startsWith('.'))) return;
      build.onResolve({ filter: /^[^.]/ }, async ({ path, importer }) => {
        if (importer !== '<stdin>') return undefined;
        const found = await build.resolve(path, { kind: 'import-statement', resolveDir });
        return found.errors.length > 0 ? undefined : { path: found.path };
      });
    },
  };
}
