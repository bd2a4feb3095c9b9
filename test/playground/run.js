// npm run test:playground: the site, built from the packed package, in headless Chromium.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { buildSite } from '../../examples/playground/build.js';
import { serve } from '../../examples/playground/serve.js';
import { installIfNeeded } from '../../scripts/install.js';
import { checkFiles } from './files.js';
import { checkCopiedCode, checkPanels, checkTouch, PANEL_TABS } from './panels.js';
import { Visitor } from './visitor.js';

installIfNeeded(join(import.meta.dirname, '../runtimes'));
// This imports what was just installed.
const { launch } = await import('../runtimes/browsers.js');

async function check(name, work) {
  try {
    await work();
    console.log(`ok    ${name}`);
  } catch (error) {
    process.exitCode = 1;
    console.log(`FAIL  ${name}\n${error.stack.slice(0, 4000)}`);
  }
}

const TABS = [...PANEL_TABS, 'files', 'benchmark'];

async function checkPage(visitor, url) {
  const { page } = visitor;
  await check('the race times both sides, whose answers agree, and can be stopped', async () => {
    await visitor.open('benchmark');
    await page.$eval('#view-benchmark', (view) =>
      ['.solve', '.stop'].forEach((name) => view.querySelector(name).click()),
    );
    await visitor.ended('stopped');
    await visitor.choose('size', '64');
    await visitor.click('.solve');
    await visitor.ended();
    const differences = await page.$$eval('.contest', (rows) => rows.map((row) => row.dataset.difference));
    assert.equal(differences.length, 7);
    for (const difference of differences) assert.ok(Number(difference) < 1e-8, difference);
    for (const lane of await visitor.texts('.lane'))
      assert.match(lane, /^(wellposed|ml-matrix|fft\.js)\d.* m?s$/);
  });

  await check('arrow keys go through the tabs, and none scrolls sideways at 360 px', async () => {
    assert.equal((await page.$$('[role=tab]')).length, TABS.length);
    await page.setViewport({ width: 360, height: 740 });
    await page.focus('#tab-benchmark');
    for (const tab of TABS) {
      await page.keyboard.press('ArrowRight');
      assert.equal(await page.evaluate(() => location.hash), `#${tab}`);
      await visitor.ended();
      // The figures are drawn anew, so that their lettering is not shrunk.
      if (PANEL_TABS.includes(tab))
        await page.waitForFunction(
          (id) =>
            [...document.querySelectorAll(`#view-${id} svg`)].every(
              (svg) => svg.getAttribute('width') <= 360,
            ),
          {},
          tab,
        );
      assert.ok((await visitor.overflow()) <= 0, `${tab} scrolls sideways`);
    }
  });

  await check('a finger drags the void at that width', () => checkTouch(visitor));

  await check('no request left the server, and the console is empty', () => {
    assert.ok(visitor.requests.includes(`${url}studio.js`));
    const isOwn = (request) => [url, `blob:${url}`, 'data:'].some((start) => request.startsWith(start));
    assert.deepEqual(
      visitor.requests.filter((request) => !isOwn(request)),
      [],
    );
    assert.deepEqual(visitor.complaints, []);
  });
}

const { project, site } = await buildSite();
const { server, url } = await serve(site, 0);
let browser;
try {
  await check('the server is on loopback, and has nothing but the site', async () => {
    assert.equal(server.address().address, '127.0.0.1');
    assert.equal((await fetch(`${url}page.js`)).status, 200);
    assert.equal((await fetch(`${url}package.json`)).status, 404);
  });
  browser = await launch('Chromium');
  const visitor = await Visitor.arrive(browser, url, project);
  const reproductions = await checkPanels(check, visitor);
  await checkFiles(check, visitor);
  await checkPage(visitor, url);
  await checkCopiedCode(check, reproductions);
} finally {
  await browser?.close();
  server.close();
}
