/** What probes and the comparison of paths need to know of a language. */
export interface Dialect {
  name: 'go' | 'rust' | 'java' | 'javascript' | 'python';
  /** Whether a variable keeps its type, and a condition is a boolean. */
  isTyped: boolean;
  /** A statement that fails, and leaves what follows it reachable to a compiler. */
  crash: string;
  /** Makes an expression fail, where one can be a function's body. */
  crashing?(expression: string): string;
  not(condition: string): string;
  /** Still uses what the condition uses, which some compilers demand. */
  forced(condition: string, to: boolean): string;
  /** Calls that change nothing, by the callee's text, with a dot for any receiver. */
  reads: RegExp;
  /** Calls that change nothing, but give a new object each time. */
  makes?: RegExp;
}

const BRACES: Pick<Dialect, 'not' | 'forced'> = {
  not: (condition) => `!(${condition})`,
  forced: (condition, to) => `((${condition}) ${to ? '|| true' : '&& false'})`,
};

const javascript: Dialect = {
  ...BRACES,
  name: 'javascript',
  isTyped: false,
  crash: 'if (Date) throw new Error("probe");',
  crashing: (expression) => `((() => { if (Date) throw new Error("probe"); })(), ${expression})`,
  reads: /^(Math\.(?!random)\w+|Array\.isArray|Number\.is\w+)$/,
};

const DIALECTS: Record<string, Dialect> = {
  javascript,
  typescript: javascript,
  tsx: javascript,
  python: {
    name: 'python',
    isTyped: false,
    crash: 'raise BaseException("probe")',
    crashing: (expression) => `(1 / 0, ${expression})`,
    not: (condition) => `(not (${condition}))`,
    forced: (condition, to) => `((${condition}) ${to ? 'or True' : 'and False'})`,
    reads: /^(len|isinstance|callable)$/,
  },
  go: {
    ...BRACES,
    name: 'go',
    isTyped: true,
    crash: 'if true { panic("probe") };',
    reads: /^(len|cap|min|max|string|utf8\.(Rune|Valid|Decode)\w*|strings\.Join)$/,
    makes: /^(make|new|strings\.(Split\w*|Fields))$/,
  },
  rust: {
    ...BRACES,
    name: 'rust',
    isTyped: true,
    crash: 'if true { panic!("probe") }',
    reads:
      /^((\w+::)*(min|max)|\.(len|is_\w+|min|max|abs|count|contains(_key)?|(starts|ends)_with|trim\w*|as_(str|bytes|ref)|(saturating|wrapping|checked)_\w+))$/,
    makes:
      /^((Vec|String|Hash(Map|Set))::(new|with_capacity)|\.(chars|bytes|iter|to_(string|owned|\w+case)))$/,
  },
  java: {
    ...BRACES,
    name: 'java',
    isTyped: true,
    crash: 'if (true) throw new Error("probe");',
    reads:
      /^((Math|Character)\.(?!random|\w+Exact)\w+|\.(length|size|isEmpty|equals|contains(Key)?|(starts|ends)With|(lastI|i)ndexOf|trim|to(Lower|Upper)Case))$/,
  },
};

export function dialectOf(grammar: string): Dialect | undefined {
  return DIALECTS[grammar];
}
