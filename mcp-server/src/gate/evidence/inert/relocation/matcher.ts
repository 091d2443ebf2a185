import { haveOneForm } from '../form.ts';
import type { Code, Module } from './module.ts';
import type { Meaning, Project } from './project.ts';

export type Sides<T> = [before: T, after: T];

/** Holds the two sides against each other, name by name. */
export class Matcher {
  private readonly pairs: Map<Code, Set<Code>> = new Map();
  private readonly heirs: Map<Code, Code> = new Map();
  /** Code that was found on the other side too. */
  readonly matched: Set<Code> = new Set();

  constructor(
    readonly before: Project,
    readonly after: Project,
  ) {}

  /** Code is the same if it reads the same, and each name in it means the same. */
  async areSame(old: Meaning, fresh: Meaning): Promise<boolean> {
    if (typeof old === 'string' || typeof fresh === 'string') return old === fresh;
    const partners = this.pairs.get(old.code) ?? new Set();
    // This ends a recursion. Had the pair differed, the whole match would have ended there.
    if (partners.has(fresh.code)) return true;
    this.pairs.set(old.code, partners.add(fresh.code));
    this.matched.add(old.code).add(fresh.code);
    if (!haveOneForm(old.code.form, fresh.code.form)) return false;
    for (const name of new Set([...old.code.uses, ...fresh.code.uses])) {
      const [was, is] = [
        await this.before.meaningOf(old.path, name),
        await this.after.meaningOf(fresh.path, name),
      ];
      if (old.code.handsOn.has(name) && !(await this.keepsIdentity(name, was, is))) return false;
      if (!(await this.areSame(was, is))) return false;
    }
    return true;
  }

  /** A function that is handed on may be compared, as a listener is. It may move, but not merge with a copy or split. */
  private async keepsIdentity(name: string, old: Meaning, fresh: Meaning): Promise<boolean> {
    if (typeof old === 'string' || typeof fresh === 'string' || old.path === fresh.path) return true;
    if (!old.code.form.some(({ text }) => text === 'function' || text === '=>')) return true;
    const others = [await this.before.module(fresh.path), await this.after.module(old.path)];
    const isTaken =
      (this.heirs.get(old.code) ?? fresh.code) !== fresh.code ||
      (this.heirs.get(fresh.code) ?? old.code) !== old.code;
    this.heirs.set(old.code, fresh.code).set(fresh.code, old.code);
    return !isTaken && !others.some((module) => module?.movable.has(name));
  }

  /** Whether a module that both sides have runs and offers the same. */
  async keeps(path: string, [old, fresh]: Sides<Module>): Promise<boolean> {
    const { before, after } = this;
    if (String(old.runs) !== String(fresh.runs) || String(old.forwards) !== String(fresh.forwards))
      return false;
    // An export of its own hides one that it forwards.
    if (old.forwards.length > 0 && String([...old.exports.keys()]) !== String([...fresh.exports.keys()]))
      return false;
    const pairs: Sides<Meaning>[] = [
      [
        { path, code: old.rest },
        { path, code: fresh.rest },
      ],
    ];
    for (const name of [...old.exports.keys()].filter((each) => fresh.exports.has(each)))
      pairs.push([await before.exported(path, name), await after.exported(path, name)]);
    for (const name of [...old.movable.keys()].filter((each) => fresh.movable.has(each)))
      pairs.push([await before.meaningOf(path, name), await after.meaningOf(path, name)]);
    for (const pair of pairs) if (!(await this.areSame(...pair))) return false;
    return true;
  }
}
