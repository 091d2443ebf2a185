import { lazily } from '../../../../system/lazily.ts';
import { couldSwayValidation, hasGeneratedName, isTest, isVendored } from '../../../file-kinds.ts';
import { type Doubt, type Facts, low, medium } from '../facts.ts';
import type { Graph } from '../graph.ts';
import { folderOf, isTypeScript } from '../resolving/paths.ts';
import { findTestInputs } from './test-inputs.ts';

const JSX_FACTORY: RegExp =
  /^(React|h|m|jsxs?|Fragment|createElement|[pP]react|Vue|Inferno|Nerv|Taro|dom|element)$/;
const JSX_SETTINGS: string[] = [
  'jsxFactory',
  'jsxFragmentFactory',
  'jsxFragment',
  'reactNamespace',
  'pragma',
  'pragmaFrag',
  'jsx',
];
const OPENS_MODULES: string[] = [
  'rewire',
  '__get__',
  '__set__',
  '__Rewire__',
  'runInContext',
  'runInNewContext',
  'runInThisContext',
  'eval',
];
const CONFIGURATION: RegExp = /(^|\/)(\.[^/]+|[^/]*\.(config|conf)\.\w+|[^/]*\.(json[c5]?|ya?ml|toml))$/;
const KEPT_AS_TEXT: RegExp = /(^|\/)(templates?|blueprints?|boilerplates?|scaffold\w*|snippets?)\//i;
const TYPE_TEST: RegExp =
  /\.(test-d|tst|test-types?|type-?tests?)\.|(^|\/)(test-d|(type|dts)[-_]?tests?|dtslint)\//;

/** The files that have a name, leaving out prose and what is not the project's own. */
export function codeMentioning({ project }: Graph, name: string): string[] {
  const [word] = (name.match(/[\p{ID_Continue}]+/gu) ?? []).sort((a, b) => b.length - a.length);
  return (word ? project.filesMentioning(word) : []).filter(
    (path) =>
      (couldSwayValidation(path) || project.facts.has(path)) &&
      !isVendored(path) &&
      !/\.map$|lock(\.\w+)?$/.test(path),
  );
}

/** The ways in which other files can get at a module's private names. */
export interface Reach {
  isJsxFactory(file: string, facts: Facts, name: string): boolean;
  /** For anything in the file. */
  fileDoubt(file: string): Doubt | undefined;
  /** For a top-level name. */
  nameDoubt(file: string, facts: Facts, name: string, isFunction: boolean): Doubt | undefined;
}

const stemOf = (path: string): string => path.replace(/(\/index)?\.\w+$/, '').replace(/^.*\//, '');

/** Whether a file that can run code in a module's scope names that module by its path. */
function opens(graph: Graph, path: string, file: string): boolean {
  const text = graph.project.text(path) ?? '';
  const isRewiring = /rewire|__[gs]et__/i.test(text);
  if (isRewiring && graph.edges.get(path)?.some((edge) => edge.path === file)) return true;
  const stem = stemOf(file);
  if (isRewiring) return text.includes(stem);
  return text.includes('readFile') && ['.', "'", '"'].some((end) => text.includes(stem + end));
}

export function createReach(graph: Graph): Reach {
  const { project } = graph;
  const withAny = (words: string[]): string[] => [
    ...new Set(words.flatMap((word) => codeMentioning(graph, word))),
  ];
  const has = (path: string, text: string): boolean => project.text(path)?.includes(text) === true;
  const jsxSettings = lazily(() => new Set(withAny(JSX_SETTINGS).filter((path) => CONFIGURATION.test(path))));
  const openers = lazily(() => new Set(withAny(OPENS_MODULES)));
  const testInputs = lazily(() => findTestInputs(graph));
  const pages = lazily(() =>
    withAny(['script']).filter((path) => /\.(x?html?|ejs|hbs|pug|php|erb)$/.test(path)),
  );

  function scriptDoubt(file: string, facts: Facts): Doubt | undefined {
    if (facts.format === 'esm') return undefined;
    const name = file.replace(/^.*\//, '');
    const onPage = (page: string): boolean =>
      has(page, `/${name}`) || has(page, `"${name}`) || has(page, `'${name}`);
    const isGlobal = facts.format === 'script' || (file.endsWith('.js') && pages().some(onPage));
    return isGlobal ? low('the top-level names of a script are globals') : undefined;
  }

  function outsideDoubt(file: string, facts: Facts, name: string, isFunction: boolean): Doubt | undefined {
    if (!isFunction && openers().size === 0) return undefined;
    const others = codeMentioning(graph, name).filter((path) => path !== file);
    const opener = others.find((path) => openers().has(path) && opens(graph, path, file));
    if (opener) return medium(`${opener} may reach into this module`);
    if (!isFunction) return undefined;
    const user = others.find((path) => {
      const other = project.facts.get(path);
      if (CONFIGURATION.test(path) && !other) return true;
      if (other && CONFIGURATION.test(path)) return has(path, name);
      // Scripts and templates see globals, and files that are joined into one see each other.
      return (
        facts.format !== 'esm' &&
        !hasGeneratedName(path) &&
        (other ? other.format === 'script' : !/\.[cm]?[jt]sx?$/.test(path))
      );
    });
    return user ? medium(`${user} names it`) : undefined;
  }

  return {
    isJsxFactory: (file, facts, name): boolean =>
      facts.hasJsx &&
      (JSX_FACTORY.test(name) ||
        String(graph.layout.settingsIn(folderOf(file))?.options.jsxFactory).split('.')[0] === name ||
        codeMentioning(graph, name).some(
          (path) =>
            jsxSettings().has(path) &&
            project
              .text(path)
              ?.split('\n')
              .some((line) => /factory|pragma|fragment|namespace/i.test(line) && line.includes(name)),
        )),
    fileDoubt: (file): Doubt | undefined => {
      if (KEPT_AS_TEXT.test(file)) return low('the file may be copied as text');
      if (testInputs().has(file)) return low('the file may be the input of a test');
      return TYPE_TEST.test(file) ? low('it may be there for the type checker') : undefined;
    },
    nameDoubt: (file, facts, name, isFunction): Doubt | undefined => {
      if (isFunction && isTypeScript(file) && isTest(file)) return medium('it may be a test of types');
      return scriptDoubt(file, facts) ?? outsideDoubt(file, facts, name, isFunction);
    },
  };
}
