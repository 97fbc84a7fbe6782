import { PassThrough } from 'node:stream';
import { createLogger, Tracker } from 'gaugeline';
import { listen } from 'gaugeline/listen';
import { framing, receive, send } from 'gaugeline/relay';
import { fileStorage, Remember } from 'gaugeline/resume';
import { createStyle } from 'gaugeline/style';
import { expect, test } from 'vitest';

test.each([
  ['inSequence', (options) => new Remember(options)],
  ['tracker', (options) => new Remember().set(options)],
  ['fsync', (options) => fileStorage('', options)],
  ['requireFooter', (options) => new framing.In(options)],
  ['highWaterMark', (options) => new framing.Out(options)],
  ['logger', (options) => send(new Tracker(), new PassThrough(), options)],
  ['onWarning', (options) => receive(new PassThrough(), new Tracker(), options)],
  ['enabled', createStyle],
  ['history', createLogger],
  ['onQuestion', listen],
])('a misspelt %s is refused, and named', (name, make) => {
  const refusal = (words: string) =>
    expect.objectContaining({ code: 'ERR_INVALID_OPTION', message: expect.stringContaining(words) });
  expect(() => make({ [name.slice(0, -1)]: true })).toThrow(refusal(`Did you mean "${name}"?`));
  expect(() => make(null)).toThrow(refusal('an object'));
});

test("Node's options reach the framing streams", () => {
  const incoming = new framing.In({ encoding: 'utf8', highWaterMark: 7 });
  expect([incoming.readableEncoding, incoming.readableHighWaterMark]).toEqual(['utf8', 7]);
  expect(new framing.Out({ writableHighWaterMark: 9 }).writableHighWaterMark).toBe(9);
});
