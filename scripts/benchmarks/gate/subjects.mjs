// The projects that the edits apply to. Each is a folder of that name under --subjects.
import { fileURLToPath } from 'node:url';

/**
 * @typedef {object} Subject
 * @property {'javascript' | 'typescript' | 'python' | 'go' | 'rust'} language Also its grammar's name.
 * @property {string} test The validation command.
 * @property {string[]} [sources] The files to mutate.
 * @property {string} [oracle] Prints what the public API does on fixed inputs. `$ORACLES` is gate/oracles.
 * @property {string} [screen] A part of the suite that starts faster, to discard most mutants early.
 */

export const ORACLES = fileURLToPath(new URL('oracles', import.meta.url));

/** @type {Record<string, Subject>} */
export const SUBJECTS = {
  minimist: {
    language: 'javascript',
    test: 'npm test',
    sources: ['index.js'],
    oracle: 'node "$ORACLES/minimist.mjs"',
    screen: 'node "$ORACLES/call-tests.mjs" test/*.js',
  },
  'fastify-error': {
    language: 'javascript',
    test: 'npm test',
    sources: ['index.js'],
    oracle: 'node "$ORACLES/fastify-error.mjs"',
    screen: 'node "$ORACLES/call-tests.mjs" test/*.js',
  },
  'json-schema-traverse': {
    language: 'javascript',
    test: 'npm test',
    sources: ['index.js'],
    oracle: 'node "$ORACLES/json-schema-traverse.mjs"',
    screen: 'node "$ORACLES/call-tests.mjs" spec/*.js',
  },
  backoff: {
    language: 'typescript',
    test: 'npm test',
    sources: [
      'src/backoff.ts',
      'src/options.ts',
      'src/delay/delay.base.ts',
      'src/delay/delay.factory.ts',
      'src/delay/skip-first/skip-first.delay.ts',
      'src/jitter/full/full.jitter.ts',
      'src/jitter/jitter.factory.ts',
    ],
    oracle: 'node "$ORACLES/backoff.mjs"',
  },
  zod: { language: 'typescript', test: 'npm test' },
  toolz: {
    language: 'python',
    test: '/usr/bin/python3 -m pytest -q',
    sources: ['itertoolz', 'dicttoolz', 'functoolz', 'recipes', 'sandbox/core', 'sandbox/parallel'].map(
      (name) => `toolz/${name}.py`,
    ),
    oracle: 'PYTHONHASHSEED=0 /usr/bin/python3 -S "$ORACLES/toolz_oracle.py"',
    screen:
      '/usr/bin/python3 -S "$ORACLES/call_tests.py" toolz/tests/test_{iter,dict,func}toolz.py toolz/tests/test_{recipes,serialization,inspect_args}.py',
  },
  'go-humanize': {
    language: 'go',
    test: 'go test ./...',
    sources: 'big bigbytes bytes comma commaf english/words ftoa number ordinals si times'
      .split(' ')
      .map((name) => `${name}.go`),
    oracle: 'GOGC=off GOMAXPROCS=1 go run "$ORACLES/go-humanize.go"',
    screen: 'GOGC=off GOMAXPROCS=1 go test -vet=off -failfast -gcflags="-N -l -dwarf=false" .',
  },
  strsim: {
    language: 'rust',
    test: 'cargo test --offline',
    sources: ['src/lib.rs'],
    oracle:
      'rustc --crate-type lib --crate-name strsim --out-dir target/oracle src/lib.rs && rustc -L target/oracle -o target/oracle/main "$ORACLES/strsim.rs" && target/oracle/main',
  },
  // unseen-subjects.sh makes the rest. They serve the unseen-* sets only.
  fastq: {
    language: 'javascript',
    test: 'npm test',
    sources: ['queue.js'],
    oracle: 'node "$ORACLES/fastq.mjs"',
    screen: 'node test/test.js',
  },
  'object-schema': {
    language: 'javascript',
    test: 'npm test',
    sources: ['object-schema', 'merge-strategy', 'validation-strategy'].map((name) => `src/${name}.js`),
    oracle: 'node "$ORACLES/object-schema.mjs"',
    screen: 'node "$ORACLES/call-tests.mjs" tests/*.js',
  },
  isodate: {
    language: 'python',
    test: '/usr/bin/python3 -m unittest',
    sources: 'duration isodates isodatetime isoduration isostrf isotime isotzinfo tzinfo'
      .split(' ')
      .map((name) => `isodate/${name}.py`),
    oracle: '/usr/bin/python3 "$ORACLES/isodate_oracle.py"',
    screen: '/usr/bin/python3 -m unittest --failfast',
  },
  'go-semver': {
    language: 'go',
    test: 'go test ./...',
    sources: ['semver.go', 'range.go', 'json.go', 'sort.go', 'sql.go'],
    oracle: 'GOGC=off GOMAXPROCS=1 go run "$ORACLES/go-semver.go"',
    screen: 'GOGC=off GOMAXPROCS=1 go test -vet=off -failfast -gcflags="-N -l -dwarf=false" .',
  },
};

/**
 * @param {string} name
 * @returns {Subject}
 */
export function subjectNamed(name) {
  const subject = SUBJECTS[name];
  if (!subject) throw new Error(`No subject is called ${name}. Add it to gate/subjects.mjs.`);
  return subject;
}
