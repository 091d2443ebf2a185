import { LANGUAGES, type Language } from '../../analysis/languages/languages.ts';
import { oneLine } from '../../system/wording.ts';
import { badTaste } from '../parse.ts';
import { grammarsOf, patternOf, Search } from './detect.ts';
import type { Detector, Rule } from './rule.ts';

/** An example says nothing of its language, so a metric with none named is tried in each. */
function languagesOf(detector: Detector): (Language | undefined)[] {
  if (detector.pattern) return [undefined];
  const grammars = grammarsOf(detector);
  return LANGUAGES.filter(({ grammar }) => grammars.length === 0 || grammars.includes(grammar));
}

async function matches(search: Search, detector: Detector, text: string): Promise<boolean> {
  let isMatched = false;
  for (const language of languagesOf(detector)) {
    const found = await search.find({ file: `example.${language?.extensions[0]}`, text, language });
    if (!found) throw new Error('it takes too long');
    isMatched ||= found.length > 0;
    // A query goes on, since it must compile in each of its languages.
    if (isMatched && detector.metric) break;
  }
  return isMatched;
}

async function faultOf(rule: Rule, detector: Detector, needsExamples: boolean): Promise<string | undefined> {
  const { good = [], bad = [] } = rule;
  // A long function would be the only example of a limit on length.
  if (needsExamples && !detector.metric && (good.length === 0 || bad.length === 0))
    return 'needs a good and a bad example';
  if (detector.query && !detector.query.includes('@'))
    return 'must capture what it finds, as in `(node) @found`';
  const search = new Search(rule, detector);
  if (detector.pattern && patternOf(detector).test('')) return 'matches an empty text, and so everything';
  if (detector.query) await matches(search, detector, '');
  for (const example of bad)
    if (!(await matches(search, detector, example))) return `does not match its bad example, "${example}"`;
  for (const example of good)
    if (await matches(search, detector, example)) return `matches its good example, "${example}"`;
  return undefined;
}

/** Refuses a detector that does not compile, or that contradicts its examples. */
export async function checkDetectors(
  rules: Rule[],
  path: string,
  { needsExamples }: { needsExamples: boolean },
): Promise<void> {
  for (const rule of rules) {
    if (!rule.detector) continue;
    const fault = await faultOf(rule, rule.detector, needsExamples).catch(
      (error: Error) => `cannot be run: ${error.message}`,
    );
    if (fault) throw badTaste(path, `the detector of ${rule.id} ${oneLine(fault).slice(0, 400)}.`);
  }
}
