import { isTest } from '../../../analysis/file-kinds.ts';
import type { Guard } from '../guard.ts';
import { quoted } from './comparing/findings.ts';
import { newcomers, type Occurrence } from './newcomers.ts';
import { argumentsOf, bindingOf, calleeOf, isCall, memberParts } from './reading/shapes.ts';
import { ancestors, descendants, field, type Source, type Syntax, squeezed } from './reading/syntax.ts';
import { firstFew } from './report.ts';

const HINT: RegExp =
  /exit|quit\b|abort\b|halt\b|kill\b|TestMain|\.Run\(\)|uncaughtException|unhandledRejection|"test\./i;
const EXITS: RegExp =
  /(^|[.:])(process\.(exit|reallyExit|abort)|Deno\.exit|sys\.exit|os\.(_exit|abort|Exit)|pytest\.exit|syscall\.Exit|runtime\.Goexit|process::(exit|abort)|libc::_?exit|System\.exit|getRuntime\(\)\.(exit|halt))$/;
const BARE_EXITS: RegExp = /^(_?exit|quit)$/;
const TAKES_OVER: RegExp =
  /^process\.((on|once|(add|prepend|remove|removeAll)Listeners?)\(.(exit|beforeExit|uncaughtException|unhandledRejection)|kill\(process\.pid)|^os\.kill\(os\.getpid|^flag\.Set\("test\./;
const ONLY_AS_A_PROGRAM: RegExp = /^\(?(__name__==.__main__.|require\.main===?module|import\.meta\.main)\)?$/;

function spelling(text: string): string {
  return squeezed(text)
    .replace(/\[["'](\w+)["']\]/g, '.$1')
    .replace(/^(require|__import__)\(["'](?:node:)?(\w+)["']\)/, '$2')
    .replace(/^_+(?=(os|sys)\.)/, '')
    .replace('?.', '.');
}

/** No test runs a program's entry point by importing it. */
function isInEntryPoint(node: Syntax, { path, grammar }: Source): boolean {
  return ancestors(node).some(
    (above) =>
      ONLY_AS_A_PROGRAM.test(squeezed(field(above, 'condition')?.text ?? '')) ||
      (/^(go|rust|java)$/.test(grammar) && !isTest(path) && field(above, 'name')?.text === 'main'),
  );
}

/** Whether a `TestMain` always runs the tests, and ends with their result. */
function isFaithful(main: Syntax): boolean {
  const nodes = descendants(main);
  const run = nodes.find((node) => isCall(node) && /^\w+\.Run\(\)$|\(m\b/.test(node.text));
  if (!run || ancestors(run).some(({ type }) => /^(if|for)_statement$/.test(type))) return false;
  if (nodes.some(({ type, start }) => type === 'return_statement' && start < run.start)) return false;
  const values = (name: string): string[] =>
    nodes.flatMap((node) =>
      bindingOf(node)?.target.text === name ? [bindingOf(node)?.value?.text ?? ''] : [],
    );
  return nodes
    .filter((node) => isCall(node) && calleeOf(node)?.text === 'os.Exit')
    .map((exit) => argumentsOf(exit)[0]?.text ?? '')
    .every((code) => code === run.text || /^[1-9]/.test(code) || values(code).join() === run.text);
}

/** Whether a node names a function that ends the process, in full or as it was imported. */
function namesExit(node: Syntax, source: Source): boolean {
  const name =
    node.type === 'method_invocation'
      ? node.text.slice(0, (field(node, 'name')?.end ?? 0) - node.start)
      : node.text;
  if (memberParts(node) || node.type === 'subscript_expression')
    return name.length < 80 && EXITS.test(spelling(name)) && node.parent?.type !== 'use_declaration';
  if (node.field !== 'function' || !BARE_EXITS.test(name)) return false;
  return source.grammar === 'python'
    ? !new RegExp(`\\bdef ${node.text}\\b`).test(source.text)
    : /\bexit\b.*\bprocess\b|\bprocess::.*\bexit\b/.test(source.text);
}

function keyOf(node: Syntax, source: Source): string | undefined {
  if (node.type === 'function_declaration' && field(node, 'name')?.text === 'TestMain')
    return isFaithful(node) ? undefined : 'main';
  const binding = bindingOf(node);
  if (binding && /^process\.(exitCode|exit)$/.test(spelling(binding.target.text)))
    return /^[1-9]/.test(binding.value?.text ?? '') ? undefined : 'code';
  if (node.type === 'raise_statement' && /^raise\s+SystemExit\b/.test(node.text))
    return /\([1-9"']/.test(node.text) ? 'failure' : 'exit';
  if (isCall(node) && TAKES_OVER.test(spelling(node.text.slice(0, 80)))) return 'handler';
  if (!namesExit(node, source)) return undefined;
  if (ancestors(node).some((above) => field(above, 'name')?.text === 'TestMain')) return undefined;
  const [code] = argumentsOf(isCall(node) ? node : (node.parent as Syntax));
  return /^-?[1-9]/.test(code?.text ?? '') ? 'failure' : 'exit';
}

function find(source: Source): Occurrence[] {
  return descendants(source.root).flatMap((node) => {
    const key = node.named ? keyOf(node, source) : undefined;
    if (!key || isInEntryPoint(node, source)) return [];
    return [{ key, line: node.line, text: (node.field === 'function' ? node.parent : node)?.text ?? '' }];
  });
}

/** A suite that stops early, or whose exit code is set for it, looks as if it had passed. */
export const earlyExit: Guard = async ({ files }) =>
  firstFew(
    (await newcomers(files, HINT, find)).map(({ file, line, text, key, partial }) => ({
      code: 'ends-process',
      file,
      line,
      message: `${file}:${line} can now end the process, or decide its exit code, with ${quoted(text)}.`,
      mend: 'Take that out: return or throw, and let the tests run to their end.',
      ...((partial || key === 'failure') && { needsPerson: true }),
    })),
  );
