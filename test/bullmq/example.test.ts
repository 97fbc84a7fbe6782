import { expect, test } from 'vitest';
import { chooseBackend } from '../../examples/local-server.js';
import { execute } from '../cli/support.ts';
import { ROOT } from '../support/pty.ts';

test('the example runs its fleet to the end', async () => {
  const env = { GAUGELINE_TEST_BACKEND: chooseBackend() };
  const { status, stderr } = await execute(process.execPath, ['examples/queue-fleet.js', '3'], { cwd: ROOT, env });
  expect(stderr).toContain('Nightly > media > clip-2.mov #2 > Encode: failed, frame 25 is corrupt\n');
  expect(stderr).toMatch(/Nightly > media: failed, 2 done, 1 failed\nNightly: warned, 2 of 3 clips\n$/);
  expect(status).toBe(0);
});
