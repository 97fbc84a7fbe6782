import { once } from 'node:events';
import { PassThrough, Readable, Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { framing } from 'gaugeline/relay';
import { describe, expect, test } from 'vitest';

const D = 'da39a3ee5e6b4b0d3255bfef95601890afd80709';
const SAMPLE = `${D}["header",{"name":"naïve 日本"}]${D}a bad day${D}["footer",{"exit_code":2}]${D}`;
type Chunk = string | Buffer;

function encode(chunks: Chunk[], options?: framing.OutOptions) {
  return buffer(Readable.from(chunks).pipe(new framing.Out(options)));
}

async function decode(chunks: Chunk[], options?: framing.InOptions) {
  const receiver = new framing.In(options);
  const frames: unknown[] = [];
  for (const kind of ['header', 'footer']) receiver.on(kind, (value) => frames.push([kind, value]));
  const body = await buffer(Readable.from(chunks).pipe(receiver));
  return { frames, body };
}

function split(bytes: Buffer, size: number) {
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) => bytes.subarray(i * size, (i + 1) * size));
}

describe('the wire format', () => {
  test('is that of stream-headerfooter', async () => {
    const wire = await encode(['a bad', ' day'], { header: { name: 'naïve 日本' }, footer: { exit_code: 2 } });
    expect(wire.toString()).toBe(SAMPLE);
  });

  test('breaks up a delimiter in the body', async () => {
    expect((await encode([`<${D}>`])).toString()).toBe(`<${D.slice(0, -1)}${D}["break",null]${D}9>`);
  });

  test('is read the same wherever it is split', async () => {
    const wire = Buffer.from(SAMPLE);
    const splits = Array.from(wire, (_, at) => [wire.subarray(0, at), wire.subarray(at)]);
    for (const chunks of [...splits, split(wire, 1)]) {
      expect(await decode(chunks)).toEqual({
        frames: [
          ['header', { name: 'naïve 日本' }],
          ['footer', { exit_code: 2 }],
        ],
        body: Buffer.from('a bad day'),
      });
    }
  });
});

test('events come in the order header, data, footer', async () => {
  const outgoing = new framing.Out();
  const receiver = new framing.In();
  const seen: string[] = [];
  for (const event of ['header', 'data', 'footer']) receiver.on(event, (value) => seen.push(`${event} ${value}`));
  outgoing.header = 'A';
  const source = new PassThrough();
  source.pipe(outgoing).pipe(receiver);
  source.write('Testing... 123');
  outgoing.setFooter(2);
  source.end('...Ending');
  await once(receiver, 'end');
  expect(seen).toEqual(['header A', 'data Testing... 123', 'data ...Ending', 'footer 2']);
  expect([receiver.header, receiver.footer]).toEqual(['A', 2]);
});

test.each([0, false, '', null, D, `\x1d${D.slice(1)}`, { [D]: `\\${D}` }])(
  '%j travels around an empty body',
  async (value) => {
    const { frames, body } = await decode([await encode([], { header: value, footer: value })]);
    expect(frames).toEqual([
      ['header', value],
      ['footer', value],
    ]);
    expect(body).toHaveLength(0);
  },
);

test('any body arrives unchanged, however either end is fed', async () => {
  const part = fc.oneof(
    fc.uint8Array({ maxLength: 20 }),
    fc.constantFrom(D, SAMPLE, '["header",1]', '["break",null]').map((text) => Buffer.from(text)),
    fc.nat(40).map((length) => Buffer.from(D.slice(0, length))),
    fc.nat(40).map((from) => Buffer.from(D.slice(from))),
  );
  const size = fc.integer({ min: 1, max: 200 });
  const footer = fc.constantFrom(undefined, 0);
  await fc.assert(
    fc.asyncProperty(fc.array(part), size, size, footer, async (parts, writeSize, readSize, footer) => {
      const body = Buffer.concat(parts);
      const wire = await encode(split(body, writeSize), { footer });
      expect(await decode(split(wire, readSize))).toEqual({ frames: footer === 0 ? [['footer', 0]] : [], body });
    }),
    { numRuns: 300 },
  );
});

test.each([`a${D}b`, `${D}not json${D}`, `${D}["error",1]${D}`, D])(
  'a bare delimiter from another sender stays in the body: %s',
  async (text) => {
    const wire = Buffer.from(`${text}${D}["footer",1]${D}`);
    for (const chunks of [[wire], split(wire, 1)]) {
      expect(await decode(chunks)).toEqual({ frames: [['footer', 1]], body: Buffer.from(text) });
    }
  },
);

test('a writer may reuse its buffer', async () => {
  const receiver = new framing.In();
  let body = '';
  receiver.on('data', (chunk) => {
    body += chunk;
  });
  const reused = Buffer.alloc(1);
  for (const byte of Buffer.from(SAMPLE)) await new Promise((done) => receiver.write(reused.fill(byte), done));
  expect([receiver.header, body]).toEqual([{ name: 'naïve 日本' }, 'a bad day']);
});

test('a slow reader holds the source back', async () => {
  let produced = 0;
  let consumed = 0;
  let lead = 0;
  function* source() {
    for (; produced < 500; produced++) yield Buffer.alloc(65_536);
  }
  const sink = new Writable({
    write(_chunk, _encoding, done) {
      lead = Math.max(lead, produced - consumed++);
      setImmediate().then(() => done());
    },
  });
  await pipeline(source(), new framing.Out({ header: 1, footer: 2 }), new framing.In(), sink);
  expect(consumed).toBe(500);
  expect(lead).toBeLessThan(10);
});

describe('errors', () => {
  test('a frame cut anywhere after its first delimiter', async () => {
    const frame = `${D}["footer",{"code":0}]${D}`;
    for (let length = D.length; length < frame.length; length++) {
      await expect(decode(['body', frame.slice(0, length)])).rejects.toMatchObject({ code: 'ERR_FRAME_CUT_OFF' });
    }
  });

  test('with requireFooter, a cut at any byte', async () => {
    const wire = Buffer.from(SAMPLE + SAMPLE);
    for (let length = 0; length < wire.length; length++) {
      const inSecondOpening = length >= wire.length / 2 && length < wire.length / 2 + D.length;
      if (inSecondOpening) continue;
      await expect(decode([wire.subarray(0, length)], { requireFooter: true })).rejects.toMatchObject({
        code: 'ERR_FRAME_CUT_OFF',
      });
    }
    expect((await decode([wire], { requireFooter: true })).frames).toHaveLength(4);
  });

  test.each(['{oops}]', '1,2]', '"\xff"]'])('a frame that holds %s', async (rest) => {
    const wire = Buffer.from(`${D}["header",${rest}${D}`, 'latin1');
    await expect(decode([wire])).rejects.toMatchObject({ code: 'ERR_FRAME_INVALID' });
  });

  test.each([1n, () => 1])('a value with no JSON form', async (header) => {
    await expect(encode(['x'], { header })).rejects.toMatchObject({ code: 'ERR_FRAME_INVALID' });
  });

  test('both ends draw the size limit at the same byte', async () => {
    const fits = 'x'.repeat(2 ** 20 - '["header",""]'.length);
    expect((await decode([await encode([], { header: fits })])).frames).toHaveLength(1);
    const tooLarge = { code: 'ERR_FRAME_TOO_LARGE' };
    await expect(encode([], { header: `${fits}x` })).rejects.toMatchObject(tooLarge);
    const wire = await encode([], { header: `${fits}x`, maxFrameBytes: Infinity });
    await expect(decode(split(wire, 4096))).rejects.toMatchObject(tooLarge);
    expect(() => new framing.In({ maxFrameBytes: Number.NaN })).toThrow('"maxFrameBytes" must be');
  });

  test('a header or footer set too late', async () => {
    const outgoing = new framing.Out();
    outgoing.write('x');
    expect(() => outgoing.setHeader(1)).toThrow('Set the header before writing');
    await buffer(outgoing.end());
    expect(() => outgoing.setFooter(1)).toThrow('Set the footer before end()');
  });
});
