const TOKEN: RegExp = /\s*(&&|[()]|(?:'[^']*'|"(?:[^"\\`$]|\\.|\$(?!\())*"|\\.|[^\s'"\\`()&|;<>#])+)/y;

/** A word of a command, as typed and as the program gets it. */
export interface Word {
  typed: string;
  value: string;
}

/** One program with its arguments, or steps in parentheses. */
export type Step = { words: Word[] } | { group: Step[] };

function wordOf(typed: string): Word {
  const value = typed.replace(/'([^']*)'|"((?:[^"\\]|\\.)*)"|\\(.)/g, (_, a, b, c) => a ?? b ?? c);
  return { typed, value };
}

/** The steps of a line that only joins programs with `&&`. Anything more is for the shell alone to read. */
export function stepsOf(line: string): Step[] | undefined {
  const text = line.trim();
  if (text.includes('\n')) return undefined;
  const open: Step[][] = [[]];
  let words: Word[] | undefined;
  for (TOKEN.lastIndex = 0; TOKEN.lastIndex < text.length; ) {
    const token = TOKEN.exec(text)?.[1];
    const steps = open.at(-1);
    if (!token || !steps || (token === '(' && words)) return undefined;
    if (token === '(') {
      const group: Step[] = [];
      steps.push({ group });
      open.push(group);
    } else if (token === ')' || token === '&&') {
      if (token === ')') open.pop();
      words = undefined;
    } else if (words) {
      words.push(wordOf(token));
    } else {
      words = [wordOf(token)];
      steps.push({ words });
    }
  }
  return open.length === 1 ? open[0] : undefined;
}

export function typed(words: Word[]): string[] {
  return words.map((word) => word.typed);
}
