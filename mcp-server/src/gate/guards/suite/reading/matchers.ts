import type { Claim } from './facts.ts';
import { isString } from './literals.ts';
import { CONTEXT, chainOf, lastName, leaf, pathOf, type Term, term } from './terms.ts';

const ASSERTS: RegExp =
  /(^|[./])((debug_|prop_)?assert\w*|Assert\w*|expect(TypeOf|Type|Error)?|should|require|verify|raises|warns)(\/strict)?(\.|$)|^t\.\w/;
const ASSERTS_NOTHING: RegExp =
  /^t\.(end|pass|comment|diagnostic|log|Logf?|Helper|Parallel|Name|TempDir|Cleanup|Setenv|Context|teardown|before\w*|after\w*|timeout\w*|mock|context|\w+Timer|ReportAllocs|SetBytes|Loop)\b|\bexpect\.(any|anything|\w+Containing|\w+Matching|extend)$/;
const FAILS: RegExp =
  /^t\.(Errorf?|Fatalf?|Fail(Now)?)$|^((t|t\.assert|assert|expect|pytest|self|Assert\w*)\.)?fail$|^(panic|unreachable)_?$/;
const FILLER: RegExp = /^(to|be|been|that|which|and|has|have|with|at|of|does|should)$/;

/** By the matcher's name in small letters, without `assert` and `toBe`. */
const MATCHERS: [name: RegExp, relation: string, strictness: number, operands: number][] = [
  [/^(deep)?looseequals?$/, 'equal', 0, 2],
  [/^(deepequals?|eql|same|equalvalues)$/, 'equal', 1, 2],
  [/^(eq|(array|list|dict|tuple|set)?equals?|isequalto)$/, 'equal', 2, 2],
  [/^(be|is|(deep)?strict(deep)?equals?|strictsame)$/, 'equal', 3, 2],
  [/^(ne|not(deep|strict)*equals?|isnot)$/, 'unequal', 0, 2],
  [/^(|ok|true|truthy|istrue)$/, 'truthy', 0, 1],
  [/^(notok|false|falsy|isfalse)$/, 'falsy', 0, 1],
  [/^(throws?(error)?|raises(regexp?)?)$/, 'throws', 0, 9],
];
const COMPARISONS: Map<string, [relation: string, strictness: number]> = new Map([
  ['==', ['equal', 2]],
  ['===', ['equal', 3]],
  ['is', ['equal', 3]],
  ['!=', ['unequal', 0]],
  ['!==', ['unequal', 0]],
  ['is not', ['unequal', 0]],
]);
const OPPOSITES: Record<string, string> = {
  equal: 'unequal',
  unequal: 'equal',
  truthy: 'falsy',
  falsy: 'truthy',
};

/** That a condition holds, or does not. */
export function claimThat(condition: Term, holds: boolean): Claim {
  const [first, second, third] = condition.kids;
  if (condition.kids.length === 2 && second && (first?.key === 'sign:!' || first?.key === 'sign:not'))
    return claimThat(second, !holds);
  const known = condition.kids.length === 3 && second?.type === 'sign' && COMPARISONS.get(second.text);
  if (!known || !first || !third)
    return { relation: holds ? 'truthy' : 'falsy', strictness: 0, operands: [condition] };
  const relation = holds ? known[0] : (OPPOSITES[known[0]] as string);
  return { relation, strictness: relation === 'equal' ? Math.max(2, known[1]) : 0, operands: [first, third] };
}

export function isFailure(callee: Term): boolean {
  return FAILS.test(pathOf(callee));
}

export function isAssertion(chain: Term): boolean {
  const path = pathOf(chain);
  // In Rust `expect` unwraps a value, and in JavaScript `require` loads one.
  if (/^\?.*\.(expect|verify|require)\b|^require(\.resolve|\.cache|$)/.test(path)) return false;
  return ASSERTS.test(path) && !ASSERTS_NOTHING.test(path);
}

function isMessage(operand: Term | undefined): boolean {
  return operand !== undefined && (isString(operand.text) || /string|keyword_arg/.test(operand.type));
}

function withoutMessage(operands: Term[], wanted: number, grammar: string): Term[] {
  if (operands.length <= wanted) return operands;
  if (grammar !== 'java') return operands.slice(0, wanted);
  // JUnit 4 has the message first, JUnit 5 last, and both take a tolerance.
  if (isMessage(operands.at(-1))) return operands.slice(0, -1);
  return isMessage(operands[0]) ? operands.slice(1) : operands;
}

/** One spelling for `assertEqual`, `assert_equal` and `.to.equal`. */
function matcherIn(links: Term[], fluent: boolean): string {
  const names = links.map(lastName);
  const words = fluent ? names.filter((name) => name && !FILLER.test(name)) : [names.findLast(Boolean) ?? ''];
  const spelled = words.join('').replace(/^((debug_|prop_)?assert|to(Be(?=.))?(?=[A-Z]))|_/g, '');
  return spelled.toLowerCase();
}

/** What an assertion says, whichever library spells it. */
export function claimOf(assertion: Term, grammar: string): Claim {
  const chain = chainOf(assertion);
  const should = chain.findIndex((link) => lastName(link) === 'should');
  const links = chain.slice(Math.max(should, 0));
  const calls = links.filter(({ type }) => type === 'call');
  const fluent = should > 0 || /(^|\.)(expect|assertThat)\./.test(pathOf(assertion));
  const given = calls.map(({ kids }) => kids.slice(1).filter(({ key }) => key !== CONTEXT.key));
  const operands =
    should > 0
      ? [chain[should - 1] as Term, ...given.flat()]
      : given.flatMap((each, at) => (fluent && at === 0 ? each.slice(0, 1) : each));
  const start = fluent && should <= 0 ? links.indexOf(calls[0] as Term) : 0;
  const matcher = matcherIn(links.slice(start), fluent);
  const [, relation = matcher, strictness = 0, wanted = 9] =
    MATCHERS.find(([name]) => name.test(matcher)) ?? [];
  const kept = withoutMessage(operands, wanted, grammar);
  const [only] = kept;
  if (only && kept.length === 1 && wanted === 1) return claimThat(only, relation === 'truthy');
  if (only && /^(null|undefined|isnone)$/.test(matcher))
    return { relation: 'equal', strictness: 3, operands: [only, leaf('literal', matcher.replace('is', ''))] };
  const strict = relation === 'equal' && /\bstrict\./.test(pathOf(assertion));
  return { relation, strictness: strict ? 3 : strictness, operands: kept };
}

export function termOfClaim({ relation, operands }: Claim): Term {
  return term(`claim ${relation}`, ...operands);
}
