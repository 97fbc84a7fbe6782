// React and Ink report a misuse on stderr and carry on. Importing this makes that a failure.
const SHOW_CURSOR = '\x1b[?25h';
const { write } = process.stderr;
let hasComplained = false;

process.stderr.write = function (chunk, ...rest) {
  hasComplained ||= String(chunk).replace(SHOW_CURSOR, '') !== '';
  return write.call(this, chunk, ...rest);
};
process.on('exit', () => {
  if (hasComplained) process.exitCode ||= 1;
});
