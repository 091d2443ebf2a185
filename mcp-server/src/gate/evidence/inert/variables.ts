import type { Codebase } from '../../../analysis/codebase.ts';
import type { ParsedFile } from '../../../analysis/parsing/parser.ts';
import { languageFor } from '../../../analysis/rename/languages/languages.ts';
import type { Binding, FileScopes } from '../../../analysis/rename/scopes/model.ts';
import { Resolver } from '../../../analysis/rename/scopes/resolver.ts';
import { Walker } from '../../../analysis/rename/scopes/walker.ts';
import type { Workspace } from '../../../analysis/rename/scopes/workspace.ts';
import type { FormSource } from './form.ts';

export const NAMES: string[] = [
  'identifier',
  'shorthand_property_identifier',
  'shorthand_property_identifier_pattern',
];
const NAMES_ITS_VALUE: RegExp =
  /^\s*(:[^=;]*)?=\s*(async\s+)?(function\b|class\b|(\([^()]*\)|[\w$]+)\s*(:[^=;]*)?=>)/;
/** Frameworks inject by the name of a parameter, or evaluate expressions that name it. */
const INJECTS: RegExp = /\bangular\.module\(|@ngInject/;

/** A local is found in its own file, so no scan is needed. */
function aloneIn(file: FileScopes, language: Workspace['language']): Workspace {
  const alone: Pick<Workspace, 'language' | 'modules' | 'file' | 'files' | 'mentioning'> = {
    language,
    modules: { locate: () => undefined },
    file: (path) => (path === file.path ? file : undefined),
    files: () => [],
    mentioning: () => new Set(),
  };
  return alone as Workspace;
}

/** Whether nothing outside its function can tell what it is called. */
function isNameHidden(binding: Binding, { path, text, dynamic }: FileScopes): boolean {
  const { scope, name, start, isParameter, members, parameters, borrowed } = binding;
  if (scope.role !== 'function' && scope.role !== 'block') return false;
  if (members || parameters || borrowed) return false;
  // `eval`, `with` and `locals()` see names.
  if (dynamic.some(({ into, start: at }) => into.kind === 'scope' && at >= scope.start && at < scope.end))
    return false;
  // A function or a class carries its name with it.
  const ahead = text.slice(Math.max(0, start - 20), start);
  if (/\b(function\*?|class)\s+$/.test(ahead)) return false;
  if (/[jt]sx?$/.test(path) && NAMES_ITS_VALUE.test(text.slice(start + name.length, start + 300)))
    return false;
  if (
    path.endsWith('.java') &&
    /@\w+(\([^()]*\))?\s+(final\s+)?[\w<>[\].]+\s+$/.test(text.slice(Math.max(0, start - 200), start))
  )
    return false;
  // In Rust, a capital in a pattern may be a constant or a variant.
  if (path.endsWith('.rs') && /^[A-Z]/.test(name)) return false;
  if (/\.[cm]?tsx?$/.test(path) && /\b(private|protected|public|readonly)\s+$/.test(ahead)) return false;
  // A caller can pass any Python parameter by its name, but for those before a `/`.
  return !isParameter || /^[^()]*,\s*\/\s*[,)]/.test(text.slice(start, start + 500));
}

/** The uses of the local variables that could take any other name. */
export function variablesIn(parsed: ParsedFile, grammar: string): FormSource['variables'] {
  const sources = new Map([[parsed.path, { grammar }]]);
  const language = languageFor({ sources } as Codebase, parsed.path);
  if (!language || INJECTS.test(parsed.text)) return undefined;
  const file = new Walker(language, parsed).read(parsed.root);
  const resolver = new Resolver(aloneIn(file, language));
  const uses = new Map<number, { name: string; variable: Binding }>();
  const [traced, doubted] = [new Set<number>(), new Set<Binding>()];
  for (const { name, start, means, doubt } of [...file.occurrences.values()].flat()) {
    traced.add(start);
    const variable = means.kind === 'name' ? resolver.find(means) : undefined;
    if (variable?.kind !== 'binding') continue;
    if (doubt || !isNameHidden(variable, file)) doubted.add(variable);
    uses.set(start, { name, variable });
  }
  const untraced = parsed.root.descendantsOfType(NAMES).filter(({ startIndex }) => !traced.has(startIndex));
  const misread = parsed.root.hasError ? parsed.root.descendantsOfType('ERROR') : [];
  for (const variable of new Set([...uses.values()].map((use) => use.variable))) {
    const { name, scope } = variable;
    const inScope = ({ startIndex: at }: { startIndex: number }): boolean =>
      at >= scope.start && at < scope.end;
    // A word that could not be traced may be this variable, or a method or a label of the same name.
    const isUnsure = (node: (typeof untraced)[number]): boolean =>
      inScope(node) &&
      node.text === name &&
      !/^(label|lifetime|macro_invocation)$/.test(node.parent?.type ?? '');
    if (untraced.some(isUnsure) || misread.some(inScope)) doubted.add(variable);
  }
  return new Map([...uses].filter(([, { variable }]) => !doubted.has(variable)));
}
