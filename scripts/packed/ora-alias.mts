// The alias, installed under ora's name, as an ES module sees it. No listr2 is installed.
import { GaugelineRenderer } from 'gaugeline/listr2';
import ora, { type Options, type Ora, oraPromise, spinners } from 'ora';

const options: Options = { text: 'Imported', spinner: spinners.line, isEnabled: !GaugelineRenderer.nonTTY };
const spinner: Ora = ora(options).succeed();
spinner.spinner = 'dots';
const count: number = await oraPromise(async () => 3, { successText: (result) => result.toFixed() });
// @ts-expect-error: a text is a string.
spinner.text = count;
