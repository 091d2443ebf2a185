import { startsLine } from '../../shared/source-text.ts';
import { bindingsOf, type Doubt, type ImportStatement, medium, type Part } from '../facts.ts';
import { commentFrom, type Source, spanOf } from './source.ts';
import type { Loading } from './static-imports.ts';
import { joiningHazard, leadOf, statementSpan, suppression } from './surroundings.ts';
import { useOf } from './uses.ts';

/** Compilers write uses of these into their output. */
const USED_BY_COMPILERS: RegExp = /^(regeneratorRuntime|Promise|Symbol|Reflect|require|module|exports)$/;

function ownComment(source: Source, part: Part, statementStart: number): Doubt | undefined {
  const comment = source.comments[commentFrom(source, part.start) - 1];
  const isAbove = comment && comment.start > statementStart && startsLine(source.text, comment.start);
  return isAbove && !source.text.slice(comment.end, part.start).trim()
    ? medium('the comment above it may have to go too')
    : undefined;
}

function readStatement(source: Source, { node, clauses, isEsm }: Loading): ImportStatement | undefined {
  let any = false;
  for (const clause of clauses)
    for (const part of bindingsOf(clause)) {
      if (!part.name || USED_BY_COMPILERS.test(part.name)) continue;
      const use = useOf(source, part.name, part);
      if (use === 'used') continue;
      any = part.unused = true;
      part.doubt =
        suppression(source, spanOf(node)) ??
        (use === 'quoted'
          ? medium('a string in this file names it')
          : ownComment(source, part, node.startIndex));
    }
  if (!any) return undefined;
  const span = statementSpan(source, node);
  return {
    ...span,
    clauses,
    isEsm,
    lead: leadOf(source, span),
    hazard: joiningHazard(source, node, span),
  };
}

/** The statements that bind a name which nothing uses, with those bindings marked. */
export function unusedBindings(source: Source, loadings: Loading[]): ImportStatement[] {
  return loadings.flatMap((loading) => readStatement(source, loading) ?? []);
}
