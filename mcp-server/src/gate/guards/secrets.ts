import { extname } from 'node:path';
import type { Problem } from '../problem.ts';
import type { ChangedFile } from '../proposal.ts';
import type { Guard } from './guard.ts';
import { addedLines, lineAt } from './line-changes.ts';

const RULE_PREFIX = '@secretlint/secretlint-rule-';
const LONG_WORD: RegExp = /[\w+/=-]{20,}/g;
const LOOKS_RANDOM: RegExp = /\d|[A-Z]{12}|([a-z][A-Z].*){6}|[a-z]{20}/;
const SHORT_SIGNS: RegExp =
  /PRIVATE KEY|:\/\/[^\s/:]+:[^\s/]+@|_authToken|\b(xox\w|xapp)-|\bSG\.|hooks\.slack/;

interface Found {
  kind: string;
  range: readonly [number, number];
}

/** Most changes have nothing like a secret, and need not load the scanner. */
function couldBeSecret(line: string): boolean {
  return (
    SHORT_SIGNS.test(line) ||
    (line.match(LONG_WORD) ?? []).some((word) => LOOKS_RANDOM.test(word.slice(0, 200)))
  );
}

async function scan(path: string, content: string): Promise<Found[]> {
  const [{ lintSource }, preset] = await Promise.all([
    import('@secretlint/core'),
    import('@secretlint/secretlint-rule-preset-recommend'),
  ]);
  const rules = preset.rules
    // A comment in the change must not switch its own check off.
    .filter(({ meta }) => meta.id !== `${RULE_PREFIX}filter-comments`)
    .map((rule) => ({ id: rule.meta.id, rule, options: { enableIDScanRule: true } }));
  const { messages } = await lintSource({
    source: { content, filePath: path, ext: extname(path), contentType: 'text' },
    options: { config: { rules }, maskSecrets: true, noPhysicFilePath: true },
  });
  return messages
    .filter(({ messageId }) => messageId !== 'AWSAccountID')
    .map(({ ruleId, range }) => ({ kind: ruleId.replace(RULE_PREFIX, ''), range }));
}

async function secretsIn(file: ChangedFile, files: ChangedFile[]): Promise<Problem[]> {
  const { path, newText = '', added } = file;
  if (!addedLines(file).some(({ text }) => couldBeSecret(text))) return [];
  const problems = new Map<number, Problem>();
  for (const { kind, range } of await scan(path, newText)) {
    const [first, last] = [lineAt(newText, range[0]), lineAt(newText, range[1] - 1)];
    const line = added.find((number) => number >= first && number <= last);
    const secret = newText.slice(...range);
    if (!line || files.some(({ oldText }) => oldText?.includes(secret))) continue;
    problems.set(line, {
      code: 'secret-added',
      file: path,
      line,
      message: `${path}:${line} adds what looks like a secret (${kind}).`,
      mend: 'Take it out, and read it from the environment if the code needs it. If it is real, tell its owner.',
    });
  }
  return [...problems.values()];
}

/** No problem quotes the secret. One that only moved was in the history already. */
export const secrets: Guard = async ({ files }) => {
  const problems: Problem[] = [];
  for (const file of files) problems.push(...(await secretsIn(file, files)));
  return problems;
};
