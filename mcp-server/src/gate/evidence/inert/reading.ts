import { posix } from 'node:path';
import type { Node } from 'web-tree-sitter';
import type { Language } from '../../../analysis/languages/languages.ts';
import { withTree } from '../../../analysis/parsing/parser.ts';
import type { Side } from '../../proposal.ts';
import type { Extent } from '../changed-code.ts';
import { extentOf } from '../changes/outline.ts';
import { type Directive, directivesIn } from './directives.ts';
import { type FormSource, formOf, type Word } from './form.ts';
import { variablesIn } from './variables.ts';

const KEEPS_IMPORTS: RegExp =
  /verbatimModuleSyntax|preserveValueImports|importsNotUsedAsValues|emitDecoratorMetadata|"extends"/;

/** A source file, apart from its text. */
export interface Source {
  path: string;
  language: Language;
  elidesImports: boolean;
}

export interface Reading {
  form: Word[];
  directives: Directive[];
  /** What the parser could not read. */
  errors: Extent[];
}

/** Whether the nearest `tsconfig.json` surely lets the compiler drop the imports of types. */
async function elidesImports(path: string, side: Side): Promise<boolean> {
  if (!/\.[cm]?ts$/.test(path)) return false;
  for (let folder = posix.dirname(path); ; folder = posix.dirname(folder)) {
    const settings = await side.text(posix.join(folder, 'tsconfig.json'));
    if (settings !== undefined) return !KEEPS_IMPORTS.test(settings);
    if (folder === '.') return false;
  }
}

export async function sourceOf(path: string, language: Language, side: Side): Promise<Source> {
  return { path, language, elidesImports: await elidesImports(path, side) };
}

function errorsIn(node: Node): Extent[] {
  if (node.isError || node.isMissing) return [extentOf(node)];
  return node.hasError ? node.children.flatMap(errorsIn) : [];
}

export function read(source: Source, text: string): Promise<Reading | undefined> {
  return withTree(source.language.grammar, source.path, text, ({ root }) => ({
    form: formOf(root, { ...source, text }),
    directives: directivesIn(root, source.language),
    errors: errorsIn(root),
  }));
}

export interface Parts {
  whole: Word[];
  /** The form of each function that was asked for, and of the file without them. */
  functions: Word[][];
  rest: Word[];
}

/** Forms in which local variables have no names. */
export function readParts(source: Source, text: string, extents: Extent[] = []): Promise<Parts | undefined> {
  return withTree(source.language.grammar, source.path, text, (parsed) => {
    const { root } = parsed;
    const nameless: FormSource = { ...source, text, variables: variablesIn(parsed, source.language.grammar) };
    const nodes = extents.map(({ start, end }) => root.namedDescendantForIndex(start, end) ?? root);
    const isLeftOut = ({ id }: Node): boolean => nodes.some((node) => node.id === id);
    const whole = formOf(root, nameless);
    return {
      whole,
      functions: nodes.map((node) => formOf(node, nameless)),
      rest: nodes.length > 0 ? formOf(root, { ...nameless, isLeftOut }) : whole,
    };
  });
}
