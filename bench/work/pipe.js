import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { runContender } from '../contender.js';

const BYTES = '2000000000';
const cli = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

const timePipe =
  (...command) =>
  () => {
    const start = performance.now();
    execFileSync(
      'bash',
      ['-o', 'pipefail', '-c', `head -c ${BYTES} /dev/zero | "$@" | cat > /dev/null`, 'bash', ...command],
      { stdio: 'inherit' },
    );
    return { ms: performance.now() - start };
  };

await runContender({
  gaugeline: timePipe(process.execPath, cli, 'pipe', '--total', BYTES),
  'stdin.pipe(stdout)': timePipe(process.execPath, '-e', 'process.stdin.pipe(process.stdout)'),
  pv: timePipe('pv', '--size', BYTES),
});
