import { mkdir, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** @import { Source } from './source.mjs' */

/** Each becomes `<name>.mjs`. Shared chunks lie in the same folder, so `import.meta.url` finds any entry. */
const ENTRY_POINTS = {
  main: 'mcp-server/src/cli/main.ts',
  'scan-worker': 'mcp-server/src/analysis/reading/worker.ts',
  'javascript-recorder': 'mcp-server/src/gate/evidence/differential/javascript/recording/recorder.ts',
  'javascript-child': 'mcp-server/src/gate/evidence/differential/javascript/child/main.ts',
};

/** Bundled CommonJS dependencies `require` Node's own modules. */
const BANNER = `import { createRequire as __createRequire } from 'node:module';
const require = __createRequire(import.meta.url);`;

/**
 * Bundles into `folder`, with the nearest `node_modules` above it. The source is copied there first:
 * in the plugin's folder, imports would resolve to whatever a host happened to install.
 *
 * @param {Source} source
 * @param {string} folder
 */
export async function bundle(source, folder) {
  const copy = join(folder, 'source');
  for (const [path, content] of source.files) {
    await mkdir(dirname(join(copy, path)), { recursive: true });
    await writeFile(join(copy, path), content);
  }
  /** @type {typeof import('esbuild')} */
  const esbuild = createRequire(join(copy, 'package.json'))('esbuild');
  try {
    await esbuild.build({
      absWorkingDir: copy,
      entryPoints: ENTRY_POINTS,
      outdir: folder,
      outExtension: { '.js': '.mjs' },
      bundle: true,
      splitting: true,
      format: 'esm',
      platform: 'node',
      target: 'node20',
      // The `main` of jsonc-parser is UMD, whose imports no bundler can see.
      mainFields: ['module', 'main'],
      loader: { '.md': 'text', '.py': 'text' },
      banner: { js: BANNER },
      define: {
        // CommonJS dependencies read these, and fail only when that line is reached.
        __filename: 'import.meta.filename',
        __dirname: 'import.meta.dirname',
        BUNDLED_SOURCE_KEY: JSON.stringify(source.key),
      },
      // Without this, a tsconfig.json anywhere above the cache would apply.
      tsconfigRaw: { compilerOptions: { verbatimModuleSyntax: true } },
      logLevel: 'silent',
    });
  } finally {
    await esbuild.stop();
    await rm(copy, { recursive: true, force: true });
  }
}
