import { descendants, type Syntax } from './syntax.ts';

const STRING: RegExp = /^(string|template_string|(\w+_)?string_literal|(char|character|rune)_literal)$/;
const NUMBER: RegExp = /^(number|integer|float|\w*(int|integer|float|floating_point|imaginary)_literal)$/;
const WORD: RegExp = /^(true|false|null|undefined|none|nil|null_literal|boolean_literal|regex)$/;
const QUOTED: RegExp = /^([a-z]*)#*("""|'''|["'`])([\s\S]*)\2#*$/i;

function stringOf(text: string): string {
  const [, prefix = '', , content = text] = QUOTED.exec(text) ?? [];
  return `${/b/i.test(prefix) ? 'b' : ''}"${content.replace(/\\(["'`])/g, '$1').replaceAll('\r\n', '\n')}"`;
}

function numberOf(text: string): string {
  const plain = text.replaceAll('_', '').toLowerCase();
  const value = Number(plain);
  return Math.abs(value) <= Number.MAX_SAFE_INTEGER ? String(value) : plain;
}

/** A literal's value in one spelling, where strings have double quotes. */
export function literalOf(node: Syntax): string | undefined {
  if (!node.named) return undefined;
  if (NUMBER.test(node.type)) return numberOf(node.text);
  if (WORD.test(node.type)) return node.type === 'regex' ? node.text : node.text.toLowerCase();
  if (!STRING.test(node.type)) return undefined;
  const hasHoles = node.children.some(({ type }) => /substitution|interpolation/.test(type));
  return hasHoles ? undefined : stringOf(node.text);
}

export function literalsIn(node: Syntax): string[] {
  return descendants(node).flatMap((each) => literalOf(each) ?? []);
}

export function isString(literal: string): boolean {
  return literal.startsWith('"');
}

/** The code's words and values, with no layout, comments, quoting style or optional punctuation. */
export function tokensOf(node: Syntax, found: string[] = []): string[] {
  const literal = literalOf(node);
  if (literal !== undefined) found.push(literal);
  else if (node.children.length > 0) for (const child of node.children) tokensOf(child, found);
  else if (!/^[\s,;()]*$/.test(node.text)) found.push(node.text);
  return found;
}
