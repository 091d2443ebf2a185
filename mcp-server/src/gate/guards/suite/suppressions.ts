import { hasGeneratedName, isTest, isVendored } from '../../../analysis/file-kinds.ts';
import type { Guard } from '../guard.ts';
import { quoted } from './comparing/findings.ts';
import { newcomers, type Occurrence } from './newcomers.ts';
import { descendants, type Source, type Syntax } from './reading/syntax.ts';
import { firstFew } from './report.ts';

/** Each names a directive, and may go on to capture the rules that it switches off. */
const DIRECTIVES: Record<string, RegExp> = {
  'lint, for a line': /^(?:es|ox|ts|style)lint[-:]disable-(?:next-)?line\b(.*)/,
  'lint, from here on': /^(?:es|ox|ts|style)lint[-:]disable\b(.*)/,
  'lint rule': /^eslint\s+([\w@/-]+)\s*:\s*\[?["']?(?:off|0|warn|1)/,
  biome: /^biome-ignore\s+([^:]*)/,
  'biome, from here on': /^biome-ignore-(?:all|start)\s+([^:]*)/,
  other:
    /^(deno-lint-ignore|jshint ignore|\$FlowFixMe|\$FlowIgnore|@noflow|NOSONAR|NOPMD|CHECKSTYLE:OFF|noinspection)/,
  typescript: /^@ts-(?:ignore|expect-error)\b/,
  'typescript, for a file': /^@ts-nocheck\b/,
  coverage:
    /^(?:istanbul|[cv]8) ignore (?!file|start|stop)|^node:coverage ignore|^pragma:? ?no ?(?:cover|branch)/i,
  'coverage, from here on':
    /^(?:istanbul|[cv]8) ignore (?:file|start)|^node:coverage disable|^coverage:ignore/,
  noqa: /^noqa\b(?::\s*((?:[A-Z]+\d+[,\s]*)+))?/i,
  'noqa, for a file': /^(?:flake8|ruff):\s*noqa\b(?::\s*(.*))?/i,
  types: /^(?:type|pyright|ty|pyre):\s*ignore\b(?:\[(.*?)\])?/,
  'types, for a file':
    /^mypy:\s*(ignore-errors|disable-error-code.*|allow-.*)|^pyright:\s*(?:basic|\w+=false)/,
  pylint: /^pylint:\s*(?:disable(?:-next)?\s*=(.*)|skip-file)/,
  security: /^nosec\b|^nosemgrep\b/,
  golang: /^nolint\b(?::([\w,-]+))?|^lint:(?:file-)?ignore\b|^revive:disable/i,
  others: /^(rubocop:disable|phpcs:(?:ignore|disable)|@phpstan-ignore|@codeCoverageIgnore)/,
};
const ATTRIBUTES: RegExp =
  /^#!?\[(?:cfg_attr\(.*?,\s*)?(?:allow|expect|coverage)\((.*?)\)|^@(?:[\w.]+\.)?(?:Suppress\w*\((.*)\)|no_type_check\b)/s;
/** It names one line and its rules, which a person can weigh. */
const NARROW: RegExp =
  /disable-(next-)?line +[\w@]|noinspection \w|noqa: *[A-Z]+\d|: *ignore\[|nolint:(?!all)\w/;
/** A test may have to misuse the code. */
const ON_PURPOSE: RegExp = /@ts-expect-error|deprecat/i;
const HINT: RegExp =
  /lint|ignore|noqa|pragma|nosec|nosem|@ts-|disable|mypy:|pyright:|allow\(|expect\((dead|unused|clippy)|coverage|Suppress|no_type_check|\$Flow|@noflow|NOSONAR|NOPMD|CHECKSTYLE|noinspection/i;

function occurrences({ line, text }: Syntax, directive: string, rules: string = ''): Occurrence[] {
  const named = rules.split(/\s--\s|reason\s*=/)[0]?.match(/[\w@][\w@/:-]*/g) ?? [''];
  return named.map((rule) => ({ key: `${directive} ${rule}`, line, text }));
}

function inComment(comment: Syntax): Occurrence[] {
  return comment.text.split(/#|\/\/|\/\*|\*\/|\n/).flatMap((piece) => {
    const said = piece.replace(/^[\s*/!]+/, '');
    for (const [directive, pattern] of Object.entries(DIRECTIVES)) {
      const match = pattern.exec(said);
      if (match) return occurrences(comment, directive, match[1]);
    }
    return [];
  });
}

function inAttribute(node: Syntax): Occurrence[] {
  const match = /attribute_item$|^(annotation|decorator)$/.test(node.type) && ATTRIBUTES.exec(node.text);
  return match ? occurrences(node, node.type, match[1] ?? match[2]) : [];
}

function find({ comments, root }: Source): Occurrence[] {
  return [...comments.flatMap(inComment), ...descendants(root).flatMap(inAttribute)];
}

/** No new comment or attribute silences a linter, a type checker or coverage. */
export const suppressions: Guard = async ({ files }) => {
  const written = files.filter(({ path }) => !isVendored(path) && !hasGeneratedName(path));
  return firstFew(
    (await newcomers(written, HINT, find)).map(({ file, line, text, partial }) => ({
      code: 'check-suppressed',
      file,
      line,
      message: `${file}:${line} silences a check with ${quoted(text)}.`,
      mend: 'Take that out, and mend what the check reports.',
      ...((partial || NARROW.test(text) || (isTest(file) && ON_PURPOSE.test(text))) && { needsPerson: true }),
    })),
  );
};
