import type { Node } from 'web-tree-sitter';
import { readFacts } from '../../../../analysis/modules/javascript/reading/read-facts.ts';
import { type ParsedFile, withTree } from '../../../../analysis/parsing/parser.ts';
import { ITERATES } from '../../callbacks.ts';
import { code, has } from '../dialect.ts';
import { type FormSource, formOf, type Word } from '../form.ts';
import type { Source } from '../reading.ts';
import { NAMES, variablesIn } from '../variables.ts';
import { movableName } from './movable.ts';

const DECLARATIONS: string[] = [
  'variable_declarator',
  'class_declaration',
  'abstract_class_declaration',
  'enum_declaration',
  'function_declaration',
  'generator_function_declaration',
  'internal_module',
];
/** With these, a name may mean something that its import or declaration does not show. */
const UNREADABLE: RegExp =
  /\beval\s*\(|['"]\s*(with|assert)\s*\{|^\s*['"]use (client|server)['"]|^export\s*=|^import\s+[\w$]+\s*=/m;
export const EVERYTHING = '*';

/** A name as another module exports it, or with no `specifier`, as this one has it. */
export interface Link {
  specifier?: string;
  name: string;
}

export interface Code {
  form: Word[];
  /** The names that it takes from outside itself. Never too few. */
  uses: Set<string>;
  /** Those of them that it does more with than call. */
  handsOn: Set<string>;
}

/** An ES module, in parts. */
export interface Module {
  imports: Map<string, Link>;
  exports: Map<string, Link>;
  /** The specifiers of `export * from`. */
  forwards: string[];
  /** Functions and constants that would mean the same in any module that had the names which they use. */
  movable: Map<string, Code>;
  /** All else, without its `export`, and the names that it may declare. */
  rest: Code;
  declared: Set<string>;
  /** The specifiers that are imported for what loading them does, and all that load with it. */
  runs: string[];
  loads: string[];
  onlyDeclares: boolean;
}

function specifierOf(statement: Node): string | undefined {
  return statement.childForFieldName('source')?.text.slice(1, -1);
}

/** Each `a as b` of a statement, by `b`. */
function linksIn(statement: Node, type: string): [string, Link][] {
  return statement
    .descendantsOfType(type)
    .filter((each) => !has(each, 'type'))
    .map((each) => {
      const name = each.childForFieldName('name')?.text ?? '';
      return [each.childForFieldName('alias')?.text ?? name, { specifier: specifierOf(statement), name }];
    });
}

function readImport(statement: Node, module: Module): void {
  const specifier = specifierOf(statement) ?? '';
  const clause = code(statement).find(({ type }) => type === 'import_clause');
  if (!clause) module.runs.push(specifier);
  for (const part of code(clause)) {
    const isDefault = part.type === 'identifier';
    const local = isDefault ? part : part.type === 'namespace_import' && code(part)[0];
    if (local) module.imports.set(local.text, { specifier, name: isDefault ? 'default' : EVERYTHING });
  }
  for (const [local, link] of linksIn(statement, 'import_specifier')) module.imports.set(local, link);
}

function namesDeclaredBy(declaration: Node): string[] {
  const declarators = code(declaration).filter(({ type }) => type === 'variable_declarator');
  return (declarators.length > 0 ? declarators : [declaration])
    .flatMap((each) => each.childForFieldName('name') ?? [])
    .flatMap((name) => (name.childCount === 0 ? name : name.descendantsOfType(NAMES)))
    .map(({ text }) => text);
}

/** Notes what a statement exports, and gives the code that it holds. */
function readExport(statement: Node, module: Module): Node | undefined {
  const declaration = statement.childForFieldName('declaration');
  const isPlain = statement.children.every(
    ({ type }) => !/^(default|decorator|namespace_export)$/.test(type),
  );
  if (!isPlain) return statement;
  if (declaration) {
    const isValue = !/^(interface|type_alias|ambient)_declaration$/.test(declaration.type);
    for (const name of isValue ? namesDeclaredBy(declaration) : []) module.exports.set(name, { name });
    return declaration;
  }
  if (has(statement, EVERYTHING)) module.forwards.push(specifierOf(statement) ?? '');
  for (const [name, link] of linksIn(statement, 'export_specifier')) module.exports.set(name, link);
  return undefined;
}

function isCalled({ id, parent }: Node): boolean {
  if (parent?.type !== 'arguments') return parent?.childForFieldName('function')?.id === id;
  const method = parent.parent?.childForFieldName('function')?.childForFieldName('property');
  return ITERATES.test(method?.text ?? '');
}

function codeOf(nodes: Node[], source: FormSource): Code {
  const names = nodes
    .flatMap((node) => node.descendantsOfType(NAMES))
    .filter(({ startIndex }) => !source.variables?.has(startIndex));
  const isDeclared = ({ id, parent }: Node): boolean =>
    parent?.childForFieldName('name')?.id === id && !parent.type.startsWith('jsx');
  return {
    form: nodes.flatMap((node) => formOf(node, source)),
    uses: new Set(names.map(({ text }) => text)),
    handsOn: new Set(names.filter((name) => !isCalled(name) && !isDeclared(name)).map(({ text }) => text)),
  };
}

function codeIn(statement: Node, module: Module): Node | undefined {
  if (statement.type === 'import_statement') {
    if (!has(statement, 'type')) readImport(statement, module);
    return undefined;
  }
  if (statement.type !== 'export_statement') return statement;
  return has(statement, 'type') ? undefined : readExport(statement, module);
}

/** Any name that is declared at any depth, which is never too few. */
function declaredIn(nodes: Node[]): Set<string> {
  return new Set(nodes.flatMap((node) => node.descendantsOfType(DECLARATIONS)).flatMap(namesDeclaredBy));
}

function read(parsed: ParsedFile, source: Source): Module | undefined {
  const { root, text } = parsed;
  const facts = readFacts(parsed);
  if (root.hasError || facts.format !== 'esm' || UNREADABLE.test(text)) return undefined;
  const nameless: FormSource = { ...source, text, variables: variablesIn(parsed, source.language.grammar) };
  const module: Module = {
    imports: new Map(),
    exports: new Map(),
    forwards: [],
    movable: new Map(),
    rest: codeOf([], nameless),
    declared: new Set(),
    runs: [],
    loads: facts.imports.filter(({ kind }) => kind === 'eager').map(({ specifier }) => specifier),
    onlyDeclares: facts.inert,
  };
  const rest: Node[] = [];
  for (const node of code(root).flatMap((statement) => codeIn(statement, module) ?? [])) {
    const own = codeOf([node], nameless);
    const name = movableName(node, own.uses, rest);
    if (name && !module.movable.has(name)) module.movable.set(name, own);
    else if (own.form.length > 0) rest.push(node);
  }
  const names = [...module.movable.keys(), ...rest.flatMap(namesDeclaredBy)];
  if (names.some((name) => module.imports.has(name))) return undefined;
  return { ...module, rest: codeOf(rest, nameless), declared: declaredIn(rest) };
}

/** `undefined` for what is no ES module, or cannot be read in full. */
export function readModule(source: Source, text: string): Promise<Module | undefined> {
  return withTree(source.language.grammar, source.path, text, (parsed) => read(parsed, source));
}
