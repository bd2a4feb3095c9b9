import assert from 'node:assert/strict';
import { readJson, readResult } from 'wellposed/io';

/** A slider, a key and the setting that it gives; then a fact of the default method, and its bounds. */
const PANELS = {
  tomography: ['pixels', 'Home', 64, 'Error of the image', 0, 30],
  spectrum: ['exposure', 'ArrowLeft', 1000, 'Truth within the band', 90, 100],
  conductivity: ['noise', 'ArrowRight', 0.1, 'Error of the map', 0, 15],
  void: ['degrees', 'ArrowLeft', 130, 'Centre is off by', 0, 0.05],
  pit: ['width', 'ArrowRight', 13, 'Depth (truth 5)', 4, 6],
  pipe: ['sensors', 'ArrowRight', 64, 'Error on the bore', 0, 3],
  echo: ['wavenumber', 'Home', 1, 'Sources', 10, 1000],
};

export const PANEL_TABS = Object.keys(PANELS);

const SAVE_RESULTS = `
import { writeJson } from 'wellposed/io';
writeFileSync('results.json', writeJson([result, paperResult]));`;

async function compareMethods(visitor, tab) {
  const [control, key, setting, fact, least, most] = PANELS[tab];
  // At one go, so that no time goes to the solves in between.
  await visitor.page.evaluate(
    (id, name) => {
      document.querySelector(`#tab-${id}`).click();
      document.querySelector(`#view-${id} [value=both]`).click();
      document.querySelector(`#view-${id} input[name=${name}]`).focus();
    },
    tab,
    control,
  );
  await visitor.page.keyboard.press(key);
  await visitor.ended();
  assert.match((await visitor.texts('code'))[0], new RegExp(`${control}: ${setting}[, ]`));
  assert.ok((await visitor.texts('figure svg')).length >= 3);
  assert.deepEqual(await visitor.texts('.stale'), []);
  const facts = (await visitor.texts('dl div')).filter((text) => text.startsWith(fact));
  assert.equal(facts.length, 2);
  const value = parseFloat(facts[0].slice(fact.length));
  assert.ok(least <= value && value <= most, facts[0]);

  const results = [
    readResult(await visitor.download('result', `${tab}-result.json`)).result,
    readResult(await visitor.download('result', `${tab}-paper-result.json`, 2)).result,
  ];
  assert.notDeepEqual(results[0], results[1]);
  // Maps of fields are slow to draw, and add nothing here.
  const figure = tab === 'void' ? await visitor.download('figure', 'void-figure.svg') : undefined;
  return { results, figure, code: await visitor.copyCode() };
}

async function foundVoid(visitor) {
  await visitor.ended();
  const [code] = await visitor.texts('code');
  const [, x, y] = /settings = \{ x: (\S+), y: (\S+),/.exec(code).map(Number);
  const [found] = readResult(await visitor.download('result', 'void-result.json')).result.voids;
  assert.ok(Math.hypot(found.centroid[0] - x, found.centroid[1] - y) < 0.05, `found at ${found.centroid}`);
  return [x, y];
}

/** The middle of the ring, and the pixels in one unit of length, which is the radius of the disk as drawn. */
async function ringOnDisk(visitor) {
  const grip = await visitor.find('.grip');
  await grip.scrollIntoView();
  const { x, y, width, height } = await grip.boundingBox();
  const sensors = await (
    await visitor.find('.lead path[stroke="#d55e00"]')
  ).evaluate((path) => {
    const box = path.getBoundingClientRect();
    return { x: box.x + box.width / 2, y: box.y + box.height / 2, unit: box.width / 2 };
  });
  const at = [x + width / 2, y + height / 2];
  return {
    at,
    unit: sensors.unit,
    point: [(at[0] - sensors.x) / sensors.unit, (sensors.y - at[1]) / sensors.unit],
  };
}

function assertNear(point, expected) {
  assert.ok(Math.hypot(point[0] - expected[0], point[1] - expected[1]) < 0.03, `${point} is not ${expected}`);
}

export async function checkTouch(visitor) {
  await visitor.open('void');
  const { at, unit, point } = await ringOnDisk(visitor);
  const finger = await visitor.page.touchscreen.touchStart(...at);
  for (const share of [0.5, 1]) await finger.move(at[0] + 0.4 * share * unit, at[1] - 0.3 * share * unit);
  await finger.end();
  await visitor.page.waitForFunction(() =>
    /x 0\.\d+, y 0\.2/.test(document.querySelector('#view-void .grip').ariaLabel),
  );
  assertNear(await foundVoid(visitor), [point[0] + 0.4, point[1] + 0.3]);
}

/** Returns what `checkCopiedCode` needs. */
export async function checkPanels(check, visitor) {
  const { page } = visitor;
  const reproductions = [];
  let queue = Promise.resolve();
  for (const tab of PANEL_TABS)
    await check(`${tab} solves by both methods, and its downloads load back`, async () => {
      const shown = await compareMethods(visitor, tab);
      // Node runs the programs one by one, while the browser goes on.
      const ran = queue.then(() => visitor.runInNode(shown.code + SAVE_RESULTS));
      queue = ran.catch(() => undefined);
      reproductions.push([tab, shown, ran]);
    });

  await check('the void is found again after a drag, and after arrow keys', async () => {
    await visitor.open('void');
    await visitor.choose('method', 'default');
    await visitor.ended();
    const { at, unit, point } = await ringOnDisk(visitor);
    assertNear(point, [0.3, 0.2]);
    await page.mouse.move(...at);
    await page.mouse.down();
    await page.mouse.move(at[0] - 0.6 * unit, at[1] + 0.4 * unit, { steps: 6 });
    await page.mouse.up();
    const dragged = await foundVoid(visitor);
    assertNear(dragged, [-0.3, -0.2]);
    await visitor.press('.grip', 'ArrowRight', 'ArrowUp', 'ArrowUp', 'ArrowUp');
    await visitor.ended();
    assert.ok(await page.evaluate(() => document.activeElement.matches('.grip')), 'the ring lost the focus');
    const stepped = await foundVoid(visitor);
    assertNear(stepped, [dragged[0] + 0.05, dragged[1] + 0.15]);
    assertNear((await ringOnDisk(visitor)).point, stepped);
  });

  await check('the pit is found again after arrow keys', async () => {
    await visitor.open('pit');
    await visitor.choose('method', 'default');
    await visitor.press('.grip', ...Array(12).fill('ArrowRight'));
    await visitor.ended();
    const { deepest } = readResult(await visitor.download('result', 'pit-result.json')).result;
    assert.ok(Math.abs(deepest.point[0] - 23) < 2, `deepest at ${deepest.point}`);
  });

  await check('a panel stops before it has an estimate, and solves again', async () => {
    await visitor.open('tomography');
    await page.$eval('#view-tomography', (view) =>
      ['.solve', '.stop'].forEach((name) => view.querySelector(name).click()),
    );
    await visitor.ended('stopped');
    assert.deepEqual(await visitor.texts('.download'), []);
    await visitor.press('.solve', 'Enter');
    await visitor.ended();
  });

  return reproductions;
}

export async function checkCopiedCode(check, reproductions) {
  for (const [tab, { results, figure }, ran] of reproductions)
    await check(`the code copied from ${tab} gives the same bits in Node`, async () => {
      const read = await ran;
      assert.deepEqual(readJson(read('results.json')), results);
      assert.match(read(`${tab}.svg`), /^<svg /);
      if (figure) assert.ok(read(`${tab}.svg`) === figure, 'the figures differ');
    });
}
