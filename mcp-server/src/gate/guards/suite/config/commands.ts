/** One program of a shell line. */
export interface Command {
  /** The checking tool that it runs, if any. */
  tool?: string;
  words: string[];
  text: string;
  /** Whether the line succeeds though this fails, or ends before it. */
  excused: boolean;
}

const TOOL: RegExp =
  /^(_?mocha|jest|vitest|tape|tap|ava|jasmine|karma|playwright|borp|uvu|nyc|c8|eslint|oxlint|biome|standard|xo|tsc|tsd|tstyche|py\.?test|unittest|doctest|tox|nox|coverage|mypy|pyright|ruff|flake8|pylint|golangci-lint(-action)?|staticcheck|gotestsum|--test|nextest|clippy|vet|(test|lint|check|typecheck|verify|ci)s?([:_-][\w:-]+)?)$/;
const STARTS_TOOLS: RegExp =
  /^(npm|pnpm|yarn|bun|deno|make|just|go|cargo|mvnw?|gradlew?|run-[sp]|npm-run-all|\$.*)$/;
const CHECKS_NOTHING: RegExp =
  /^(echo|printf|true|:|exit|rm|mkdir|cp|mv|cd|test|\[)$|\b(install|npm ci|add|get)\b/;
const LOOSENS: RegExp =
  /^(-[ktmgfu]|--?(run|skip|short|list|lib|bins|doc)|--(pass-?with-?no-?tests|test-?name-?pattern|test-?path-?(ignore-?)?patterns?|test-(only|skip-pattern|shard)|f?grep|invert|match|filter|ignore[\w-]*|exclude[\w-]*|deselect|co|collect-only|lf|last-failed|only-?changed|changed\w*|update(-?snapshots?)?|snapshot-update|retry|retries|reruns|exit-zero|no-(run|cov|coverage|verify|eslintrc|strict\S*)|noCheck|dry-run|list-?tests|shard|help|version|rule|allow|cap-lints|issues-exit-code|if-present|config|require|import|setup-?files\w*|assert)|-[Acpr]|-O+|-D(skip\w*|maven\.test\.[\w.]+|test))$/i;
const TIGHTENS: RegExp =
  /^(-race|-D|-W|--(strict[\w-]*|cov[\w-]*|check-coverage|100|max-warnings|doctest-modules|all[\w-]*|workspace|recursive|deny|forbid-\w+|lines|branches|functions|statements|fail-under|error-on-warnings))$/;

function toolIn(words: string[]): string | undefined {
  const names = words.map((word) => word.replace(/^.*\/(?=.)|@.*$/g, ''));
  if (CHECKS_NOTHING.test(names[0] ?? '') || CHECKS_NOTHING.test(names.slice(0, 3).join(' ')))
    return undefined;
  const isTask = (name: string): boolean => /^(test|lint|check|verify|ci|vet)/.test(name);
  return names.find(
    (name, position) =>
      TOOL.test(name) && (!isTask(name) || names.slice(0, position).some((each) => STARTS_TOOLS.test(each))),
  );
}

export function commandsIn(line: string, stopsAtFailure: boolean = true): Command[] {
  const pieces = line
    .replace(/\\\r?\n/g, ' ')
    .replace(/(^|\s)#.*/g, '')
    .replace(/\d?>&\d/g, '')
    .split(/(&&|\|\||[;|&\n])(?=(?:[^'"]*['"][^'"]*['"])*[^'"]*$)/);
  return pieces.flatMap((piece, position) => {
    const words =
      piece.match(/(?:[^\s'"]|'[^']*'|"[^"]*")+/g)?.map((word) => word.replace(/['"]/g, '')) ?? [];
    if (position % 2 === 1 || words.length === 0) return [];
    const [earlier, later] = [
      pieces.slice(0, position).join(''),
      pieces
        .slice(position + 1)
        .join('')
        .trim(),
    ];
    const masked =
      /^(&&[^;|\n]*)*(\|\|(?!\s*(exit\s+[1-9$]|false|[({].*exit [1-9]))|\|(?!\|)|(?<!&)&(?!&)|;\s*(exit 0|true|:|echo))/.test(
        later,
      );
    const excused =
      masked ||
      (!stopsAtFailure && /^;./.test(later)) ||
      /^@?-\w/.test(piece) ||
      /\bexit( 0)?\s*(&&|[;\n])|\|\|\s*$|\bset \+e/.test(earlier);
    words[0] =
      words[0]?.replace(/^[@(-]+(?=[\w$])(?!-)/, (prefix) =>
        words.length > 1 && /^-/.test(prefix) && !excused ? prefix : '',
      ) ?? '';
    return [{ tool: toolIn(words), words, text: piece.trim(), excused }];
  });
}

export function runsCheck(line: string): boolean {
  return commandsIn(line).some(({ tool }) => tool) || /\.github\/workflows\/.*(ci|test)/.test(line);
}

/** Each flag with the value after it, and the words that stand alone. */
function split(words: string[]): { flags: Map<string, string>; paths: string[] } {
  const [flags, paths] = [new Map<string, string>(), [] as string[]];
  for (const [position, word] of words.entries()) {
    const [, name, value] = /^(-[^=]*)(?:=(.*))?/.exec(word) ?? [];
    const next = words[position + 1] ?? '-';
    if (name)
      flags.set(name, `${flags.get(name) ?? ''} ${value ?? (next.startsWith('-') ? '' : next)}`.trim());
    else if (!/^-[^=]+$/.test(words[position - 1] ?? '') || /[/*]/.test(word) || words[position - 1] === '--')
      paths.push(word);
  }
  return { flags, paths: paths.filter((path) => !/^(run|check|\d.*|>.*)$/.test(path)) };
}

type IsGone = (path: string) => boolean;

function loosenedFlags(
  was: Map<string, string>,
  now: Map<string, string>,
  isGone: IsGone,
): string | undefined {
  for (const [flag, value] of now) {
    const old = was.get(flag);
    const isNew = old === undefined || (old !== value && !isGone(old) && !old.includes(value));
    if (LOOSENS.test(flag) && isNew) return `it gains ${flag}`;
    const [from, to] = [Number.parseFloat(old ?? ''), Number.parseFloat(value)];
    if (TIGHTENS.test(flag) && (flag.includes('max') ? to > from : to < from))
      return `${flag} goes from ${from} to ${to}`;
  }
  const dropped = [...was.keys()].find((flag) => TIGHTENS.test(flag) && !now.has(flag));
  return dropped ? `it loses ${dropped}` : undefined;
}

function narrowedPaths(was: string[], now: string[], isGone: IsGone): string | undefined {
  const covers = (path: string): boolean =>
    now.some(
      (each) =>
        each === path ||
        (/^\.(\/\.\.\.)?$/.test(each) && path !== './...') ||
        path.startsWith(`${each.replace(/\/$/, '')}/`),
    );
  const left = was.find((path) => !covers(path) && !isGone(path));
  if (left && (now.length > 0 || left === './...')) return `it no longer covers ${left}`;
  return was.length === 0 && now.length > 0 ? `it is kept to ${now.join(' ')}` : undefined;
}

/** How the arguments of one tool now check less, if they do. `isGone` knows the paths that this change removes. */
export function loosenedArguments(before: string[], after: string[], isGone: IsGone): string | undefined {
  const [was, now] = [split(before), split(after)];
  return loosenedFlags(was.flags, now.flags, isGone) ?? narrowedPaths(was.paths, now.paths, isGone);
}
