import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileStorage, Remember } from 'gaugeline/resume';
import { runContender } from '../contender.js';

async function timeSteps(count) {
  const folder = mkdtempSync(join(tmpdir(), 'gaugeline-bench-'));
  const start = performance.now();
  const storage = fileStorage(join(folder, 'journal'));
  const remember = new Remember({ storage, inSequence: true });
  remember.registerAction('step', async (done) => done());
  await Promise.all(Array.from({ length: count }, (_, index) => remember.do('step', `file-${index}.txt`)));
  storage.close();
  const ms = performance.now() - start;
  rmSync(folder, { recursive: true });
  return { ms };
}

const warmed = (count) => () => timeSteps(5000).then(() => timeSteps(count));

await runContender({ '10,000': warmed(10_000), '1,000': warmed(1000) });
