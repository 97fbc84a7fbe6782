import gaugeline = require('gaugeline');
import Gauge = require('gaugeline/gauge');
import npmlog = require('gaugeline/npmlog');

gaugeline.progress('job').advance();
new Gauge().show('fetch', 0.5);
npmlog.info('fetch', 'done');
// @ts-expect-error: the types are real, so an unknown method is caught.
gaugeline.progress('job').tick();

// A required tracker is of the same type as an imported one.
void import('gaugeline').then(({ createDisplay }) => createDisplay().attach(new gaugeline.Tracker('job')));
