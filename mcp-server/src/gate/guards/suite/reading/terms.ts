import { createHash } from 'node:crypto';
import type { Scope } from './scope.ts';
import type { Syntax } from './syntax.ts';

/**
 * An expression with local names replaced by what they stand for, and with no layout. Its types are
 * `literal`, `name`, `module`, `sign`, `member`, `call`, `list`, `each`, `function`, and the grammar's own.
 */
export interface Term {
  type: string;
  text: string;
  kids: Term[];
  /** Equal for equal terms. */
  key: string;
  /** Equal for terms that differ only in names and modules. */
  shape: string;
  /** Of a function that the tests define. */
  closure?: { node: Syntax; scope: Scope };
}

const LONGEST_KEY = 60;
const leavesOf: WeakMap<Term, Term[]> = new WeakMap();

function digest(text: string): string {
  return text.length <= LONGEST_KEY ? text : createHash('sha1').update(text).digest('base64');
}

export function leaf(type: string, text: string): Term {
  const key = `${type}:${text}`;
  return { type, text, kids: [], key, shape: type === 'name' || type === 'module' ? type : key };
}

export function term(type: string, ...kids: Term[]): Term {
  return termOf(type, kids);
}

export function termOf(type: string, kids: Term[]): Term {
  const summed = (part: 'key' | 'shape'): string => digest(`${type}(${kids.map((kid) => kid[part])})`);
  return { type, text: '', kids, key: summed('key'), shape: summed('shape') };
}

export const NOTHING: Term = term('nothing');
/** What the runner hands a test: `t`, or `done`. */
export const CONTEXT: Term = leaf('context', 't');

export function member(object: Term, name: string): Term {
  return term('member', object, leaf('name', name));
}

/** Terms share their parts, so each is visited once. */
export function subterms(whole: Term): Term[] {
  const found = new Map([[whole.key, whole]]);
  for (const { kids } of found.values()) for (const kid of kids) found.set(kid.key, kid);
  return [...found.values()];
}

export function textsIn(whole: Term, type: 'literal' | 'name' | 'module'): string[] {
  const leaves = leavesOf.get(whole) ?? subterms(whole).filter(({ text }) => text);
  leavesOf.set(whole, leaves);
  return leaves.filter((each) => each.type === type).map(({ text }) => text);
}

/** The links of `a.b(c).d`, from its root on. */
export function chainOf(end: Term): Term[] {
  const chain = [end];
  for (let link = end; link.kids[0] && (link.type === 'member' || link.type === 'call'); link = link.kids[0])
    chain.push(link.kids[0]);
  return chain.reverse();
}

export function lastName({ type, text, kids }: Term): string {
  return type === 'member' ? (kids[1]?.text ?? '') : type === 'name' ? text : '';
}

/** `a.b(c).d` gives `a.b.d`. */
export function pathOf(end: Term): string {
  return chainOf(end)
    .filter(({ type }) => type !== 'call')
    .map((link) => (link.type === 'literal' ? '?' : lastName(link) || link.text || '?'))
    .join('.');
}
