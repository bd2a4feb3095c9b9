// The playground as a visitor has it: a page in Chromium, a folder of downloads, and Node to run the copied code.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';

const PATIENCE_MS = 180_000;
const OPEN = '.workspace:not([hidden])';

export class Visitor {
  requests = [];
  complaints = [];

  /** `project` has the packed package. */
  static async arrive(browser, url, project) {
    const visitor = Object.assign(new Visitor(), { project, downloads: join(project, 'downloads') });
    mkdirSync(visitor.downloads);
    const context = await browser.createBrowserContext({
      downloadBehavior: { policy: 'allow', downloadPath: visitor.downloads },
    });
    await context.overridePermissions(new URL(url).origin, ['clipboard-read', 'clipboard-sanitized-write']);
    const page = (visitor.page = await context.newPage());
    page.setDefaultTimeout(PATIENCE_MS);
    page.on('request', (request) => visitor.requests.push(request.url()));
    page.on('console', (message) => visitor.complaints.push(message.text()));
    page.on('pageerror', (error) => visitor.complaints.push(error.message));
    page.on('dialog', (dialog) => dialog.dismiss(visitor.complaints.push(`dialog: ${dialog.message()}`)));
    // Without a graphics card, animation takes the time that the solvers need.
    await page.emulateMediaFeatures([{ name: 'prefers-reduced-motion', value: 'reduce' }]);
    await page.setViewport({ width: 1100, height: 700 });
    await page.goto(url);
    return visitor;
  }

  /** Selectors are within the open tab. */
  find = (selector) => this.page.waitForSelector(`${OPEN} ${selector}`);
  click = async (selector) => (await this.find(selector)).click();
  texts = (selector) => this.page.$$eval(`${OPEN} ${selector}`, (all) => all.map((node) => node.textContent));
  open = (tab) => this.page.click(`#tab-${tab}`);
  choose = (name, value) => this.click(`[name=${name}] label:has([value="${value}"])`);

  async press(selector, ...keys) {
    await (await this.find(selector)).focus();
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Waits for the run to end, as `expected`, and returns its status. */
  async ended(expected = 'solved') {
    const view = await this.page.waitForSelector(
      `${OPEN}:is([data-state=solved], [data-state=stopped], [data-state=failed])`,
    );
    const [status] = await this.texts('.status');
    assert.equal(await view.evaluate((node) => node.dataset.state), expected, status);
    assert.doesNotMatch(status, /No figure/);
    return status;
  }

  async download(what, name, card = 1) {
    const path = join(this.downloads, name);
    await this.click(`.card:nth-child(${card}) .download.${what}`);
    // Chromium may reserve the name with an empty file.
    for (let waited = 0; !statSync(path, { throwIfNoEntry: false })?.size; waited += 20) {
      assert.ok(waited < PATIENCE_MS, `${name} was not downloaded`);
      await setTimeout(20);
    }
    const text = readFileSync(path, 'utf8');
    rmSync(path);
    return text;
  }

  async copyCode() {
    await this.page.evaluate(() => navigator.clipboard.writeText(''));
    await this.click('.copy');
    return (await this.page.waitForFunction(() => navigator.clipboard.readText())).jsonValue();
  }

  folderWith(files) {
    const folder = mkdtempSync(join(this.project, 'files-'));
    for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
    return folder;
  }

  /** Returns a reader of the files that the program wrote. */
  async runInNode(code, files = {}) {
    const cwd = this.folderWith({ ...files, 'solve.mjs': code });
    await promisify(execFile)(process.execPath, ['solve.mjs'], { cwd, timeout: PATIENCE_MS });
    return (name) => readFileSync(join(cwd, name), 'utf8');
  }

  async pick(files, label = '.drop') {
    const folder = this.folderWith(files);
    await (
      await this.find(`${label} input`)
    ).uploadFile(...Object.keys(files).map((name) => join(folder, name)));
  }

  drop(files) {
    const contents = Object.entries(files).map(([name, content]) => [
      name,
      Buffer.from(content).toString('latin1'),
    ]);
    return this.page.evaluate((all) => {
      const dataTransfer = new DataTransfer();
      for (const [name, text] of all)
        dataTransfer.items.add(new File([Uint8Array.from(text, (letter) => letter.charCodeAt(0))], name));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    }, contents);
  }

  /** How far the page can be scrolled sideways. */
  overflow = () => this.page.$eval('html', (root) => root.scrollWidth - root.clientWidth);
}
