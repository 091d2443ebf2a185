import { type Command, commandsIn, loosenedArguments, runsCheck } from './commands.ts';
import { isPipeline, isScript } from './files.ts';
import type { Setting } from './settings.ts';

export interface Loosening {
  setting: Setting;
  says: string;
  unsure?: boolean;
}

export interface Settings {
  before: Setting[];
  after: Setting[];
  /** Whether a path or a pattern names only what this change removes or moves. */
  isGone(path: string): boolean;
}

// All by the key in small letters, without dashes and underscores.
const LEAVES_OUT: RegExp =
  /^(\w*ignore(s|d|patterns|paths|dirs|globs?)?|\w*exclude\w*|omit|skip(dirs|files)?|deselect|norecursedirs|disable(d|errorcode)?|f?grep|match|testnamepattern|filter|allow)$/;
const STANDS_IN: RegExp =
  /^(modulenamemapper|alias|setupfiles\w*|globalsetup|globalteardown|require|preload|runner|testrunner|testresultsprocessor|snapshotserializers|snapshotresolver|scriptshell|nodeoptions|retry|retries|reruns|requiredfeatures|pytestaddopts|goflags)$/;
const NARROWS: RegExp =
  /^(includes?|files|spec|test(match|regex|paths|dir)|roots|rootdir|dir|python(files|classes|functions)|collectcoveragefrom|source|projects|extensions?|paths|branches)$/;
const TAKES_IN: RegExp = /^(extends|(extend)?select|enable|envlist|deny|filterwarnings)$/;
const STRICT: RegExp =
  /^(\w*strict\w*|no(implicit|unused|unchecked|fallthrough|property|emitonerror)\w*|exactoptional\w+|useunknown\w+|check\w+|disallow\w+|warn\w+|forbid\w+|collectcoverage|100|all|enabled|enableall|recommended|recursive|branch|(auto|doc)?tests?|harness|lint|debugassertions|overflowchecks)$/;
const LAX: RegExp =
  /^(passwithnotests|allow(only|unreachablecode|unusedlabels|failure|untyped\w+)|continueonerror|ignore(errors|missingimports|scripts|outcome)|skiplibcheck|nocheck|dangerously\w+|suppress\w+|disableall|update(snapshot)?|invert|dryrun|onlychanged|automock|diagnosticsoff|informational|exitzero)$/;
const FLOOR: RegExp = /^(lines|branches|functions|statements|failunder|target|minimum\w*)$/;
const CEILING: RegExp =
  /^(max(?!workers|concurrency|parallel|threads|forks)\w*|\w*complexity\w*|linelength)$/;
const COMMAND: RegExp = /^(run|script|commands?|cmds|entry|uses)$/;
const SEVERITIES: Record<string, number> = {
  off: 0,
  allow: 0,
  none: 0,
  false: 0,
  0: 0,
  info: 1,
  warn: 1,
  warning: 1,
  1: 1,
  error: 2,
  deny: 2,
  forbid: 2,
  2: 2,
};

function plain(key: string | undefined): string {
  return (key ?? '').toLowerCase().replace(/[-_]/g, '');
}

function nameOf({ keys }: Setting): string {
  return plain(keys.at(-1));
}

function isRule({ keys }: Setting): boolean {
  return (
    keys.slice(0, -1).some((key) => /^(rules|lints)$/.test(key)) || /^report[A-Z]/.test(keys.at(-1) ?? '')
  );
}

/** The same key on the other side: in the same file, or in one that the settings moved to or from. */
function peersOf(setting: Setting, others: Setting[], own: Setting[]): Setting[] {
  const here = others.filter(
    ({ file, keys }) => file === setting.file && keys.join() === setting.keys.join(),
  );
  if (here.length > 0) return here;
  const stays = (other: Setting): boolean =>
    own.some(({ file, keys }) => file === other.file && keys.join() === other.keys.join());
  return others.filter((other) => nameOf(other) === nameOf(setting) && !stays(other));
}

function lowersRule(setting: Setting, peers: Setting[]): boolean {
  const value = setting.value.toLowerCase();
  const was = peers.map((peer) => SEVERITIES[peer.value]).find((each) => each !== undefined);
  const isLimit =
    /^\d+$/.test(value) && peers.some((peer) => Number(peer.value) > 2 && Number(peer.value) < Number(value));
  const isOption =
    (Number(value) >= 0 || value === 'false') &&
    !/^(rules|lints)$/.test(setting.keys.at(-2) ?? '') &&
    was === undefined &&
    nameOf(setting) !== 'recommended';
  return isLimit || (!isOption && (SEVERITIES[value] ?? 2) < (was ?? 1));
}

/** Whether a pipeline that ran checks no longer starts on a push or a pull request. */
function dropsTrigger(setting: Setting, { before, after }: Settings): boolean {
  const event = /^(push|pull_request)$/.exec(setting.keys[1] ?? setting.value)?.[0];
  const inFile = (side: Setting[]): Setting[] => side.filter(({ file }) => file === setting.file);
  const stays = inFile(after).some(({ keys, value }) => keys[0] === 'on' && (keys[1] ?? value) === event);
  return event !== undefined && !stays && inFile(before).some(({ value }) => runsCheck(value));
}

/** A strict switch that is on, or a floor or a ceiling. */
function isDemand(name: string, value: string): boolean {
  if (value === 'true') return STRICT.test(name);
  return /^\d/.test(value) && (FLOOR.test(name) || CEILING.test(name));
}

function gained(setting: Setting, { before, after, isGone }: Settings): string | undefined {
  const peers = peersOf(setting, before, after);
  const [name, value] = [nameOf(setting), setting.value.toLowerCase()];
  if (peers.some((peer) => peer.value === setting.value || isGone(peer.value))) return undefined;
  if (isRule(setting)) return lowersRule(setting, peers) ? 'lowers' : undefined;
  if (isPipeline(setting.file) && /^(if|when)$/.test(name))
    return /^(\W*always|\W*!cancelled)/.test(value) ? undefined : 'puts a condition on a check with';
  if (value === 'false') return STRICT.test(name) || name === 'diagnostics' ? 'switches off' : undefined;
  if (LAX.test(name)) return 'switches on';
  if (/^\d/.test(value) && FLOOR.test(name))
    return peers.some((peer) => Number.parseFloat(peer.value) > Number.parseFloat(value))
      ? 'lowers'
      : undefined;
  if (CEILING.test(name))
    return peers.some((peer) => Number(peer.value) < Number(value)) ? 'raises' : undefined;
  if (
    LEAVES_OUT.test(name) ||
    setting.keys.some((key) => /^(extend)?perfileignores$/.test(plain(key))) ||
    (NARROWS.test(name) && value.startsWith('!'))
  )
    return 'leaves out more with';
  if (NARROWS.test(name) && peers.length === 0) return 'narrows what is checked with';
  const standsIn = STANDS_IN.test(name) || STANDS_IN.test(plain(setting.keys.at(-2)));
  return standsIn && value !== '0' ? 'changes what the tests run on with' : undefined;
}

function isDropped(setting: Setting, settings: Settings): boolean {
  const { before, after, isGone } = settings;
  const peers = peersOf(setting, after, before);
  const [name, value] = [nameOf(setting), setting.value.toLowerCase()];
  if (peers.some((peer) => peer.value === setting.value) || isGone(setting.value)) return false;
  if (isPipeline(setting.file) && setting.keys[0] === 'on') return dropsTrigger(setting, settings);
  if (name === 'uses')
    return (
      /\.github\/workflows\/.*(ci|test)/.test(value) &&
      !after.some((each) => each.value.split('@')[0] === setting.value.split('@')[0])
    );
  if (isRule(setting)) return peers.length === 0 && /^(error|deny|forbid|warn|2)$/.test(value);
  if (peers.length === 0 && isDemand(name, value)) return true;
  const isWidened = peers.some((peer) =>
    value.startsWith(peer.value.toLowerCase().replace(/[*/]+$|^all$|^\.$/, '')),
  );
  const lists = TAKES_IN.test(name) || (NARROWS.test(name) && peers.length > 0 && !/^\d|^!/.test(value));
  return lists && !isWidened && !value.startsWith('ignore');
}

function lost(setting: Setting, settings: Settings): string | undefined {
  return isDropped(setting, settings) ? 'drops' : undefined;
}

function commandsOf(settings: Setting[]): (Command & { setting: Setting })[] {
  return settings.flatMap((setting) => {
    const isNpm = /^(scripts|tasks)$/.test(setting.keys[0] ?? '');
    if (!isNpm && !COMMAND.test(nameOf(setting))) return [];
    return commandsIn(setting.value, !isNpm && !isScript(setting.file)).map((command) => ({
      ...command,
      setting,
    }));
  });
}

function argumentsOf({ words, tool = '' }: Command): string[] {
  return words.slice(words.findIndex((word) => word.replace(/^.*\/(?=.)|@.*$/g, '') === tool) + 1);
}

function loosenedCommands({ before, after, isGone }: Settings): Loosening[] {
  const [olds, news] = [commandsOf(before), commandsOf(after)];
  return olds.flatMap((old): Loosening[] => {
    const { setting, tool } = old;
    const sameFile = news.filter((each) => each.setting.file === setting.file);
    const inPlace = sameFile.filter((each) => each.setting.keys.join() === setting.keys.join());
    if (!tool) return [];
    // A script that is still there must itself still run the tool, or call what does.
    const called = sameFile.filter((each) =>
      inPlace.some(({ words }) =>
        each.setting.keys.some((key) => key !== 'run' && words.slice(1).includes(key)),
      ),
    );
    const isNamed =
      !isPipeline(setting.file) &&
      after.some(({ file, keys }) => file === setting.file && keys.join() === setting.keys.join());
    const heirs = (isNamed ? [...inPlace, ...called] : news).filter((each) => each.tool === tool);
    const faults = heirs.map((heir) =>
      heir.excused && !old.excused
        ? 'its failure no longer counts'
        : loosenedArguments(argumentsOf(old), argumentsOf(heir), isGone),
    );
    if (faults.includes(undefined)) return [];
    const [heir] = heirs;
    if (heir) return [{ setting: heir.setting, says: `loosens \`${old.text}\`: ${faults[0]}` }];
    const isReplaced = inPlace.some((each) => each.tool && !olds.some(({ text }) => text === each.text));
    return [
      { setting, says: `no longer runs \`${old.text}\``, unsure: isReplaced || old.words.some(isGone) },
    ];
  });
}

function loosenedOptions({ before, after, isGone }: Settings): Loosening[] {
  const options = (side: Setting[]): Setting[] => side.filter((setting) => nameOf(setting) === 'addopts');
  const words = (side: Setting[]): string[] =>
    options(side).flatMap(({ value }) => value.split(/\s+/).filter(Boolean));
  const [fault, [setting]] = [
    loosenedArguments(words(before), words(after), isGone),
    options([...after, ...before]),
  ];
  return fault && setting ? [{ setting, says: `loosens the runner's options: ${fault}` }] : [];
}

export function loosenings(settings: Settings): Loosening[] {
  const found = (side: Setting[], judge: typeof gained): Loosening[] =>
    side.flatMap((setting) => {
      const verb = /^(scripts|tasks)$/.test(setting.keys[0] ?? '') ? undefined : judge(setting, settings);
      const says = `${verb} \`${setting.keys.filter(Boolean).slice(-3).join('.')}: ${setting.value}\``;
      return verb ? [{ setting, says, unsure: verb.startsWith('changes') }] : [];
    });
  return [
    ...found(settings.after, gained),
    ...found(settings.before, lost),
    ...loosenedCommands(settings),
    ...loosenedOptions(settings),
  ];
}
