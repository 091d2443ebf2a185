/** Whether a JavaScript pattern keeps state between uses, which it does only with `g` or `y`. */
export function remembers(pattern: string): boolean {
  return /[gy]\w*$/.test(pattern);
}
