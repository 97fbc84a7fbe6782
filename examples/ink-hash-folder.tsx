// Hashes and gzips a folder, shown through Ink: npm start [folder]
import { createLogger, type Logger, Tracker } from 'gaugeline';
import { Log, TrackerGroup } from 'gaugeline/ink';
import { render } from 'ink';
import { chosenFolder, hashFolder, titleFor } from './hash-job.ts';

function App({ job, log }: { job: Tracker; log: Logger }) {
  return (
    <>
      <Log logger={log} />
      <TrackerGroup tracker={job} maxRows={12} />
    </>
  );
}

const folder = chosenFolder();
const job = new Tracker(titleFor(folder));
const log = createLogger();

const app = render(<App job={job} log={log} />);
const summary = await hashFolder(folder, job, log);
app.unmount();
if (summary) console.log(`sha256 ${summary.sha256}`);
