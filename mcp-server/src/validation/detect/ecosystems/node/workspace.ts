import type { Package } from '../../../plan.ts';
import type { Project } from '../../ecosystem.ts';
import { type Repository, resolveFolder, upFrom } from '../../repository.ts';
import { inFolder, quote } from '../../shell.ts';
import { buildsFor } from './builds.ts';
import { checksOf } from './checks.ts';
import type { Client } from './clients.ts';
import type { PackageJson } from './package-json.ts';
import { expanded, fansOut } from './scripts.ts';
import { bunTest, testOf, testScript, watches } from './test-script.ts';

const TEST_FILE: RegExp = /(?:[._](?:test|spec)|(?:^|\/)(?:tests?|__tests__|spec)\/.*)\.[cm]?[jt]sx?$/;

export function pathDependencies({ dir, dependencies }: PackageJson): string[] {
  return [...dependencies.values()].flatMap((version) => {
    const path = /^(?:(?:file|link|portal):|workspace:(?=\.))(.+)/.exec(version)?.[1];
    return path ? [resolveFolder(dir, path)] : [];
  });
}

function dependenciesOf(member: PackageJson, all: PackageJson[]): string[] {
  const aliases = [...member.dependencies.values()].map(
    (version) => /^(?:workspace|npm):(.+)@/.exec(version)?.[1],
  );
  const used = new Set([...member.dependencies.keys(), ...aliases]);
  const paths = pathDependencies(member);
  return all
    .filter((other) => other !== member && (used.has(other.name) || paths.includes(other.dir)))
    .map(({ dir }) => dir);
}

function testText({ scripts }: PackageJson): string {
  return expanded(scripts, testScript(scripts) ?? '');
}

/** Turbo's test of one package. */
function filtered(client: Client, rootTest: string, name: string): Pick<Package, 'command' | 'shared'> {
  const shared = rootTest + client.separator.trimEnd();
  return { command: `${shared} --filter=${quote(name)}`, shared };
}

export function workspace(
  repo: Repository,
  client: Client,
  root: PackageJson,
  packages: PackageJson[],
): Project {
  const dirs = new Set(packages.map(({ dir }) => dir));
  const rootScript = testText(root);
  const hasTaskRunner = /\b(?:turbo|nx|lerna)\s/.test(rootScript);
  // The root's script would start a watcher that only the package's own command can stop.
  const usable = !fansOut(rootScript) || !packages.some((each) => watches(testText(each)));
  const bare = packages.some((each) => testScript(each.scripts)) ? undefined : bunTest(repo, client, root);
  const rootTest = usable ? (testOf(client, root) ?? bare) : undefined;
  const rootChecks = checksOf(repo, client, root, packages).map((check) => inFolder(root.dir, check));
  const fanningChecks = rootChecks.filter((check) =>
    fansOut(expanded(root.scripts, /run ([\w:-]+)/.exec(check)?.[1] ?? '')),
  );
  const ownChecks = rootChecks.filter((check) => !fanningChecks.includes(check));
  const hasOwnTests = repo
    .filesIn(root.dir)
    .some((file) => TEST_FILE.test(file) && !upFrom(file).some((dir) => dirs.has(dir)));

  /** A task runner builds what a package's tests need, so it is not gone round. */
  function memberTest(member: PackageJson): Pick<Package, 'command' | 'shared'> {
    const own = testOf(client, member) ?? (rootScript ? undefined : bunTest(repo, client, member));
    if (rootTest && hasTaskRunner) {
      if (root.dir !== '.' || !member.name || !/^turbo (?:run )?test$/.test(rootScript))
        return { command: rootTest };
      return own ? filtered(client, rootTest, member.name) : {};
    }
    const command = own ?? (bare || (fansOut(rootScript) && !hasOwnTests) ? undefined : rootTest);
    return command ? { command } : {};
  }

  const dependencies = new Map(packages.map((each) => [each.dir, dependenciesOf(each, [root, ...packages])]));
  const builds = buildsFor(repo, client, hasTaskRunner ? [] : packages, dependencies);
  const memberChecks = packages.map((each) =>
    checksOf(repo, client, each, []).map((check) => inFolder(each.dir, check)),
  );
  const members = packages.map(
    (member, index): Package => ({
      dir: member.dir,
      ...memberTest(member),
      checks: [...builds(member), ...ownChecks, ...(memberChecks[index] ?? [])],
      dependsOn: dependencies.get(member.dir) ?? [],
    }),
  );
  const rootCoversAll = rootTest && (fansOut(rootScript) || !hasOwnTests || rootTest === bare);
  const tests = [
    ...(rootTest ? [rootTest] : []),
    ...(rootCoversAll ? [] : members.flatMap(({ command }) => command ?? [])),
  ];
  if (rootTest && hasOwnTests)
    members.push({ dir: root.dir, command: rootTest, checks: ownChecks, dependsOn: [...dirs] });
  return {
    checks: [
      ...new Set(packages.flatMap(builds)),
      ...rootChecks,
      ...(fanningChecks.length > 0 ? [] : memberChecks.flat()),
    ],
    tests: [...new Set(tests)],
    members,
    coversBelow: true,
  };
}
