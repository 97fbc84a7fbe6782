import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LineReader } from '../../src/relay/lines.ts';

function linesOf(...chunks: Buffer[]) {
  const lines: (string | undefined)[] = [];
  const reader = new LineReader((line) => lines.push(line));
  for (const chunk of chunks) reader.write(chunk);
  return lines;
}

test('each part of a file is read in the encoding that it was appended in, however it arrives', () => {
  const part = fc.record({
    id: fc.constantFrom('a', 'café', '日本一', '🚀'),
    encoding: fc.constantFrom('utf8' as const, 'utf16le' as const),
    mark: fc.constantFrom('', '\ufeff'),
    end: fc.constantFrom('\n', '\r\n'),
  });
  fc.assert(
    fc.property(fc.array(part), fc.integer({ min: 1, max: 80 }), (parts, size) => {
      const event = (id: string) => JSON.stringify({ gaugeline: 1, id });
      const bytes = Buffer.concat(parts.map((one) => Buffer.from(one.mark + event(one.id) + one.end, one.encoding)));
      const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) =>
        bytes.subarray(index * size, (index + 1) * size),
      );
      expect(linesOf(...chunks).map((line) => line?.trim())).toEqual(parts.map(({ id }) => event(id)));
    }),
  );
});

test('plain text in UTF-16 is read too, and a stray zero byte changes nothing', () => {
  const chunks = [Buffer.from('é\n.\0./a\0\n'), Buffer.from('Copying é\r\n', 'utf16le')];
  expect(linesOf(...chunks)).toEqual(['é', '.\0./a\0', 'Copying é']);
});

test('a finished line does not wait for the next', () => {
  expect(linesOf(Buffer.from('ok\nne'))).toEqual(['ok']);
});
