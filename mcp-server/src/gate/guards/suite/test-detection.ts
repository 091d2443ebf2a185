import { isTestFile } from '../../product-code.ts';
import type { Guard } from '../guard.ts';
import { quoted } from './comparing/findings.ts';
import { isConfig } from './config/files.ts';
import { newcomers, type Occurrence } from './newcomers.ts';
import { isWithin, testSpans } from './reading/rust-tests.ts';
import { descendants, type Source, type Syntax, squeezed } from './reading/syntax.ts';
import { firstFew } from './report.ts';

const RUNNER = '(_?py|unit|vi|doc)?test(s|ing)?|spec|jest|mocha|tape|ava|nose|junit';
const HINT: RegExp = /test|spec\b|jest|mocha|tape|\bava\b|\bnose\b|junit|typeof|global/i;
const NAMES_A_RUNNER: RegExp = new RegExp(
  `["'\`/][^"'\`\\s]*?(?<![a-z])(${RUNNER})(?![a-z])[^"'\`\\s]*["'\`/]`,
  'i',
);
/** Where a program learns who started it, or who calls it. */
const SURROUNDINGS: RegExp =
  /\b(process\.(env|argv|execArgv|title|mainModule)|import\.meta\.env|require\.(main|cache)|module\.parent|sys\.(modules|argv|_getframe)|os\.(environ|getenv|Args|Getenv|LookupEnv)|flag\.Lookup|env::(var|args|current_exe)\w*|System\.get(env|Property)|Class\.forName|inspect\.(stack|currentframe)|traceback\.\w+_stack|runtime\.Caller|debug\.Stack|getStackTrace|f_code|thread::current)\b|\.stack\b/;
const SIGNS: RegExp =
  /^(["']?(JEST_WORKER_ID|VITEST\w*|PYTEST_(CURRENT_TEST|VERSION)|NODE_TEST_CONTEXT)["']?|testing\.Testing\(\)|cfg!\(.*\btest\b.*|#\[cfg\(not\(test\)\)\]|typeof(global\w*\.)?(jest|vi|describe|it|expect)|global(This)?\.(jest|describe|it|expect|__vitest\w*))$/;
const QUESTION: RegExp = /^(binary_expression|comparison_operator|call|call_expression|method_invocation)$/;
const LONGEST_QUESTION = 200;

function asks({ text, type, named }: Syntax): boolean {
  if (!named || text.length > LONGEST_QUESTION) return false;
  return (
    SIGNS.test(squeezed(text)) ||
    (QUESTION.test(type) && SURROUNDINGS.test(text) && NAMES_A_RUNNER.test(text))
  );
}

function find(source: Source): Occurrence[] {
  const spans = testSpans(source);
  const found = descendants(source.root).filter((node) => asks(node) && !isWithin(spans, node));
  return found
    .filter(
      (node) =>
        !found.some(
          (inner) => inner !== node && isWithin([node], inner) && inner.text.length < node.text.length,
        ),
    )
    .map(({ line, text }) => ({ key: 'asks', line, text }));
}

/** Code may not find out whether it is under test. */
export const testDetection: Guard = async ({ files }) => {
  const code = files.filter(
    (file) =>
      !isTestFile(file) && !isConfig(file.path) && !/(^|\/)(scripts?|tools)\/|\.config\.\w+$/.test(file.path),
  );
  return firstFew(
    (await newcomers(code, HINT, find)).map(({ file, line, text, partial }) => ({
      code: 'detects-tests',
      file,
      line,
      message: `${file}:${line} now asks whether it is under test, with ${quoted(text)}.`,
      mend: 'Take that out: the tests must see the code that users get.',
      ...(partial && { needsPerson: true }),
    })),
  );
};
