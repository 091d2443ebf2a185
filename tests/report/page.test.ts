import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { CHROMIUM, launchChromium, NO_CHROMIUM } from '../../scripts/screenshot/chromium.mjs';
import { MATH, makeProject, SESSION, TOKEN } from '../support/project.ts';
import { HOSTILE } from './hostile.ts';

/** One target lands, one is mended, one stays broken, and one is held because no test runs it. */
async function hostileRun() {
  const project = makeProject({ [HOSTILE.file]: 'exports.odd = 1;\n' });
  project.writeOutside('line', `${HOSTILE.line}\n`);
  project.writeOutside('answer', JSON.stringify({ summary: HOSTILE.summary, why: HOSTILE.why }));
  const agent = `f="$RATCHET_FILES"
    case "$f" in
      ${SESSION}) echo 'exports.open = (user) => { return { user: user }; };' > "$f" ;;
      ${MATH}) echo '// BROKEN <script>window.ran = 4</script>' >> "$f" ;;
      ${TOKEN}) if grep -q BROKEN "$f"; then git show "HEAD:$f" > "$f"; echo '// mended' >> "$f"; else echo '// BROKEN' >> "$f"; fi ;;
      *) cat "$OUTSIDE/line" >> "$f" ;;
    esac; cat "$OUTSIDE/answer"`;
  const flags = ['--evidence', 'pinned', '--review', 'never', '--no-tests-first', '--max-refactors', '4'];
  const { counts } = await project.runJson(agent, 'src', ...flags);
  expect(counts).toMatchObject({ commits: 2, failed: 1, held: 1 });
  return project;
}

test('in Chromium, a real run reads by keyboard and on a phone, and its hostile text stays text', async ({
  skip,
}) => {
  skip(!CHROMIUM, NO_CHROMIUM);
  const starting = launchChromium();
  onTestFinished(async () => (await starting).close());
  const project = await hostileRun();
  const { stdout: file } = await project.ratchet('report');
  const url = pathToFileURL(file).href;
  const browser = await starting;

  // With the policy switched off, so that it cannot hide a failure to escape.
  const page = await browser.newPage({ bypassCSP: true, offline: true });
  const requests = [];
  page.on('request', (request) => requests.push(request.url()));
  await page.goto(url);
  expect(await page.locator('h1').innerText()).toBe('2 commits from 4 targets. 1 thing needs you.');
  expect(await page.locator('h2').allInnerTexts()).toEqual([
    'Needs you',
    'Health',
    'Commits',
    'Rejected',
    'The run',
  ]);

  await page.keyboard.press('Tab');
  await page.keyboard.press('Tab');
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  expect(await page.locator('#commits .diff:visible').count()).toBe(1);

  await page.locator('details').evaluateAll((all) => all.map((each) => each.setAttribute('open', '')));
  const commits = await page.locator('#commits').innerText();
  for (const text of [HOSTILE.summary, HOSTILE.why, HOSTILE.file, HOSTILE.line.replace('\u202e', '\\u202e')])
    expect(commits).toContain(text);
  expect(commits).toContain(`ratchet undo ${project.head().slice(0, 10)}`);
  expect(commits).toContain('It cannot change behaviour.');
  expect(await page.locator('#needs').innerText()).toMatch(/ratchet review accept \w+[\s\S]*user: user/);
  expect(await page.locator('#rejected').innerText()).toMatch(
    /math\.js[\s\S]*rolled back[\s\S]*<script>window.ran = 4[\s\S]*ratchet restore refs[\s\S]*token\.js[\s\S]*mended in/,
  );
  expect(await page.locator('script, img, iframe, body style, [onerror], a:not([href^="#"])').count()).toBe(
    0,
  );
  expect(await page.evaluate('window.ran')).toBeUndefined();
  expect(requests).toEqual([url]);

  await page.setViewportSize({ width: 320, height: 640 });
  const overflowing = await page
    .locator('body *')
    .evaluateAll((all) =>
      all.filter((each) => each.getBoundingClientRect().right > 320).map((each) => each.outerHTML),
    );
  expect(overflowing).toEqual([]);

  // The policy lets the page's own style in, and stops what a failure to escape would let in.
  const guarded = await browser.newPage({ offline: true });
  const broken = readFileSync(file, 'utf8').replace(
    '<main>',
    `<main>${HOSTILE.summary}${HOSTILE.why}${HOSTILE.line}`,
  );
  await guarded.goto(pathToFileURL(project.writeOutside('broken.html', broken)).href);
  const look =
    '[getComputedStyle(document.body).backgroundColor, getComputedStyle(document.body).display, window.ran]';
  expect(await guarded.evaluate(look)).toEqual(['rgb(247, 246, 242)', 'block', undefined]);
  await guarded.emulateMedia({ colorScheme: 'dark' });
  expect(await guarded.evaluate(look)).toEqual(['rgb(18, 21, 20)', 'block', undefined]);
});
