const TOOL_FILES: RegExp =
  /(^|\/)((jest|vitest|ava|playwright|karma|nyc|eslint|oxlint)\.(config|conf|workspace)(\.\w+)+|\.(mocha|nyc|c8|eslint|oxlint|tap|coverage|pylint|npm|jshint)rc(\.\w+)?|mocha\.opts|biome\.jsonc?|[jt]sconfig[\w.-]*\.json|tslint\.json|bunfig\.toml|\.?(pytest|mypy)\.(ini|toml)|tox\.ini|\.flake8|pylintrc|\.?ruff\.toml|pyrightconfig\.json|\.golangci\.\w+|\.?clippy\.toml|nextest\.toml|\.?codecov\.ya?ml|\.(eslint|biome)ignore|junit-platform\.properties)$/;
const PIPELINES: RegExp =
  /(^|\/)(\.github\/workflows\/[^/]+|\.gitlab-ci|\.travis|\.circleci\/config|azure-pipelines|\.pre-commit-config|Taskfile)\.ya?ml$/;
const SCRIPTS: RegExp =
  /(^|\/)((GNU)?[Mm]akefile|[Jj]ustfile|[^/]+\.mk|\.husky\/[\w-]+|\.ci\/[\w-]+|(run[-_]?)?(tests?|checks?|lint|ci|verify)\.(ba)?sh|(scripts?|bin)\/(test|check|lint|ci))$/;
/** Files that hold much else, and the keys in them that are about checks. */
const SECTIONS: [RegExp, RegExp][] = [
  [
    /(^|\/)(package\.json|deno\.jsonc?)$/,
    /^(scripts|tasks|jest|mocha|ava|tap|nyc|c8|eslint\w+|xo|standard|lint|test)\b/,
  ],
  [/(^|\/)pyproject\.toml$/, /^tool\.(pytest|coverage|mypy|ruff|pylint|pyright|flake8|tox)\b/],
  [/(^|\/)setup\.cfg$/, /^(tool:pytest|coverage|mypy|flake8|pylint|pycodestyle)/],
  [
    /(^|\/)Cargo\.toml$/,
    /^((workspace\.)?lints|test|profile\.test)\b|^(lib|bin|package)\.(auto|doc)?(tests?|harness)$/,
  ],
  [/(^|\/)\.cargo\/config(\.toml)?$/, /runner$|rustflags$|^alias/],
  [/(^|\/)vite\.config\.\w+$/, /(^|\.)test\./],
];

export function isPipeline(path: string): boolean {
  return PIPELINES.test(path);
}

export function isScript(path: string): boolean {
  return SCRIPTS.test(path);
}

/** The keys of this file that decide what is checked; `undefined` where none does. */
export function keysThatCheck(path: string): RegExp | undefined {
  if (TOOL_FILES.test(path) || isPipeline(path) || isScript(path)) return /^/;
  return SECTIONS.find(([name]) => name.test(path))?.[1];
}

export function isConfig(path: string): boolean {
  return keysThatCheck(path) !== undefined;
}
