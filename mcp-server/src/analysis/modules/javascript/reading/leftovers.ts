import { commentedOutCode } from '../../shared/commented-code.ts';
import { startsLine } from '../../shared/source-text.ts';
import { low, medium, type Suspect } from '../facts.ts';
import { commentAt, endLineOf, lineOf, nodeAt, type Source, spanOf } from './source.ts';
import { suppression } from './surroundings.ts';

/** `while (true)` and `do … while (false)` are idioms, so a loop counts only when it never runs. */
const CONSTANT: RegExp =
  /\b(?:if\s*\(\s*(?:!*(?:true|false|[01]|null|undefined)\s*\)|(?:false|0)\s*&&|(?:true|1)\s*\|\|)|while\s*\(\s*(?:false|0)\s*\))|[=(,]\s(?:true|false)\s\?(?=\s)/g;
const BRANCHING: RegExp = /^(if_statement|while_statement|ternary_expression)$/;

export function constantConditions(source: Source): Suspect[] {
  return [...source.text.matchAll(CONSTANT)].flatMap(({ 0: match, index }): Suspect[] => {
    const isTernary = match.endsWith('?');
    const at = isTernary ? index + match.length - 1 : index;
    const token = commentAt(source, at) ? null : nodeAt(source, at);
    const node = token && !token.isNamed ? token.parent : null;
    if (!node || !BRANCHING.test(node.type)) return [];
    const condition = node.childForFieldName('condition');
    if (!condition || (isTernary && !/^(true|false)$/.test(condition.type))) return [];
    // `false && a || b` still depends on `b`.
    if (match.endsWith('&&') && /\|\||\?/.test(source.text.slice(index, condition.endIndex))) return [];
    const doubt =
      suppression(source, spanOf(condition)) ?? medium('it may be a switch that is flipped by hand');
    return [{ kind: 'constant-condition', line: lineOf(node), endLine: endLineOf(node), doubt }];
  });
}

export function commentedCode(source: Source): Suspect[] {
  const comments = source.comments
    .filter(({ text, start }) => !text.startsWith('/**') && startsLine(source.text, start))
    .map(({ text, line }) => ({
      text,
      line,
      endLine: text[1] === '/' ? line : line + text.split('\n').length - 1,
    }));
  return commentedOutCode(comments).map((range) => ({
    kind: 'commented-out-code',
    ...range,
    doubt: (range.endLine > range.line ? medium : low)('an example in a comment looks the same'),
  }));
}
