import { parse as parseJsonc } from 'jsonc-parser';
import { isRecord } from '../../../../system/json.ts';
import { linesOf } from '../../../proposal.ts';
import { isString, literalOf } from '../reading/literals.ts';
import { field, parts, readSource, type Syntax, squeezed } from '../reading/syntax.ts';
import { runsCheck } from './commands.ts';
import { isPipeline, isScript, keysThatCheck } from './files.ts';

/** One value of a configuration file. Each item of a list is one. */
export interface Setting {
  file: string;
  keys: string[];
  value: string;
}
type Entry = Omit<Setting, 'file'>;

const COMMAND_LINE: RegExp = /^(commands|addopts)/;

function flatten(value: unknown, keys: string[]): Entry[] {
  if (Array.isArray(value)) return value.flatMap((item) => flatten(item, keys));
  if (!isRecord(value)) return [{ keys, value: String(value) }];
  // In a pipeline, what governs a step matters only if that step checks something.
  const idle = keys.length > 1 && !flattenValues(value).some(runsCheck);
  return Object.entries(value)
    .filter(
      ([key]) =>
        !(idle && /^(if|when|continue-on-error|allow_failure|exclude)$/.test(key) && keys[0] === 'jobs'),
    )
    .flatMap(([key, inner]) => flatten(inner, [...keys, key]));
}

function flattenValues(value: unknown): string[] {
  return typeof value === 'object' && value ? Object.values(value).flatMap(flattenValues) : [String(value)];
}

function fromCode(node: Syntax, keys: string[]): Entry[] {
  if (/^import_/.test(node.type) || /^require\(/.test(node.text)) return [];
  const key = node.type === 'pair' ? field(node, 'key')?.text.replace(/^["']|["']$/g, '') : undefined;
  if (key !== undefined) return fromCode(field(node, 'value') as Syntax, [...keys, key]);
  const literal = literalOf(node);
  if (literal !== undefined)
    return keys.length > 0 ? [{ keys, value: isString(literal) ? literal.slice(1, -1) : literal }] : [];
  const isPreset = keys.length === 0 && node.parent?.type === 'array' && node.type !== 'object';
  if (isPreset || (keys.length > 0 && !/^(object|array)$/.test(node.type) && !node.text.includes('{')))
    return [
      { keys: isPreset ? ['extends'] : keys, value: squeezed(node.text).replace(/\(.*/, '') },
      ...(isPreset ? parts(node).flatMap((part) => fromCode(part, keys)) : []),
    ];
  return parts(node).flatMap((part) => fromCode(part, keys));
}

function fromIni(text: string): Entry[] {
  let [section, key] = ['', ''];
  return linesOf(text).flatMap((line) => {
    if (/^\s*([#;]|$)/.test(line)) return [];
    const heading = /^\[(.*)\]/.exec(line)?.[1];
    section = heading ?? section;
    const [, name, rest = line] = /^([\w.-]+)(?:\[\])?\s*[=:](.*)/.exec(line) ?? [];
    key = name ?? key;
    const values = heading ? [] : COMMAND_LINE.test(key) ? [rest.trim()] : rest.split(/[,\s]+/);
    return values.filter(Boolean).map((value) => ({ keys: [section, key], value }));
  });
}

function fromScript(text: string): Entry[] {
  let target = '';
  const reached = text.replace(/^exit( 0)?\s*$[\s\S]*/m, '');
  return linesOf(reached.replace(/\\\r?\n/g, ' ')).flatMap((line) => {
    const rule = /^([\w.-]+)\s*:(?!=)(.*)/.exec(line);
    target = rule?.[1] ?? target;
    if (/^\s*(#|$)/.test(line) || rule?.[1] === '.PHONY') return [];
    if (!rule) return [{ keys: [target, 'run'], value: line.trim() }];
    return (rule[2]?.match(/\S+/g) ?? []).map((needed) => ({
      keys: [target, 'run'],
      value: `make ${needed}`,
    }));
  });
}

async function entriesOf(path: string, text: string): Promise<Entry[]> {
  if (isScript(path)) return fromScript(text);
  if (path.endsWith('.opts')) return [{ keys: ['addopts'], value: text }];
  if (path.endsWith('ignore'))
    return linesOf(text).flatMap((value) =>
      /^\s*([#!]|$)/.test(value) ? [] : [{ keys: ['ignore'], value }],
    );
  if (/\.[cm]?[jt]s$/.test(path)) {
    const source = await readSource(path, text);
    if (!source || source.partial) throw new SyntaxError(path);
    return fromCode(source.root, []);
  }
  if (/\.toml$|\.cargo\/config$/.test(path)) return flatten((await import('smol-toml')).parse(text), []);
  if (/\.jsonc?$/.test(path) || /^\s*\{/.test(text)) return flatten(parseJsonc(text) ?? {}, []);
  if (isPipeline(path) || /\.ya?ml$|\.(eslint|tap|nyc|mocha)rc$/.test(path))
    return flatten((await import('./yaml.ts')).parse(text, { logLevel: 'error' }) ?? {}, []);
  return fromIni(text);
}

/** The settings that decide what is checked; `undefined` where the file does not parse. */
export async function readSettings(file: string, text: string | undefined): Promise<Setting[] | undefined> {
  const entries = text === undefined ? [] : await entriesOf(file, text).catch(() => undefined);
  return entries
    ?.filter(({ keys }) => keysThatCheck(file)?.test(keys.join('.')))
    .map((entry) => ({ ...entry, file }));
}
