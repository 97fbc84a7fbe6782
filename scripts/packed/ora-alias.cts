// The alias, installed under ora's name, as CommonJS sees it.
import ora = require('ora');

import transpiled, { type Ora, oraPromise } from 'ora';

const options: ora.Options = { text: 'Required' };
const spinners: Ora[] = [ora(options), transpiled('Transpiled'), ora.default('Default')];
for (const spinner of spinners) spinner.succeed();
void oraPromise(async (spinner: ora.Ora) => spinner.text, { successText: 'Promised' });
