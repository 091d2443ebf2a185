import { ASSIGNMENT, binaryOf, CHOICE, callOf, INDEX, LOOP, MEMBER, NAME, STEP } from '../constructs.ts';
import { bare, field, partsOf, type Syntax, shapeOf } from '../syntax.ts';
import { assignment, declaration, insideOf, tuple, variantOf } from './bindings.ts';
import { attempt, cases, choice, match } from './branches.ts';
import { call } from './calls.ts';
import { access, binary, literal, made, named, partValues, risky, unary } from './expressions.ts';
import { closure } from './functions.ts';
import { typeSwitch } from './go/type-switch.ts';
import { awaiting } from './inline.ts';
import { endsOptionalChain } from './javascript/chains.ts';
import { loop } from './loops.ts';
import { opaque } from './opaque.ts';
import { boolean, constant, NOTHING, NULL, type Value } from './values.ts';
import { Jump, type Walk } from './walk.ts';

type Rule = (walk: Walk, node: Syntax) => Value;

function isHoisted(walk: Walk, { type }: Syntax): boolean {
  return walk.language === 'javascript' && /^(generator_)?function_declaration$/.test(type);
}

/** In Rust, a block gives its last expression. */
function sequence(walk: Walk, node: Syntax): Value {
  const last = partsOf(node)
    .toSorted((a, b) => Number(isHoisted(walk, b)) - Number(isHoisted(walk, a)))
    .map((part) => walk.evaluate(part))
    .at(-1);
  return walk.language === 'rust' && node.children.at(-1)?.text !== ';' ? (last ?? NOTHING) : NOTHING;
}

function returning(walk: Walk, node: Syntax): Value {
  const [given] = partsOf(node);
  const { results } = walk.frame;
  const implied =
    results.length > 0
      ? tuple(
          walk,
          results.map((name) => named(walk, name)),
        )
      : NOTHING;
  throw new Jump('return', given ? walk.evaluate(given) : implied);
}

function leaving(walk: Walk, node: Syntax): Value {
  const [given] = partsOf(node);
  if (given && (walk.language !== 'rust' || given.type === 'label')) throw new Jump('lost');
  throw new Jump(node.type.startsWith('break') ? 'break' : 'continue', walk.evaluate(given));
}

function throwing(walk: Walk, node: Syntax): Value {
  throw new Jump(
    'end',
    walk.effect(
      'throw',
      partsOf(node).map((part) => walk.evaluate(part)),
    ),
  );
}

/** Rust's `?`. */
function propagating(walk: Walk, node: Syntax): Value {
  const value = walk.evaluate(partsOf(node)[0]);
  const isGood = value.variant ? /Some|Ok/.test(value.variant) : variantOf(walk, value, 'Ok');
  if (isGood) return insideOf(walk, value, 'Ok');
  throw new Jump('return', value);
}

function listing(walk: Walk, node: Syntax): Value {
  const parts = partsOf(node);
  const whole = tuple(
    walk,
    parts.map((part) => walk.evaluate(part)),
  );
  return parts.some(({ type }) => type.includes('splat')) ? { ...whole, parts: undefined } : whole;
}

/** A class that is only a name is read last, as a callee is. */
function constructing(walk: Walk, node: Syntax): Value {
  const maker = field(node, 'constructor');
  if (maker?.type !== 'identifier') return walk.effect(node.type, partValues(walk, node));
  const values = partsOf(field(node, 'arguments')).map((part) => walk.evaluate(part));
  if (values.length === 0 && /^(Weak)?(Map|Set)$/.test(maker.text)) return walk.make(maker.text, []);
  return { ...walk.effect('new', [walk.evaluate(maker), ...values]), isNeverNull: true };
}

/** An object's members are only read. To go through anything else can run its code. */
function spreading(walk: Walk, node: Syntax): Value {
  const given = [walk.evaluate(partsOf(node)[0])];
  return node.parent?.type === 'object' ? walk.read('members', given) : walk.effect('spread', given);
}

const RULES: [RegExp, Rule][] = [
  [NAME, (walk, { text }): Value => named(walk, text)],
  [/^(true|false|boolean_literal)$/, (_, { text }): Value => boolean(/^t/i.test(text))],
  [/^(nil|null|null_literal)$/, (): Value => NULL],
  [/^none$/, (): Value => NULL],
  [/^(undefined|pass_statement|empty_statement|unit_expression)$/, (): Value => NOTHING],
  [
    /^(block|statement_block|constructor_body)$/,
    (walk, node): Value => walk.scoped(() => sequence(walk, node)),
  ],
  [
    /^(statement_list|expression_statement|else_clause|var_spec_list|(var|const|lexical|(local_)?variable)_declaration)$/,
    sequence,
  ],
  [/^((var|const)_spec|short_var_declaration|let_declaration|variable_declarator)$/, declaration],
  [ASSIGNMENT, assignment],
  [STEP, assignment],
  [CHOICE, choice],
  [LOOP, loop],
  [/^(expression_switch_statement|switch_(statement|expression))$/, cases],
  [/^type_switch_statement$/, typeSwitch],
  [/^match_expression$/, match],
  [/^try_statement$/, attempt],
  [/^try_expression$/, propagating],
  [/^return_(statement|expression)$/, returning],
  [/^(break|continue)_(statement|expression)$/, leaving],
  [/^(throw|raise)_statement$/, throwing],
  [/^(unary_(expression|operator)|not_operator|reference_expression)$/, unary],
  [MEMBER, access],
  [INDEX, access],
  [/^(expression_list|tuple(_expression)?)$/, listing],
  [/^await(_expression)?$/, awaiting],
  [/^new_expression$/, constructing],
  [/^spread_element$/, spreading],
  [
    /(_type|^(type|field|property|package|scoped|scoped_type)_identifier|^type_arguments|^modifiers|^string_(fragment|content|start|end)|^escape_sequence)$/,
    (_, node): Value => constant(shapeOf(node)),
  ],
  [/^(slice|cast|type_assertion)_expression$/, risky],
  [
    /^((type_cast|range|instanceof)_expression|template_(string|substitution)|string|interpolation|slice|keyed_element|pair|keyword_argument|field_initializer(_list)?|literal_value|arguments|argument_list|variadic_argument)$/,
    (walk, node): Value => walk.read(node.type, partValues(walk, node)),
  ],
  [
    /^(composite_literal|(struct|array|type_conversion)_expression|array|object|list|dictionary|set|array_initializer)$/,
    made,
  ],
  [
    /^((object_creation|yield)_expression|yield)$/,
    (walk, node): Value => walk.effect(node.type, partValues(walk, node)),
  ],
];

const BY_TYPE: Map<string, Rule> = new Map();

/** What no rule knows is taken as it stands, so that it equals only itself. */
export function evaluate(walk: Walk, wrapped: Syntax): Value {
  const node = bare(wrapped);
  if (node.literal) return literal(walk, node);
  const isDeclared =
    node.isFunction && /_(declaration|definition|item)$/.test(node.type) && !isHoisted(walk, node);
  if (walk.ground.unchanged.has(node) || isDeclared) return opaque(walk, node);
  if (node.isFunction) return closure(walk, node);
  return endsOptionalChain(node) ? walk.until('short', () => byRule(walk, node)) : byRule(walk, node);
}

function byRule(walk: Walk, node: Syntax): Value {
  const [asBinary, asCall] = [binaryOf(node), callOf(node)];
  if (asBinary) return binary(walk, asBinary);
  if (asCall) return call(walk, node, asCall);
  const rule = BY_TYPE.get(node.type) ?? RULES.find(([types]) => types.test(node.type))?.[1] ?? opaque;
  BY_TYPE.set(node.type, rule);
  return rule(walk, node);
}
