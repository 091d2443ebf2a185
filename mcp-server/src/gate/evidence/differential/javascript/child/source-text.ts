const realSource: (this: unknown) => string = Function.prototype.toString;

export function sourceOf(callee: unknown): string {
  return realSource.call(callee);
}

/** Any cleanup changes the text of functions and of stack traces, so neither may reach a result. */
export function hideSourceText(): void {
  Function.prototype.toString = function (this: unknown): string {
    const source = sourceOf(this);
    if (source.endsWith('{ [native code] }')) return source;
    return /^class\b/.test(source) ? 'class {}' : `${/^async\b/.test(source) ? 'async ' : ''}function (…) {}`;
  };
  Error.prepareStackTrace = (error: Error): string =>
    `${Error.prototype.toString.call(error)}\n    at code (file.js:1:1)`;
}

/** The classes that only one side has. To rename one is no change of behaviour. */
export function unsharedClasses(before: string, after: string): Set<string> {
  const [old, now] = [before, after].map(
    (text) => new Set(text.match(/(?<=\b(?:class|function|var|let|const) )[A-Z][\w$]*/g)),
  ) as [Set<string>, Set<string>];
  return new Set([...old, ...now].filter((name) => old.has(name) !== now.has(name)));
}
