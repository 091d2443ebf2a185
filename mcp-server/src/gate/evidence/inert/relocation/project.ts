import type { Codebase } from '../../../../analysis/codebase.ts';
import { languageOf } from '../../../../analysis/languages/languages.ts';
import { createResolver, type Resolver } from '../../../../analysis/modules/javascript/resolver.ts';
import { type Code, EVERYTHING, type Link, type Module, readModule } from './module.ts';

/** What a name leads to: code that is known by what it says, or a thing that is known by where it is. */
export type Meaning = { path: string; code: Code } | string;

/** The ES modules of one side, each read when a name leads to it. */
export class Project {
  readonly resolve: Resolver;
  private readonly modules: Map<string, Promise<Module | undefined>> = new Map();

  constructor(readonly codebase: Codebase) {
    this.resolve = createResolver(codebase);
  }

  module(path: string): Promise<Module | undefined> {
    const known = this.modules.get(path) ?? this.read(path);
    this.modules.set(path, known);
    return known;
  }

  /** Of a name in the code of a module. */
  async meaningOf(path: string, name: string, seen: Set<string> = new Set()): Promise<Meaning> {
    const module = await this.module(path);
    const [code, link] = [module?.movable.get(name), module?.imports.get(name)];
    if (code) return { path, code };
    if (link) return this.follow(path, link, seen);
    return module?.declared.has(name) ? `${name} in ${path}` : `the global ${name}`;
  }

  /** Of a name that a module exports. */
  async exported(path: string, name: string, seen: Set<string> = new Set()): Promise<Meaning> {
    return (await this.find(path, name, seen)) ?? `the export ${name} of ${path}`;
  }

  private async find(path: string, name: string, seen: Set<string>): Promise<Meaning | undefined> {
    // Modules may forward each other's names.
    if (name === EVERYTHING || seen.has(`${name} ${path}`)) return undefined;
    seen.add(`${name} ${path}`);
    const module = await this.module(path);
    const link = module?.exports.get(name);
    if (link) return this.follow(path, link, seen);
    const found: Meaning[] = [];
    for (const specifier of name === 'default' ? [] : (module?.forwards ?? [])) {
      const from = this.resolve(path, specifier);
      const meaning = from && (await this.find(from, name, seen));
      if (meaning) found.push(meaning);
    }
    return found.length === 1 ? found[0] : undefined;
  }

  private async follow(path: string, { specifier, name }: Link, seen: Set<string>): Promise<Meaning> {
    if (specifier === undefined) return this.meaningOf(path, name, seen);
    const from = this.resolve(path, specifier);
    if (from) return this.exported(from, name, seen);
    return `the export ${name} of ${specifier}${specifier.startsWith('.') ? ` from ${path}` : ''}`;
  }

  private async read(path: string): Promise<Module | undefined> {
    const [language, text] = [languageOf(path), this.codebase.text(path)];
    if (!language || text === undefined || !/\.(m?jsx?|[cm]?tsx?)$/.test(path)) return undefined;
    return readModule({ path, language, elidesImports: false }, text);
  }
}
