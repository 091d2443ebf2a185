import type { ParsedFile } from '../../../../../analysis/parsing/parser.ts';
import { partsOf } from '../reading/syntax.ts';
import { applyWraps, inserted, type Wrap } from '../reading/wraps.ts';
import { HOOK } from './lines.ts';

/**
 * The file with its wraps and the function that they call. That function is hoisted and needs neither
 * `require` nor `import`, so it serves in both kinds of module, in import cycles and in a runner's own realm.
 */
export function withHook({ root, text }: ParsedFile, wraps: Wrap[], recorder: string): string {
  const path = JSON.stringify(recorder);
  const load = `globalThis.process.getBuiltinModule("module").createRequire(${path})(${path})`;
  // After the leading comments, where runners look for their pragmas.
  const unchecked = inserted(partsOf(root)[0]?.startIndex ?? 0, '\n// @ts-nocheck\n');
  return `${applyWraps(text, [unchecked, ...wraps])}
;function ${HOOK}() { return globalThis.${HOOK}Loaded || (globalThis.${HOOK}Loaded = ${load}); }
`;
}
