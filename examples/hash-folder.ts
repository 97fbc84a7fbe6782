// Hashes and gzips a folder, without React: npx tsx examples/hash-folder.ts [folder]
import { createLogger, progress } from 'gaugeline';
import { chosenFolder, hashFolder, titleFor } from './hash-job.ts';

const folder = chosenFolder();
const summary = await hashFolder(folder, progress(titleFor(folder), { maxRows: 12 }), createLogger());
if (summary) console.log(`sha256 ${summary.sha256}`);
