import type { Node } from 'web-tree-sitter';
import { type ChangedFunction, TOP_LEVEL } from '../../../changed-code.ts';
import { FUNCTIONS, isDirective, isInFunction, partsOf } from '../reading/syntax.ts';
import { around, inserted, type Wrap } from '../reading/wraps.ts';
import { HOOK } from './lines.ts';

function onEntry(definition: Node, call: string): Wrap[] {
  const body = definition.childForFieldName('body');
  if (!body) return [];
  if (body.type !== 'statement_block') return [around(body, `(${HOOK}().${call}, `, ')')];
  const first = partsOf(body).find((statement) => !isDirective(statement));
  // Older compilers want `super()` first.
  const at =
    first && /^super\s*\(/.test(first.text) ? first.endIndex : (first?.startIndex ?? body.endIndex - 1);
  return [inserted(at, `;${HOOK}().${call};`)];
}

/** The name under which a module might export it. */
function exportedName(definition: Node): string | undefined {
  const { parent } = definition;
  if (definition.type === 'method_definition' || !parent) return undefined;
  if (parent.type === 'export_statement' && parent.children.some(({ type }) => type === 'default'))
    return 'default';
  const holder = parent.type === 'assignment_expression' ? parent.childForFieldName('left')?.text : undefined;
  if (holder)
    return holder === 'module.exports' ? 'default' : /^(?:module\.)?exports\.(\w+)$/.exec(holder)?.[1];
  return (parent.type === 'variable_declarator' ? parent : definition).childForFieldName('name')?.text;
}

function argumentsOf(definition: Node): string | undefined {
  if (definition.type !== 'arrow_function') return 'arguments';
  const single = definition.childForFieldName('parameter');
  const names = (single ? [single] : partsOf(definition.childForFieldName('parameters'))).map(
    ({ text }) => /^(\.\.\.)?[\w$]+/.exec(text)?.[0],
  );
  return names.every(Boolean) ? `[${names.join(', ')}]` : undefined;
}

/** Reports each run of a changed function, by its place in `all`, and the arguments of the file's functions. */
export function sourceWraps(root: Node, path: string, all: ChangedFunction[]): Wrap[] {
  const definitions = root.descendantsOfType(FUNCTIONS);
  const entries = definitions.flatMap((definition) => {
    const [name, args] = [exportedName(definition), argumentsOf(definition)];
    if (!name || !args || isInFunction(definition)) return [];
    return onEntry(definition, `entered(${JSON.stringify(`./${path}`)}, ${JSON.stringify(name)}, ${args})`);
  });
  const runs = all.flatMap(({ file, name, after }, index) => {
    if (file !== path || !after) return [];
    const definition = definitions.find(
      (each) => each.startIndex >= after.start && each.endIndex <= after.end,
    );
    if (name !== TOP_LEVEL && definition) return onEntry(definition, `ran(${index})`);
    return [inserted(root.endIndex, `\n;${HOOK}().ran(${index});`)];
  });
  return [...entries, ...runs];
}
