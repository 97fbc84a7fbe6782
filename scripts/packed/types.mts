import { spawn } from 'node:child_process';
import { createLogger, progress, type TrackerSnapshot } from 'gaugeline';
import Gauge from 'gaugeline/gauge';
import npmlog from 'gaugeline/npmlog';
import { renderTrackers } from 'gaugeline/plumbing';
import { style } from 'gaugeline/style';
import { extendTheme } from 'gaugeline/themes';

const snapshot: TrackerSnapshot = progress('job', { total: '10' }).snapshot();
const theme = extendTheme('npm', { styles: { name: style.bold } });
createLogger({ levels: { success: { rank: 3000 } } }).success(renderTrackers(snapshot, { theme }));
await progress('build').follow(spawn('make'));
new Gauge().show('fetch', 0.5);
npmlog.info('fetch', 'done');
// @ts-expect-error: the types are real, so an unknown theme is caught.
extendTheme('nmp', {});
