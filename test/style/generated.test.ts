// Types cannot be computed from a table at run time, so this file is written here: run with --update.
import { readFileSync } from 'node:fs';
import cssColors from 'color-name';
import { dyeGlobals } from 'gaugeline/style/constants';
import { expect, test } from 'vitest';

const COMMAND = '`vitest run test/style/generated --update`';

test('the ambient types name every constant', async () => {
  const lines = Object.keys(dyeGlobals).map((name) => `  const ${name}: string;\n`);
  await expect(
    `// Written from the table of constants by ${COMMAND}.\nexport {};\n\ndeclare global {\n${lines.join('')}}\n`,
  ).toMatchFileSnapshot('../../src/entries/style/global.ts');
});

test('the types of color-name, which give the type of CSS names, have every name', () => {
  const types = readFileSync(new URL('../../node_modules/@types/color-name/index.d.ts', import.meta.url), 'utf8');
  expect(types.match(/\w+(?=: ColorName\.RGB)/g)).toEqual(Object.keys(cssColors));
});
