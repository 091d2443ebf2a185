import { spawnSync } from 'node:child_process';
import {
  chmodSync,
  lstatSync,
  readFileSync,
  readlinkSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CHECK, emptyProject, FILES, MATH, makeProject, SESSION, TIDIES, TOKEN } from '../support/project.ts';
import { codesOf, connect, openAttempt } from '../support/server.ts';

function conflicting(project, operation: string) {
  project.git('switch', '-qc', 'side');
  project.commit('Side', { [MATH]: 'side\n' });
  project.git('switch', '-q', 'main');
  project.commit('Main', { [MATH]: 'main\n' });
  expect(() => project.git(operation, 'side')).toThrow();
}

test.for([
  [
    'no-identity',
    (project) => project.writeOutside('home/.gitconfig', '[user]\nuseConfigOnly = true\n'),
    'git config user.name',
  ],
  ['detached-head', (project) => project.git('switch', '-q', '--detach'), 'git switch -c'],
  ['no-commits', (project) => project.git('update-ref', '-d', 'HEAD'), 'Make a first commit'],
  ['operation-under-way', (project) => conflicting(project, 'merge'), 'Finish or abort'],
  ['operation-under-way', (project) => conflicting(project, 'rebase'), 'Finish or abort'],
])('%s refuses the start, with the next step', async ([code, prepare, next]) => {
  const project = makeProject();
  prepare(project);
  const before = project.dirty();
  expect(await project.runJson(TIDIES, TOKEN)).toMatchObject({
    exitCode: 1,
    error: { code },
    next: expect.stringContaining(next),
  });
  expect(project.dirty()).toEqual(before);
});

test('a merge that starts during an attempt stops the run, and is left as it is', async () => {
  const { project, server } = await openAttempt();
  conflicting(project, 'merge');
  expect((await server.submit()).problems[0].message).toContain('A merge is under way');
  expect([project.has('.git/MERGE_HEAD'), project.dirty()]).toEqual([true, [`UU ${MATH}`]]);
});

/** Rolls an edit back, restores it, and commits it: once in the checkout, and once beside a person's code, on a copy. */
async function expectRoundTrips(project, file = TOKEN, line = '// tidy\n') {
  for (const onCopy of [false, true]) {
    if (onCopy) project.write('src/theirs.js', 'BROKEN\n');
    const [before, dirty] = [readFileSync(project.path(file)), project.dirty()];
    const edited = Buffer.concat([before, Buffer.from(line)]);
    const { server } = await openAttempt(project, { paths: [file] });
    project.write(file, edited);
    const { snapshot } = await server.call('attempt_reset');
    expect([readFileSync(project.path(file)), project.dirty()]).toEqual([before, dirty]);
    await server.call('undo', { snapshot });
    expect(await server.submit()).toMatchObject({ verdict: 'committed' });
    expect([readFileSync(project.path(file)), project.filesOf(), project.dirty()]).toEqual([
      edited,
      [file],
      dirty,
    ]);
    expect(project.validations().at(-1) !== project.root).toBe(onCopy);
    await server.call('run_finish');
  }
}

function cloneOf(project, ...flags: string[]) {
  project.git('clone', '-q', ...flags, `file://${project.root}`, '../clone');
  return project.at(join(project.outside, 'clone'));
}

describe('an edit is rolled back, restored and committed, byte for byte,', () => {
  test('in a linked worktree, beside a run in the main checkout', async () => {
    const { project } = await openAttempt();
    project.git('worktree', 'add', '-q', '../linked');
    await expectRoundTrips(project.at(join(project.outside, 'linked')));
    expect(project.subjects()).toEqual(['Import']);
  });

  test('in a shallow clone', async () => {
    const origin = makeProject();
    origin.commit('Second', { [MATH]: 'x\n' });
    origin.checksAlso('git log > /dev/null || exit 1');
    await expectRoundTrips(cloneOf(origin, '--depth=1'));
  });

  test.for(['--no-sparse-index', '--sparse-index'])(
    'in a sparse clone with %s, which stays sparse and whole',
    async (flag) => {
      const project = cloneOf(makeProject({ 'far/away.js': 'x\n' }));
      project.git('sparse-checkout', 'set', flag, 'src');
      project.checksAlso('[ ! -e far ] || exit 1');
      await expectRoundTrips(project);
      expect([project.has('far'), project.git('show', 'HEAD:far/away.js')]).toEqual([false, 'x']);
    },
  );

  function withSubmodule() {
    const [project, library] = [makeProject(), makeProject()];
    project.git('-c', 'protocol.file.allow=always', 'submodule', '-q', 'add', library.root, 'lib');
    project.commit('Add lib');
    return project;
  }

  test('beside a submodule that the checks need', async () => {
    const project = withSubmodule();
    project.checksAlso('[ -f lib/NOTES.md ] || exit 1');
    await expectRoundTrips(project);
  });

  test('inside a submodule', async () => {
    const project = withSubmodule();
    await expectRoundTrips(project.at(project.path('lib')));
  });

  test("but a submodule's changes are never claimed, and allow no copy", async () => {
    const { project, server } = await openAttempt(withSubmodule());
    project.append(TOKEN, '// tidy');
    project.append(`lib/${MATH}`, '// theirs');
    expect(codesOf(await server.submit({ files: [`lib/${MATH}`] }))).toContain('submodule');
    expect((await server.refusal('attempt_commit', { summary: 's', why: 'w', foreign: ['lib'] })).code).toBe(
      'no-faithful-copy',
    );
    await server.call('run_finish');
    expect(project.read(`lib/${MATH}`)).toContain('theirs');
  });

  test('through a clean and smudge filter', async () => {
    const project = emptyProject();
    for (const side of ['clean', 'smudge'])
      project.git('config', `filter.rot.${side}`, 'tr a-zA-Z n-za-mN-ZA-M');
    project.commit('Import', { '.gitattributes': 'src/auth/* filter=rot\n', ...FILES });
    project.checksAlso(`grep -q exports ${SESSION} || exit 1`);
    await expectRoundTrips(project);
    expect(project.git('show', `HEAD:${TOKEN}`)).toMatch(/gvql$/);
  });

  test.runIf(spawnSync('git', ['lfs', 'version']).status === 0)('under Git LFS', async () => {
    const project = makeProject();
    project.git('lfs', 'install', '--local');
    project.git('lfs', 'track', '*.dat');
    project.write('big.dat', 'payload\n');
    project.commit('Data');
    project.checksAlso('grep -q payload big.dat || exit 1');
    await expectRoundTrips(project, 'big.dat');
    expect(project.git('show', 'HEAD:big.dat')).toMatch(/^version .*git-lfs/);
  });

  test.for([
    ['true', '\r\n'],
    ['true', '\n'],
    ['input', '\r\n'],
    ['false', '\r\n'],
  ])('with core.autocrlf=%s and lines that end in %j', async ([autocrlf, newline]) => {
    const project = emptyProject();
    project.git('config', 'core.autocrlf', autocrlf);
    project.commit('Import', {
      ...FILES,
      '.gitattributes': '*.sh eol=lf\n',
      [TOKEN]: FILES[TOKEN].replaceAll('\n', newline),
    });
    await expectRoundTrips(project, TOKEN, `// tidy${newline}`);
  });

  test('with settings and a locale that change what git prints', async () => {
    const project = makeProject();
    const settings =
      'status.showUntrackedFiles=no status.relativePaths=true status.renames=copies diff.noprefix=true diff.mnemonicPrefix=true diff.external=false color.ui=always log.showSignature=true core.splitIndex=true core.untrackedCache=true core.logAllRefUpdates=false core.fileMode=false i18n.logOutputEncoding=ISO-8859-1';
    for (const setting of settings.split(' ')) project.git('config', ...setting.split('='));
    Object.assign(project.env, { LANGUAGE: 'de', LANG: 'de_DE.UTF-8', LC_ALL: 'C.UTF-8' });
    await expectRoundTrips(project);
    project.commit('Mine', { [MATH]: 'mine\n' });
    expect((await project.ratchet('undo')).stdout).toContain('Reverted');
  });

  test('with SHA-256 ids', async () => {
    const project = emptyProject();
    rmSync(project.path('.git'), { recursive: true });
    project.git('init', '-qb', 'main', '--object-format=sha256');
    project.commit('Import', FILES);
    await expectRoundTrips(project);
  });

  test.for(['src/with space.js', 'src/[ab].js', '-rf.js', 'src/größe 日本.js', ':(glob)*.js'])(
    'in a file named %s',
    async (file) => {
      const project = makeProject({ [file]: 'x\n', 'src/a.js': 'a\n' });
      await expectRoundTrips(project, file);
    },
  );

  test.for([
    ['UTF-16', Buffer.from('\ufeffx\r\n', 'utf16le'), Buffer.from('y\r\n', 'utf16le')],
    ['Latin-1', Buffer.from('é\n', 'latin1'), Buffer.from('è\n', 'latin1')],
  ])('in %s', async ([, content, line]) => {
    await expectRoundTrips(makeProject({ [TOKEN]: content }), TOKEN, line);
  });
});

test.for([
  ['CRLF to LF', 'a\r\nb\r\n', 'a\nc\n', 'line-endings-changed', 1],
  ['one LF among CRLF', 'a\r\nb\r\n', 'a\r\nc\n', 'line-endings-changed', 2],
  ['a lost BOM', '\ufeffa\n', 'b\n', 'encoding-changed', 1],
  ['UTF-16 to UTF-8', Buffer.from('\ufeffa\n', 'utf16le'), 'b\n', 'encoding-changed', 1],
  ['a letter lost in recoding', Buffer.from('é\n', 'latin1'), '\ufffd\n', 'encoding-changed', 1],
])('%s is rejected before any check runs', async ([, before, after, code, line]) => {
  const { project, server } = await openAttempt(makeProject({ [TOKEN]: before }));
  project.write(TOKEN, after);
  expect((await server.submit()).problems).toMatchObject([{ code, file: TOKEN, line }]);
  expect(project.validations()).toHaveLength(1);
});

describe.for([
  ['a change of mode', [TOKEN], (project) => chmodSync(project.path(TOKEN), 0o755)],
  ['a removal', [TOKEN], (project) => rmSync(project.path(TOKEN))],
  [
    'a staged rename',
    ['src/auth/moved.js', TOKEN],
    (project) => project.git('mv', TOKEN, 'src/auth/moved.js'),
  ],
  [
    'a rename in letter case',
    ['src/auth/Token.js', TOKEN],
    (project) => renameSync(project.path(TOKEN), project.path('src/auth/Token.js')),
  ],
  [
    'a rename in letter case that git is set to ignore',
    ['src/auth/Token.js', TOKEN],
    (project) => {
      project.git('config', 'core.ignoreCase', 'true');
      renameSync(project.path(TOKEN), project.path('src/auth/Token.js'));
    },
  ],
  [
    'a file that becomes a link out of the repository',
    [TOKEN],
    (project) => {
      rmSync(project.path(TOKEN));
      symlinkSync(project.writeOutside('precious', 'precious'), project.path(TOKEN));
    },
  ],
  [
    'a file that becomes a folder',
    [TOKEN, `${TOKEN}/index.js`],
    (project) => {
      rmSync(project.path(TOKEN));
      project.write(`${TOKEN}/index.js`, 'x\n');
    },
  ],
])('%s', ([name, files, change]) => {
  test('is rolled back, restored and judged', async () => {
    const { project, server } = await openAttempt();
    change(project);
    const { snapshot } = await server.call('attempt_reset', { files });
    expect([project.dirty(), project.read(TOKEN), project.has('src/auth/Token.js')]).toEqual([
      [],
      FILES[TOKEN],
      false,
    ]);
    expect(lstatSync(project.path(TOKEN)).mode & 0o100).toBe(0);
    expect(project.readOutside('precious')).toBe(name.includes('link') ? 'precious' : '');
    await server.call('undo', { snapshot });
    const { verdict, problems } = await server.submit({ files });
    if (name.includes('link')) return expect(problems).toMatchObject([{ code: 'link-added' }]);
    expect([verdict, project.filesOf(), project.dirty()]).toEqual(['committed', files, []]);
  });
});

test('a tracked link is put back as a link, and a private file stays private', async () => {
  const project = makeProject();
  symlinkSync('math.js', project.path('src/link.js'));
  project.commit('Link');
  chmodSync(project.path(TOKEN), 0o600);
  const { server } = await openAttempt(project);
  project.append(TOKEN, '// tidy');
  rmSync(project.path('src/link.js'));
  project.write('src/link.js', 'no link\n');
  await server.call('attempt_reset', { files: ['src/link.js'] });
  expect([readlinkSync(project.path('src/link.js')), statSync(project.path(TOKEN)).mode & 0o777]).toEqual([
    'math.js',
    0o600,
  ]);
});

test('a 200 MB foreign file is not copied into git, even when the agent names it', async () => {
  const project = makeProject();
  const huge = (file) => {
    project.write(file, '');
    truncateSync(project.path(file), 200 * 2 ** 20);
  };
  huge('before.bin');
  const { server } = await openAttempt(project);
  huge('during.bin');
  project.append(TOKEN, 'BROKEN');
  expect(codesOf(await server.submit({ files: ['during.bin'] }))).toEqual(['too-large']);
  expect((await server.submit()).rolledBack).toBe(true);
  const sizes = project
    .git('cat-file', '--batch-all-objects', '--batch-check=%(objectsize)')
    .split('\n')
    .map(Number);
  expect(Math.max(...sizes)).toBeLessThan(10_000);
  expect(Number.parseInt(spawnSync('du', ['-sk', project.path('.git')]).stdout, 10)).toBeLessThan(5000);
  expect(project.dirty()).toEqual(['?? before.bin', '?? during.bin']);
});

test.for(['--assume-unchanged', '--skip-worktree'])(
  'local changes hidden by %s are no target, and sway nothing',
  async (flag) => {
    const project = makeProject();
    project.git('update-index', flag, SESSION);
    project.append(SESSION, 'BROKEN');
    const server = await connect(project);
    const started = await server.call('run_start', { paths: ['src/auth'], validationCommand: CHECK });
    expect(started).toMatchObject({
      skipped: [{ path: SESSION, code: 'unwatched' }],
      baseline: { onCopy: true },
    });
    await server.call('run_next');
    project.append(TOKEN, '// tidy');
    expect((await server.submit()).verdict).toBe('committed');
    expect(project.read(SESSION)).toContain('BROKEN');
  },
);
