import { expect, test } from 'vitest';
import { demoPicture } from '../../scripts/pictures/demo.ts';

test("the README's picture is what gaugeline draws today, and small", async () => {
  const picture = await demoPicture();
  expect(Buffer.byteLength(picture)).toBeLessThan(150_000);
  await expect(picture).toMatchFileSnapshot('../../docs/demo.svg');
});
