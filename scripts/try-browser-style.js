// Tries the built gaugeline/style/browser in headless Chromium, unbundled, as a page would load it.
// Usage: npm run build && node scripts/try-browser-style.js     (CHROMIUM names a browser that is not on PATH)
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const PAGE = `<!doctype html><link rel="icon" href="data:,"><script type="module">
  import { chroma } from '/style/browser.js';
  chroma.red.log('red');
  chroma.log(chroma.cornFlowerBlue.underline.strike('one'), 'two', { three: 3 }, chroma.clear, '100%c');
  chroma.warn(chroma.bg('green').white.bold.padding('2px 5px').radius('4px')('INFO'), chroma.italic, 'text');
  chroma.size('2em').font('Georgia').border('double 5px red').style('text-transform:uppercase').error('large');
  chroma.hex('#f80').dim.inverse.log('mixed');
  window.finished = true;
</script>`;

// For each message: its method, and each value with a computed property that its CSS must give.
const EXPECTED = [
  ['log', [['red', { color: 'rgb(255, 0, 0)' }]]],
  [
    'log',
    [
      ['one', { color: 'rgb(100, 149, 237)', textDecorationLine: 'underline line-through' }],
      ['two', { color: 'rgb(100, 149, 237)' }],
      [{ three: 3 }, {}],
      ['100%c', { color: 'rgb(0, 0, 0)', textDecorationLine: 'none' }],
    ],
  ],
  [
    'warning',
    [
      ['INFO', { backgroundColor: 'rgb(0, 128, 0)', fontWeight: '700', padding: '2px 5px', borderRadius: '4px' }],
      ['text', { fontStyle: 'italic', fontWeight: '400' }],
    ],
  ],
  [
    'error',
    [['large', { fontSize: '32px', fontFamily: 'Georgia', borderStyle: 'double', textTransform: 'uppercase' }]],
  ],
  ['log', [['mixed', { backgroundColor: 'rgb(255, 136, 0)', color: 'color(srgb 1 1 1 / 0.6)' }]]],
];

function findChromium() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const path = process.env.CHROMIUM ?? folders.flatMap((at) => names.map((name) => join(at, name))).find(existsSync);
  assert.ok(path, 'No Chromium on PATH. Set CHROMIUM to its executable.');
  return path;
}

// Runs in the page: applies the format as a console does, and asks the browser what the CSS comes to.
function computeStyles([[format, ...values], expected]) {
  const shown = [];
  let css = '';
  for (const [specifier] of format.matchAll(/%[cso]/g)) {
    const value = values.shift();
    if (specifier === '%c') {
      css = value;
      continue;
    }
    const span = document.body.appendChild(document.createElement('span'));
    span.style.cssText = css;
    const names = Object.keys(expected[shown.length]?.[1] ?? {});
    shown.push([value, Object.fromEntries(names.map((name) => [name, getComputedStyle(span)[name]]))]);
  }
  return shown;
}

const server = createServer(async (request, response) => {
  if (request.url === '/') return response.writeHead(200, { 'content-type': 'text/html' }).end(PAGE);
  const path = new URL(request.url, 'http://localhost').pathname;
  const source = await readFile(new URL(`../dist${path}`, import.meta.url)).catch(() => undefined);
  response.writeHead(source ? 200 : 404, { 'content-type': 'text/javascript' }).end(source);
});
await once(server.listen(0, '127.0.0.1'), 'listening');

let browser;
try {
  browser = await chromium.launch({
    executablePath: findChromium(),
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--no-first-run',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
    ],
  });
  const page = await browser.newPage();
  const messages = [];
  page.on('console', (message) => messages.push(message));
  page.on('pageerror', (error) => console.error(error));
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  assert.ok(await page.evaluate('window.finished'), `The page failed. ${messages.map((each) => each.text())}`);
  assert.equal(messages.length, EXPECTED.length);
  for (const [index, [method, expected]] of EXPECTED.entries()) {
    const args = await Promise.all(messages[index].args().map((handle) => handle.jsonValue()));
    assert.equal(messages[index].type(), method);
    assert.deepEqual(await page.evaluate(computeStyles, [args, expected]), expected);
  }
  console.log(`${EXPECTED.length} console messages are right in Chromium ${browser.version()}.`);
} finally {
  await browser?.close();
  server.close();
}
