// Types cannot be computed from a table at run time, so these files are written here: run with --update.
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

test('the type of CSS names has every name', async () => {
  const lines = Object.keys(cssColors).map((name) => `\n  | '${name}'`);
  await expect(
    `// Written from color-name, which ships no types, by ${COMMAND}.\nexport type CssColorName =${lines.join('')};\n`,
  ).toMatchFileSnapshot('../../src/style/color/css-color-name.ts');
});
