import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, join } from 'node:path';
import puppeteer from 'puppeteer-core';

const BROWSERS = {
  Chromium: {
    browser: 'chrome',
    setting: 'CHROMIUM_PATH',
    programs: ['chromium', 'chromium-browser', 'google-chrome'],
    args: [
      ...[
        '--disable-gpu',
        '--disable-quic',
        '--no-first-run',
        '--disable-background-networking',
        '--disable-component-update',
        '--disable-sync',
      ],
      // Chromium will not start as root with its sandbox.
      ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
    ],
  },
  Firefox: { browser: 'firefox', setting: 'FIREFOX_PATH', programs: ['firefox-esr', 'firefox'], args: [] },
};

function findProgram({ setting, programs }) {
  const candidates = programs.flatMap((program) =>
    process.env.PATH.split(delimiter).map((folder) => join(folder, program)),
  );
  const found = process.env[setting] ?? candidates.find((path) => existsSync(path));
  if (found === undefined)
    throw new Error(`${programs[0]} is not on the PATH; install it, or set ${setting}`);
  return found;
}

export function launch(name) {
  const { browser, args } = BROWSERS[name];
  return puppeteer.launch({ browser, executablePath: findProgram(BROWSERS[name]), args, timeout: 120_000 });
}

/** Serves a built site on the loopback address, and runs its cases in the page, in a Web Worker and on a pool. */
export async function inBrowser(name, site) {
  const server = createServer(({ url }, response) => {
    const path = join(site, url === '/' ? 'index.html' : new URL(url, 'http://localhost').pathname);
    if (!existsSync(path)) response.writeHead(404).end();
    else
      response
        .writeHead(200, { 'content-type': path.endsWith('.js') ? 'text/javascript' : 'text/html' })
        .end(readFileSync(path));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  let browser;
  try {
    browser = await launch(name);
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    return {
      page: await page.evaluate('inPage()'),
      worker: await page.evaluate('inWorker()'),
      pool: await page.evaluate('inPool()'),
    };
  } finally {
    await browser?.close();
    server.close();
  }
}
