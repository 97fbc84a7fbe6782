import { expect, test } from 'vitest';
import { paintRows } from '../../src/terminal/paint-rows.ts';
import { disputedWidth, textWidth } from '../../src/text/width.ts';

const row = 'राष्ट्रीय परीक्षण 20%';
const columns = textWidth(row) + disputedWidth(row);

// The emulator cannot show this: unlike tmux, it moves its cursor past the last cell.
test.each([[[row]], [[row, 'next']]])('a row that may reach the last cell is erased before, not after: %j', (rows) => {
  const painting = paintRows(rows, { offset: 1, sparesText: false, linksRows: false, columns });
  const [before, after] = painting.split(row);
  expect(before).toMatch(/\x1b\[0?[JK]\x08$/);
  expect(after).not.toMatch(/^\x1b\[0?[JK]/);
});
