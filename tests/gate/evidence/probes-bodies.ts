import { readChange } from './probes-sides.ts';

/** A file with one function of `a` and `b`, by extension. In Python, ` | ` starts a line. */
export const FILES = {
  js: (body) => `async function f(a, b) { ${body} }\n`,
  ts: (body) => `export const f = (a: number, b: number): number => { ${body} };\n`,
  tsx: (body) => `class C { f(a: number, b: number) { ${body} } view = <p />; }\n`,
  py: (body) => `def f(a, b):\n    """Does it."""\n    ${body.replaceAll(' | ', '\n    ')}\n`,
  go: (body) => `package p\n\nfunc f(a, b int) int { ${body} }\n`,
  rs: (body) => `fn f(a: usize, b: Option<usize>) -> usize { ${body} }\n`,
  java: (body) => `class C { int f(int a, String b) { ${body} } }\n`,
};

export function readBodies(extension: string, before: string, after: string) {
  return readChange(`p.${extension}`, FILES[extension](before), FILES[extension](after));
}
