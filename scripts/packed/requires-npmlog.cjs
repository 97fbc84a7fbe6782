// A dependency that runs when the program's imports are loaded, and have not yet run.
require('gaugeline/npmlog');
