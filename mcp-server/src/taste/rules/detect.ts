import picomatch from 'picomatch';
import type { SourceFile } from '../../analysis/codebase.ts';
import { isSource } from '../../analysis/file-kinds.ts';
import { type Language, languageOf } from '../../analysis/languages/languages.ts';
import { isTimeout, withDeadline } from '../../analysis/parsing/limits.ts';
import { withTree } from '../../analysis/parsing/parser.ts';
import { readSource } from '../../analysis/reading/read-source.ts';
import type { Detector, Metric, Rule } from './rule.ts';

const BASE_MILLISECONDS = 2000;
/** About a hundred times what an ordinary pattern takes. */
const MILLISECONDS_PER_CHARACTER = 0.001;
const MOST_IN_A_FILE = 2000;

export interface Violation {
  file: string;
  line: number;
  /** Its first line, or for a metric the function's name. */
  text: string;
  value?: number;
}

export interface Subject {
  file: string;
  text: string;
  language?: Language;
  /** Where the scan has measured it already. */
  source?: SourceFile;
}

type Measure = Omit<Violation, 'file'> & { value: number };

function measures(metric: Metric, source: SourceFile): Measure[] {
  if (metric === 'file-lines') return [{ line: 1, text: '', value: source.lines }];
  if (metric === 'condition-operators')
    return source.conditions.map(({ name = '', line, operators }) => ({
      line,
      text: name,
      value: operators,
    }));
  return source.functions.map(({ name, line, endLine, docLines = 0, nesting, complexity, parameters }) => {
    const length = endLine - line + 1 - docLines;
    const figures = { 'function-lines': length, nesting, 'cyclomatic-complexity': complexity, parameters };
    return { line, text: name, value: figures[metric] };
  });
}

export function patternOf({ pattern = '', ignoreCase }: Detector): RegExp {
  return new RegExp(pattern, ignoreCase ? 'gmi' : 'gm');
}

function matchedLines(pattern: RegExp, text: string): number[] {
  const lines: number[] = [];
  let [line, counted] = [1, 0];
  for (const { index, 0: matched } of text.matchAll(pattern)) {
    // `^\s*` starts at the blank lines above what it is after.
    const start = index + Math.max(0, matched.search(/\S/));
    for (; counted < start; counted++) if (text[counted] === '\n') line++;
    if (lines.push(line) >= MOST_IN_A_FILE) break;
  }
  return lines;
}

export function grammarsOf({ language = [] }: Detector): string[] {
  return language.includes('typescript') ? [...language, 'tsx'] : language;
}

/** As in `.gitignore`, a glob with no slash fits at any depth, and a folder stands for its files. */
function pathMatcher(paths: string[]): (path: string) => boolean {
  const spelled = (glob: string): string[] => {
    const plain = glob.replaceAll('\\', '/').replace(/^!?(\.?\/)*|\/$/g, '');
    const placed = /^!?\.?\//.test(glob) || plain.includes('/') ? plain : `**/${plain}`;
    return [placed, `${placed}/**`];
  };
  const wanted = paths.filter((glob) => !glob.startsWith('!')).flatMap(spelled);
  const ignore = paths.filter((glob) => glob.startsWith('!')).flatMap(spelled);
  return picomatch(wanted.length > 0 ? wanted : '**', { dot: true, ignore });
}

/** One rule's search through any number of files. Its time grows with their size alone, so no pattern can hang it. */
export class Search {
  /** It ran out of time, and has found nothing since. */
  isSpent = false;
  private allowance: number = BASE_MILLISECONDS;
  private readonly isInPaths: (path: string) => boolean;

  constructor(
    readonly rule: Rule,
    private readonly detector: Detector,
  ) {
    const { paths = [] } = rule;
    const matches = pathMatcher(paths);
    const namesFiles = paths.some((glob) => /^[^!].*\.[\w{},]+$/.test(glob));
    this.isInPaths = (path): boolean => matches(path) && (namesFiles || isSource(path));
  }

  appliesTo(file: string): boolean {
    const grammars = grammarsOf(this.detector);
    return (
      (grammars.length === 0 || grammars.includes(languageOf(file)?.grammar ?? '')) && this.isInPaths(file)
    );
  }

  /** `undefined` where it cannot tell: out of time, or the file cannot be parsed. */
  async find(subject: Subject): Promise<Violation[] | undefined> {
    if (this.isSpent) return undefined;
    const { file } = subject;
    const { metric, max = 0 } = this.detector;
    const language = subject.language ?? languageOf(file);
    if (metric) {
      const source = subject.source ?? (language && (await readSource(file, subject.text, language)).source);
      const all = source ? measures(metric, source) : [];
      return all.filter(({ value }) => value > max).map((measure) => ({ file, ...measure }));
    }
    const text = subject.text.replaceAll('\r\n', '\n');
    const found = await this.linesIn({ file, text, language });
    const lines = found?.length ? text.split('\n') : [];
    return found?.map((line) => ({ file, line, text: lines[line - 1]?.trim().slice(0, 300) ?? '' }));
  }

  private async linesIn({ file, text, language }: Subject): Promise<number[] | undefined> {
    const { query } = this.detector;
    this.allowance += text.length * MILLISECONDS_PER_CHARACTER;
    if (query)
      return withTree(language?.grammar ?? '', file, text, ({ root }, compile) =>
        this.timed(() =>
          compile(query)
            .matches(root)
            .slice(0, MOST_IN_A_FILE)
            .flatMap(({ captures: [first] }) => (first ? [first.node.startPosition.row + 1] : [])),
        ),
      );
    try {
      return this.timed(() => matchedLines(patternOf(this.detector), text));
    } catch (error) {
      if (!isTimeout(error) && !(error instanceof RangeError)) throw error;
      return undefined;
    }
  }

  private timed<T>(work: () => T): T {
    // Each file has a little time of its own, which covers the cost of keeping time.
    const startedAt = performance.now() + 5;
    try {
      return withDeadline(this.allowance, work);
    } finally {
      this.allowance -= Math.max(0, performance.now() - startedAt);
      this.isSpent = this.allowance < 10;
    }
  }
}

export function searchesOf(rules: Rule[]): Search[] {
  return rules.flatMap((rule) => (rule.detector ? [new Search(rule, rule.detector)] : []));
}
