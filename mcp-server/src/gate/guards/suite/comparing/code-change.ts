import { isSource } from '../../../../analysis/file-kinds.ts';
import { wordsOf } from '../../../../analysis/modules/shared/words.ts';
import { isTestFile } from '../../../product-code.ts';
import { type ChangedFile, linesOf } from '../../../proposal.ts';
import { moduleOf } from '../reading/read-tests.ts';
import { isWithin, testSpans } from '../reading/rust-tests.ts';
import { bindingOf, FUNCTION, memberParts, parametersOf } from '../reading/shapes.ts';
import { ancestors, descendants, field, type Source, type Syntax, sourcesOf } from '../reading/syntax.ts';

/** What happened to the code under test, as far as tests may follow it. */
export interface CodeChange {
  /** Names that some file no longer declares, and names that some file now declares. */
  left: Set<string>;
  arrived: Set<string>;
  /** Functions and classes whose parameters changed. */
  resigned: Set<string>;
  /** Modules that were removed, and modules that are new. */
  removed: string[];
  created: string[];
  /** The words of the changed lines. */
  words: Set<string>;
}

const DECLARES: RegExp =
  /_(declaration|definition|item|spec|signature|variant|constant|specifier|elem)$|^(pair|enum_assignment)$/;
const CONSTRUCTOR: RegExp = /^(constructor|__init__)$/;

function isLocal(node: Syntax): boolean {
  return ancestors(node).some(({ type }) => FUNCTION.test(type));
}

function declaredBy(node: Syntax): string[] {
  const target = bindingOf(node)?.target;
  if (target) return [memberParts(target)?.[1] ?? (isLocal(node) ? [] : target.text)].flat();
  if (node.type === 'shorthand_property_identifier') return [node.text];
  if (node.type === 'package_clause') return wordsOf(node.text).slice(1);
  if (FUNCTION.test(node.type) && /_def/.test(node.type))
    return [field(node, 'name')?.text ?? '', ...parametersOf(node).map(({ pattern }) => `${pattern.text}=`)];
  if (!DECLARES.test(node.type) || /^(import|parameter)_/.test(node.type)) return [];
  return [field(node, 'alias')?.text ?? field(node, 'name', 'key', 'property')?.text ?? []].flat();
}

function nameOf(callable: Syntax): string | undefined {
  const holder = callable.parent && (bindingOf(callable.parent)?.target ?? field(callable.parent, 'key'));
  const name = holder ? (memberParts(holder)?.[1] ?? holder.text) : field(callable, 'name')?.text;
  if (!CONSTRUCTOR.test(name ?? '')) return name === 'exports' ? (field(callable, 'name')?.text ?? '') : name;
  return field(
    ancestors(callable).find(({ type }) => /^class(_de\w+)?$/.test(type)),
    'name',
  )?.text;
}

function survey(sources: Source[]): { declared: Set<string>; signatures: Map<string, string[]> } {
  const [declared, signatures] = [new Set<string>(), new Map<string, string[]>()];
  for (const source of sources) {
    const spans = testSpans(source);
    for (const node of descendants(source.root).filter((each) => each.named && !isWithin(spans, each))) {
      for (const name of declaredBy(node)) declared.add(`${name.replace(/=$/, '')} ${source.path}`);
      const name = FUNCTION.test(node.type) ? nameOf(node) : undefined;
      if (name === undefined) continue;
      const signature = parametersOf(node).map(
        ({ pattern }) => pattern.text + (field(pattern.parent, 'type')?.text ?? ''),
      );
      signatures.set(name, [...(signatures.get(name) ?? []), signature.join()].sort());
    }
  }
  return { declared, signatures };
}

function namesOnlyIn(one: Set<string>, other: Set<string>): Set<string> {
  return new Set([...one].filter((each) => !other.has(each)).map((each) => each.split(' ')[0] as string));
}

function changedWords({ oldText, newText, removed, added }: ChangedFile): string[] {
  const [before, after] = [linesOf(oldText), linesOf(newText)];
  return wordsOf(
    [...removed.map((line) => before[line - 1]), ...added.map((line) => after[line - 1])].join('\n'),
  );
}

export async function readCodeChange(files: ChangedFile[]): Promise<CodeChange> {
  const code = files.filter((file) => isSource(file.path) && !isTestFile(file));
  const [before, after] = [survey(await sourcesOf(code, 'old')), survey(await sourcesOf(code, 'new'))];
  const resigned = [...after.signatures].filter(
    ([name, now]) => before.signatures.has(name) && before.signatures.get(name)?.join(';') !== now.join(';'),
  );
  const modules = (which: (file: ChangedFile) => boolean): string[] =>
    files.filter(which).map(({ path }) => moduleOf(path));
  return {
    left: namesOnlyIn(before.declared, after.declared),
    arrived: namesOnlyIn(after.declared, before.declared),
    resigned: new Set(resigned.map(([name]) => name)),
    removed: modules(({ newBytes }) => !newBytes),
    created: modules(({ oldBytes }) => !oldBytes),
    words: new Set(code.flatMap(changedWords)),
  };
}

/** Whether an import names one of these modules. An alias, a package's name or a source folder may come between. */
export function isAmong(modules: string[], imported: string): boolean {
  const last = (module: string): string | undefined => module.split(/[./]/).at(-1);
  if (imported.startsWith('.')) return modules.includes(imported);
  return modules.some(
    (module) => last(module) === last(imported) || module.split(/[./]/).includes(last(imported) ?? ''),
  );
}
