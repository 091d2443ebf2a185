// Every mutation of a subject's sources, in a seeded order that takes the operators in turn.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Language, Parser } from 'web-tree-sitter';
import { MUTATIONS } from './operators.mjs';

/**
 * @typedef {import('web-tree-sitter').Node} Node
 * @typedef {import('./edit-sets.mjs').Splice} Splice
 * @typedef {{ key: string, operator: string, file: string, line: number, within: string, edits: Splice[] }} Candidate
 */

const NOT_BEHAVIOUR = /^(import_|comment$|line_comment$|type_|interface_|mod_item$|attribute_item$)/;
const FUNCTION = /^(function_(declaration|definition|item)|method_(definition|declaration))$/;

/** @type {(node: Node) => boolean} */
const isDocumentation = (node) =>
  (node.type === 'expression_statement' && node.firstNamedChild?.type === 'string') ||
  (node.type === 'assignment' &&
    /^(__all__|\w+\.__doc__) =/.test(node.text) &&
    !node.text.startsWith('self'));

/** @type {(node: Node, within: string) => Generator<[Node, string]>} */
function* walk(node, within) {
  if (NOT_BEHAVIOUR.test(node.type) || isDocumentation(node)) return;
  const name = (FUNCTION.test(node.type) && node.childForFieldName('name')?.text) || within;
  yield [node, name];
  for (const child of node.namedChildren) yield* walk(child, name);
}

/**
 * @param {string} folder
 * @param {import('./subjects.mjs').Subject} subject
 * @param {string} seed
 * @returns {Promise<Candidate[]>}
 */
export async function candidatesOf(folder, { language, sources = [] }, seed) {
  await Parser.init();
  const grammar = createRequire(import.meta.url).resolve(
    `@vscode/tree-sitter-wasm/wasm/tree-sitter-${language}.wasm`,
  );
  const parser = new Parser().setLanguage(await Language.load(grammar));
  /** @type {Candidate[]} */
  const found = [];
  for (const file of sources) {
    const text = readFileSync(join(folder, file), 'utf8');
    const tree = parser.parse(text);
    if (!tree) throw new Error(`${file} cannot be parsed.`);
    for (const [node, within] of walk(tree.rootNode, file)) {
      for (const [operator, mutate] of Object.entries(MUTATIONS)) {
        for (const spans of mutate(node, language)) {
          const edits = spans.map((span) => ({ file, ...span }));
          const key = createHash('sha256')
            .update(JSON.stringify([seed, edits]))
            .digest('hex');
          const [{ start, end } = { start: 0, end: 0 }] = spans;
          const blank = text.slice(start, end).search(/\S/);
          const line = text.slice(0, start + Math.max(blank, 0)).split('\n').length;
          found.push({ key, operator, file, line, within, edits });
        }
      }
    }
    tree.delete();
  }
  /** @type {Map<string, number>} */
  const taken = new Map();
  return found
    .toSorted((a, b) => (a.key < b.key ? -1 : 1))
    .map((candidate) => {
      const turn = taken.get(candidate.operator) ?? 0;
      taken.set(candidate.operator, turn + 1);
      return { candidate, turn };
    })
    .toSorted((a, b) => a.turn - b.turn)
    .map(({ candidate }) => candidate);
}
