import assert from 'node:assert/strict';
import { phantomSinogram, reconstruct, sheppLogan } from 'wellposed';
import { readResult, writeCsv, writeJson, writeNpy } from 'wellposed/io';

const degrees = Array.from({ length: 40 }, (_, view) => 9 * view);
const geometry = { kind: 'parallel', degrees, cells: 48, cellWidth: 2 / 48 };
const sinogram = phantomSinogram(sheppLogan(), geometry, { noise: 0.002, samples: 4 });
const imageAt = (angles) => reconstruct({ sinogram, geometry: { ...geometry, degrees: angles } }).image;

const problemFile = (solver, problem, options) => writeJson({ version: 1, solver, problem, options });
const plateOn = (file) =>
  problemFile('solveBiharmonic', { domain: { kind: 'spline', points: { file } }, load: 1 });
const OUTLINE = 'x;y\n1,5;0\n0;1\n-1,5;0\n0;-1\n';
const MARKUP = `<img src=x onerror=alert(1)>'"`;

const BAD_FILES = [
  [{ 'empty.csv': '' }, /^empty\.csv is empty/],
  [{ 'scan.npy': writeNpy(sinogram).subarray(0, 500) }, /^scan\.npy: /],
  [{ 'list.csv': '1\n2\n3\n' }, /no sinogram in list\.csv/],
  [{ 'scan.npy': writeNpy(sinogram), 'angles.csv': '0\n1\n2\n' }, /40 views, but angles\.csv .* 3 angles/],
  [{ 'stack.npy': writeNpy([sinogram, sinogram]) }, /stack\.npy \(2×40×48\) has over two axes/],
  [{ 'cut.json': '{ "version": 1,' }, /^cut\.json: .*line 1/],
  [{ 'a.json': plateOn('a.csv'), 'b.json': plateOn('b.csv') }, /several problem files: a\.json, b\.json/],
  [{ 'done.json': '{ "version": 1, "solver": "findVoids", "result": {} }' }, /this is a result file/],
  [{ 'odd.json': problemFile('solveBiharmonic', { domain: { kind: 'circle', radius: -1 } }) }, /radius/],
];

export async function checkFiles(check, visitor) {
  const solved = async (state) => {
    await visitor.ended(state);
    assert.ok((await visitor.texts('figure svg')).length > 0);
    return visitor.download('result', 'own-result.json');
  };
  const assertReproduces = async (downloaded, files) => {
    const read = await visitor.runInNode(await visitor.copyCode(), files);
    assert.ok(read('solved.json') === downloaded, 'the copied code gives another result');
  };
  const type = async (name, text) => {
    await (await visitor.find(`input[name=${name}]`)).type(text);
    await visitor.page.keyboard.press('Enter');
  };

  await check("a panel's problem file, dropped on the page, gives the panel's result", async () => {
    await visitor.open('conductivity');
    await visitor.ended();
    const result = await visitor.download('result', 'conductivity-result.json');
    await visitor.drop({ 'problem.json': await visitor.download('problem', 'conductivity-problem.json') });
    assert.ok((await solved()) === result, 'the results differ');
  });

  await check('a sinogram solves by the form or by its list of angles, and its name stays text', async () => {
    const files = { [`${MARKUP}.csv`]: writeCsv(sinogram) };
    await visitor.drop(files);
    await type('span', '360');
    await type('cellWidth', String(geometry.cellWidth));
    const downloaded = await solved();
    assert.deepEqual(readResult(downloaded).result.image, imageAt(degrees));
    assert.deepEqual(await visitor.texts('.files span'), Object.keys(files));
    assert.ok((await visitor.texts('.notes li'))[0].includes(MARKUP));
    assert.deepEqual(await visitor.texts('img'), []);
    await assertReproduces(downloaded, files);

    const turned = degrees.map((angle) => angle + 30);
    await visitor.pick({ 'angles.csv': `degrees\n${turned.join('\n')}\n` }, '.more');
    assert.deepEqual(readResult(await solved()).result.image, imageAt(turned));
  });

  await check('a problem file asks for the file that it lacks, and solves once that is picked', async () => {
    const files = { 'plate.json': plateOn('outline.csv'), 'outline.csv': OUTLINE };
    await visitor.pick({ 'plate.json': files['plate.json'] });
    assert.match(await visitor.ended('failed'), /^plate\.json: it refers to outline\.csv/);
    await visitor.pick({ 'outline.csv': OUTLINE });
    await assertReproduces(await solved(), files);
  });

  await check('bad files get a message that names the cause, as text', async () => {
    for (const [files, message] of [
      ...BAD_FILES,
      [{ 'plate.json': plateOn(MARKUP) }, /refers to <img src=x/],
    ]) {
      await visitor.drop(files);
      assert.match(await visitor.ended('failed'), message);
      assert.deepEqual(await visitor.texts(':is(img, figure, .download)'), []);
    }
  });

  await check('a long solve is drawn as it improves, and Stop keeps its best estimate', async () => {
    const endless = { method: 'controlled-sparsity', sparsity: 0.3, tolerance: 1e-300, maxIterations: 1e9 };
    await visitor.drop({ 'long.json': problemFile('reconstruct', { sinogram, geometry }, endless) });
    const first = await (await visitor.find('figure image')).evaluate((image) => image.getAttribute('href'));
    await visitor.page.waitForFunction(
      (href) => document.querySelector('#view-files[data-state=solving] image').getAttribute('href') !== href,
      {},
      first,
    );
    await visitor.click('.stop');
    assert.equal(readResult(await solved('stopped')).result.stopReason, 'stopped');
  });

  await check('the samples solve', async () => {
    for (const card of [2, 1]) {
      while ((await visitor.texts('.remove')).length > 0) await visitor.click('.remove');
      await visitor.page.$eval('[name=span]', (input) => {
        input.value = '';
        input.dispatchEvent(new Event('change'));
      });
      await visitor.click(`.guide .card:nth-child(${card}) .sample`);
      assert.ok(readResult(await solved()).result.converged);
    }
  });
}
