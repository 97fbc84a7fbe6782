// Our lines and the program's unfinished one, where no rows are live.
import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { IMPORTS } from '../support/program.ts';
import { CLEAN_ENV, nodeArgs, ROOT } from '../support/pty.ts';

const START = `const job = progress('Build'); const write = (text) => process.stdout.write(text); const step = () => job.add('Step').skip();`;

test.each([
  [
    'wait for its end',
    `write('Disk... '); step(); write('ok\\nNext'); write('\\n');`,
    'Disk... ok\nSTEP\nNext\nBUILD\n',
  ],
  [
    'wait past the last tracker',
    `write('Disk... '); job.skip(); await turn(); write(Buffer.from('ok\\n'));`,
    'Disk... ok\nBUILD\n',
  ],
  ['start a line at an exit', `write('Disk... '); step(); process.exit();`, 'Disk... \nSTEP\nBUILD\n'],
  [
    'start a line at a signal',
    `write('Disk... '); job.skip(); await turn(); process.kill(process.pid); await turn();`,
    'Disk... \nBUILD\n',
  ],
  [
    'do not wait for ever',
    `write('Disk... '); step(); const later = performance.now() + 3100; performance.now = () => later; step(); write('ok\\n');`,
    'Disk... \nSTEP\nSTEP\nok\nBUILD\n',
  ],
  [
    'do not wait for a colour code',
    `write('ok\\n\\x1b[0m'); step(); write('next\\n');`,
    'ok\n\x1b[0mSTEP\nnext\nBUILD\n',
  ],
  [
    'leave no patch',
    `write('a'); job.skip(); write('\\n'); console.log(['write', 'end'].some((name) => Object.hasOwn(process.stdout, name)));`,
    'a\nBUILD\nfalse\n',
  ],
])('plain lines %s', (_name, source, expected) => {
  const args = ['-c', 'exec "$@" 2>&1', 'sh', process.execPath, ...nodeArgs(IMPORTS + START + source)];
  const { stdout } = spawnSync('sh', args, { cwd: ROOT, env: CLEAN_ENV, encoding: 'utf8' });
  expect(stdout.replace(/Build > Step: .*/g, 'STEP').replace(/Build: .*/, 'BUILD')).toBe(expected);
});
