import fc from 'fast-check';
import { createLogger } from 'gaugeline';
import { log, output, time } from 'gaugeline/proc-log';
import proggy from 'proggy';
import { expect, test } from 'vitest';
import { redact } from '../../src/compat/listen/redact.ts';
import { listenOnScreen, meta } from './listen-support.ts';

const TOKEN = `npm_${'Zq9'.repeat(12)}`;
const ADDRESS = 'https://user:hunter2@example.test/a';
const SECRET = /hunter2|Zq9/;

test.each([
  [ADDRESS, 'https://user:***@example.test/a'],
  ['git+ssh://me@work:p@ss:w#rd@example.test', 'git+ssh://me@work:***@example.test'],
  ['redis://:hunter2@example.test', 'redis://:***@example.test'],
  [`?t=${TOKEN}&u=${TOKEN}Zq9`, '?t=npm_***&u=npm_***'],
  ['//example.test/:_authToken=0b2c-4d5e', '//example.test/:_authToken=***'],
  ["{ authorization: 'Basic aGk6dGhlcmU=' }", "{ authorization: 'Basic ***' }"],
  ['{"password":"a\\"b!","_password":12}', '{"password":"***","_password":"***"}'],
  ['got {"password": "a b", "_auth": null}', 'got {"password": "***", "_auth": null}'],
  ['{"body":"{\\"_auth\\":\\"abc\\"}"}', '{"body":"{\\"_auth\\":\\"***\\"}"}'],
  ['_authToken: secret', '_authToken: ***'],
  ['_authToken: 0b2c was refused', '_authToken: *** was refused'],
  ['_password = secret and more', '_password = *** and more'],
  [`\x1b[1m${ADDRESS}\x1b[22m`, '\x1b[1mhttps://user:***@example.test/a\x1b[22m'],
  [`npm_\x1b[1m${TOKEN.slice(4)}`, 'npm_***'],
  [`${TOKEN.slice(0, 9)}\b${TOKEN.slice(9)}`, 'npm_***'],
])('%j is hidden', (text, shown) => {
  expect(redact(text)).toBe(shown);
});

test.each([
  'http://example.test:4873/@scope/pkg@1',
  'git+ssh://git@example.test:npm/cli.git',
  '{"url":"http://example.test:80","mail":"a@example.test"}',
  '_auth: is deprecated',
  '{"_auth":null,"_authToken":false,"_password":""}',
  '{ _auth: undefined, _password: true }',
  '{"ask":"Your password: ","key":"_auth=","n":1}',
  'npm_config_user_agent, password: required',
  '123e4567-e89b-12d3-a456-426614174000',
])('%j is left alone', (text) => {
  expect(redact(text)).toBe(text);
});

test('no route shows a secret', () => {
  const { terminal, clock, stop } = listenOnScreen();
  const error = Object.assign(new Error(ADDRESS, { cause: new Error(TOKEN) }), { url: new URL(ADDRESS) });
  log.notice(ADDRESS.slice(0, 24), TOKEN);
  log.error(error);
  log.info('json', '%j', { password: 'hunter2' });
  log.info('map', new Map(['_authToken', 'password', 'authorization'].map((key) => [key, 'Bearer hunter2'])));
  log.info('quotes', { password: `it's hunter2`, _auth: `"it's" hunter2` });
  log.warn('split', 'https://user:%s@example.test', 'hunter2');
  time.start(ADDRESS, () => {});
  new proggy.Tracker(ADDRESS).update(1, { detail: TOKEN });
  clock.advance(80);
  output.standard({ ADDRESS });
  output.error(error);
  output.buffer(TOKEN);
  output.flush();
  output.buffer({ [ADDRESS]: [new URL(ADDRESS)], _authToken: 'hunter2' });
  output.flush(meta({ json: true, jsonError: error }));
  stop();
  expect(terminal.writes.join('')).not.toMatch(SECRET);
  expect(terminal.text().split('***').length).toBeGreaterThan(18);
  expect(Object.keys(error)).toEqual(['url']);
  expect(error.message).toBe(ADDRESS);
});

test('a logger that is fed never has the secret, and JSON stays JSON', () => {
  const logger = createLogger({ hidden: true });
  const { text } = listenOnScreen({ logger, json: true });
  log.info(TOKEN, ADDRESS);
  output.buffer({ a: `"${ADDRESS}"\n${TOKEN}`, b: 'http://example.test:80', c: 'a@example.test' });
  output.flush();
  expect(logger.history).toMatchObject([{ prefix: 'npm_***', message: 'https://user:***@example.test/a' }]);
  expect(JSON.parse(text())).toEqual({
    a: '"https://user:***@example.test/a"\nnpm_***',
    b: 'http://example.test:80',
    c: 'a@example.test',
  });
});

test('any JSON stays JSON', () => {
  const words = ['_auth', 'password', 'authorization', 'Bearer ', ': ', '=', '"', "'", '\\', '://', '@', 'a', '\n'];
  const text = fc.array(fc.constantFrom(...words), { maxLength: 5 }).map((parts) => parts.join(''));
  const value = fc.oneof(text, fc.double(), fc.boolean(), fc.constant(null), fc.array(text));
  fc.assert(
    fc.property(fc.dictionary(text, value), fc.nat(2), (document, indent) => {
      expect(() => JSON.parse(redact(JSON.stringify(document, null, indent)))).not.toThrow();
    }),
    { numRuns: 2000 },
  );
});

test('redact: false holds for one event, or for all', () => {
  const screens = [listenOnScreen(), listenOnScreen({ redact: false })];
  log.info(TOKEN, meta({ redact: false }));
  output.standard(TOKEN, meta({ redact: false }));
  output.buffer({ a: TOKEN }, meta({ redact: false }));
  output.buffer({ b: TOKEN });
  output.flush(meta({ json: true }));
  output.buffer(TOKEN);
  output.flush(meta({ redact: false }));
  log.info(TOKEN);
  expect(screens.map(({ text }) => text().split(TOKEN).length - 1)).toEqual([4, 6]);
});

// In quadratic time these would take hours.
test.each(['a', '://', '://a:', ':', 'a:', 'npm_a', '_auth ', 'authorization: ', '_auth: a b ', 'password" '])(
  'two megabytes of %j pass',
  (unit) => {
    const text = `https://${unit.repeat(2e6 / unit.length)}`;
    expect(redact(text) === text).toBe(true);
  },
);
