import { expect, test } from 'vitest';
import { sortChanges } from '../../../mcp-server/src/gate/evidence/inert/inert.ts';
import { type Files, proposalOf } from './proposals.ts';

/** The weakest level, or `open` where something is left to be measured. */
async function levelOf(files: Files, edits: Files) {
  const { settled, changes } = await sortChanges(proposalOf({ 'package.json': '{}', ...files }, edits));
  if (changes.length > 0) return 'open';
  return settled.find(({ level }) => level !== 'inert')?.how ?? 'inert';
}

const HELPER = 'function twice(n) { return n * FACTOR; }\n';
const FACTOR = 'const FACTOR = 2;\n';
const USER = 'export function f(n) { return twice(n) + 1; }\n';
const IMPORT = "import { twice } from './b.js';\n";
const A = FACTOR + HELPER + USER;
const B = `${FACTOR}export ${HELPER}`;
const OTHER = 'export const other = 1;\n';

// biome-ignore format: a case a line
test.each([
  ['a helper moves to a new file', { 'a.js': A }, { 'a.js': IMPORT + USER, 'b.js': B }],
  ['a helper comes home, and its file goes', { 'a.js': IMPORT + USER, 'b.js': B }, { 'a.js': A, 'b.js': undefined }],
  ['a copy gives way to an export', { 'a.js': A, 'b.js': B }, { 'a.js': IMPORT + USER }],
  ['a copy with other names for its variables does', { 'a.js': A.replace('(n) { return n *', '(m) { return m *'), 'b.js': B }, { 'a.js': IMPORT + USER }],
  ['one of two copies is exported', { 'a.js': A, 'b.js': A }, { 'a.js': IMPORT + USER, 'b.js': B + USER }],
  ['an import skips a barrel', { 'a.js': IMPORT.replace('b.js', 'all.js') + USER, 'all.js': "export * from './b.js';\n", 'b.js': B }, { 'a.js': IMPORT + USER }],
  ['it skips barrels that forward each other', { 'a.js': IMPORT.replace('b.js', 'all.js') + USER, 'all.js': [...'123456b'].map((name) => `export * from './${name}.js';\n`).join(''), ...Object.fromEntries([...'123456'].map((name) => [`${name}.js`, "export * from './all.js';\n"])), 'b.js': B }, { 'a.js': IMPORT + USER }],
  ['a listener moves, and is still the only one', { 'a.js': `${FACTOR}${HELPER}export const f = (s) => s.add(twice);\n` }, { 'a.js': `${IMPORT}export const f = (s) => s.add(twice);\n`, 'b.js': B }],
  ['a helper takes its import along', { 'a.ts': "import { join } from 'node:path';\nfunction at(p: string): string { return join(p); }\nexport const f = () => at('x');\n" }, { 'a.ts': "import { at } from './b.ts';\nexport const f = () => at('x');\n", 'b.ts': "import { join } from 'node:path';\nexport function at(p: string): string { return join(p); }\n" }],
])('it is inert when %s', async (_, files, edits) => {
  expect(await levelOf(files, edits)).toBe('inert');
});

const moved = (helper: string) => [
  { 'a.js': helper + USER },
  { 'a.js': IMPORT + USER, 'b.js': `export ${helper}` },
];

// biome-ignore format: a case a line
test.each([
  ['the helper changes on the way', { 'a.js': A }, { 'a.js': IMPORT + USER, 'b.js': B.replace('*', '+') }],
  ['its constant has another value there', { 'a.js': A, 'b.js': B.replace('2', '3') }, { 'a.js': IMPORT + USER }],
  ['its constant stays behind', { 'a.js': `export ${A}` }, { 'a.js': `${IMPORT}export ${FACTOR}${USER}`, 'b.js': `export ${HELPER}` }],
  ['two copies each have a cache', { 'a.js': A.replace('2', 'new Map()'), 'b.js': B.replace('2', 'new Map()') }, { 'a.js': IMPORT + USER }],
  ['two copies each have a pattern that remembers', { 'a.js': A.replace('2', '/x/g'), 'b.js': B.replace('2', '/x/g') }, { 'a.js': IMPORT + USER }],
  ['two copies keep state on themselves', { 'a.js': `function twice(n) { return (twice.last = n); }\n${USER}`, 'b.js': 'export function twice(n) { return (twice.last = n); }\n' }, { 'a.js': IMPORT + USER }],
  ['the helper knows where it is', ...moved('function twice() { return import.meta.url; }\n')],
  ['the helper sets a variable of its module', { 'c.js': OTHER, 'a.js': `export let n = 0;\nfunction twice() { return n++; }\n${USER}` }, { 'a.js': `${IMPORT}export let n = 0;\n${USER}`, 'b.js': "import { n } from './a.js';\nexport function twice() { return n++; }\n" }],
  ['the other module does something when it loads', { 'a.js': A, 'b.js': `${B}start();\n` }, { 'a.js': IMPORT + USER }],
  ['the other module brings a package', { 'a.js': A, 'b.js': `import fs from 'node:fs';\n${B}export const read = () => fs;\n` }, { 'a.js': IMPORT + USER }],
  ['the import makes a cycle', { 'a.js': A, 'b.js': `import { f } from './a.js';\n${B}export const g = () => f;\n` }, { 'a.js': IMPORT + USER }],
  ['an import leads to a namesake', { 'a.js': IMPORT + USER, 'b.js': B, 'c.js': B.replace('*', '-') }, { 'a.js': IMPORT.replace('b.js', 'c.js') + USER }],
  ['an import leads to another package', { 'a.js': IMPORT.replace('./b.js', 'one') + USER }, { 'a.js': IMPORT.replace('./b.js', 'two') + USER }],
  ['an import for its effect is lost', { 'a.js': `import 'polyfill';\n${A}`, 'b.js': B }, { 'a.js': IMPORT + USER }],
  ['an importer is left behind', { 'a.js': IMPORT + USER, 'c.js': IMPORT + USER, 'b.js': B + OTHER }, { 'a.js': A, 'b.js': OTHER }],
  ['a component that is not read is left behind', { 'a.js': IMPORT + USER, 'c.vue': IMPORT, 'b.js': B + OTHER }, { 'a.js': A, 'b.js': OTHER }],
  ['something lists the module\'s exports', { 'a.js': A, 'b.js': A, 'c.js': "import * as all from './b.js';\nexport const names = Object.keys(all);\n" }, { 'a.js': IMPORT + USER, 'b.js': B + USER }],
  ['nothing imports a new export', { 'a.js': A }, { 'a.js': B + USER }],
  ['a constant comes after its use', { 'a.js': "import { FACTOR } from './b.js';\nexport const all = [FACTOR];\n", 'b.js': `export ${FACTOR}` }, { 'a.js': `export const all = [FACTOR];\n${FACTOR}`, 'b.js': undefined }],
  ['a new export hides a forwarded one', { 'a.js': IMPORT + USER, 'b.js': `export * from './c.js';\n${A}`, 'c.js': B.replace('*', '-') }, { 'b.js': `export * from './c.js';\n${B}${USER}` }],
  ['a package is no longer loaded', { 'a.js': `import p from 'polyfill';\n${A}`, 'b.js': B }, { 'a.js': IMPORT + USER }],
  ['a package comes to load after a module', { 'a.js': `import 'dotenv/config';\n${IMPORT}${USER}`, 'b.js': `${B}start();\n` }, { 'a.js': `${IMPORT}import 'dotenv/config';\n${USER}` }],
  ['an import loses its attribute', { 'a.js': `import d from './d.json' with { type: 'json' };\n${A}`, 'd.json': '1', 'b.js': B }, { 'a.js': `import d from './d.json';\n${IMPORT}${USER}` }],
  ['an import names what is not exported', { 'a.js': A, 'b.js': B }, { 'a.js': IMPORT.replace('twice', 'twice, FACTOR') + USER }],
  ['a name is both imported and declared', { 'a.js': A, 'b.js': B }, { 'a.js': IMPORT + A }],
  ['an import lacks its ending', { 'a.js': A, 'b.js': B }, { 'a.js': IMPORT.replace('b.js', 'b') + USER }],
  ['the new file is CommonJS by its name', { 'a.js': A }, { 'a.js': IMPORT.replace('b.js', 'b.cjs') + USER, 'b.cjs': B }],
  ['two listeners become one', { 'a.js': `${FACTOR}${HELPER}export const f = (s) => s.add(twice);\n`, 'b.js': B }, { 'a.js': `${IMPORT}export const f = (s) => s.add(twice);\n` }],
  ['an export is dropped with its function', { 'b.js': B + OTHER }, { 'b.js': OTHER }],
])('it must be measured when %s', async (_, files, edits) => {
  expect(await levelOf(files, edits)).toBe('open');
});

test('an export that the project never took is left to a reviewer', async () => {
  expect(await levelOf({ 'a.js': B + USER }, { 'a.js': A })).toBe(
    'it no longer exports `twice`, which code outside the project may import',
  );
});
