const SOURCE: RegExp =
  /\.([cm]?[jt]sx?|vue|svelte|astro|pyi?|go|rs|java|kts?|scala|groovy|rb|php|cs|fs|[ch](pp|xx|c|h)?|mm?|swift|dart|lua|exs?|erl|hs|ml|clj|zig|r|p[lm]|(ba|z)?sh|ps1|sql|s?css)$/i;
const TEST_FOLDER: RegExp =
  /(^|\/)(tests?|specs?|__tests__|__snapshots__|__mocks__|(__)?fixtures(__)?|testdata|e2e)\//i;
const TEST_NAME: RegExp =
  /(^|\/)(test_[^/]*|conftest\.py|tests?\.\w+)$|[._-](test|spec)\.\w+$|[a-z]Tests?\.\w+$/;
const DOCUMENT: RegExp =
  /\.(md|markdown|txt|text|rst|adoc|org|rtf|pdf|docx?|odt|pptx?|png|jpe?g|gif|webp|mp4|mov|log|sw[op]|bak|orig|rej)$|~$|(^|\/)(readme|licen[cs]e|notes?|todo|changelog|authors|\.ds_store)$/i;
const TEXT_THAT_BUILDS: RegExp =
  /(^|\/)(requirements|constraints|cmakelists|conanfile|version)[^/]*(\/[^/]+)?\.txt$/i;
const VENDORED: RegExp =
  /(^|\/)(vendor|vendored|_vendor|third[_-]?party|node_modules|bower_components|site-packages|\.?venv|\.yarn|Pods)\//i;
const GENERATED_PATH: RegExp =
  /(^|\/)(dist|(__)?generated(__)?|__snapshots__|__pycache__|\.next)\/|^(build|out|target|coverage)\/|[.-]min\.(m?js|css)$|\.(map|snap|lock|lockb)$|\.(generated|gen|g|designer|pb)\.\w+$|_pb2(_grpc)?\.pyi?$|(^|\/)(package-lock\.json|npm-shrinkwrap\.json|pnpm-lock\.yaml|go\.sum)$/i;
const COMMENT_LINE: RegExp = /^[ \t]*(?:\/\/+|\/?\*+|#+|--|;+|<!--|""")[^\w@]{0,10}(.{0,300})/;
/** A comment must say it of the file: code that speaks of an auto-generated id is written by hand. */
const GENERATED_MARKS: RegExp[] = [
  /@generated\b|\bDO NOT EDIT\b/,
  /^(auto-?|automatically )generated(\W*$| (by|from|file|code|with|using|on)\b)/i,
  /\b(file|code|module) (is|was|has been) (auto-?|automatically )generated\b/i,
  /\bgenerated\b.*\bdo not (edit|modify)\b/i,
];
const MARK_WITHIN_LINES = 15;
const MINIFIED_LINE_LENGTH = 2000;

export function isSource(path: string): boolean {
  return SOURCE.test(path);
}

export function isTest(path: string): boolean {
  return TEST_FOLDER.test(path) || TEST_NAME.test(path);
}

export function hasTestName(path: string): boolean {
  return TEST_NAME.test(path);
}

/** The outermost folder above a file that is named like tests, with its slash. */
export function testFolderOf(path: string): string | undefined {
  const found = TEST_FOLDER.exec(path);
  return found ? path.slice(0, found.index + found[0].length) : undefined;
}

export function isVendored(path: string): boolean {
  return VENDORED.test(path);
}

export function hasGeneratedName(path: string): boolean {
  return GENERATED_PATH.test(path);
}

/** `start` is the first few kilobytes of the file. */
export function looksGenerated(path: string, start: string): boolean {
  const lines = start.split('\n');
  const comments = lines.slice(0, MARK_WITHIN_LINES).flatMap((line) => COMMENT_LINE.exec(line)?.[1] ?? []);
  if (comments.some((comment) => GENERATED_MARKS.some((mark) => mark.test(comment)))) return true;
  return isSource(path) && start.length / lines.length > MINIFIED_LINE_LENGTH;
}

/** Anything may, but a note or a document outside the tests. */
export function couldSwayValidation(path: string): boolean {
  return !DOCUMENT.test(path) || TEXT_THAT_BUILDS.test(path) || TEST_FOLDER.test(path);
}
