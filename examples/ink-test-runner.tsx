// A test runner, with ended suites in <Static> and running ones below: npx tsx examples/ink-test-runner.tsx
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import type { Tracker } from 'gaugeline';
import { TrackerGroup, useTask } from 'gaugeline/ink';
import { Box, render, Static } from 'ink';
import { useState } from 'react';

export interface Suite {
  file: string;
  tests: (() => Promise<unknown>)[];
}

export function TestRunner({ suites }: { suites: Suite[] }) {
  const [ended, setEnded] = useState<Tracker[]>([]);
  const runAll = async (all: Tracker) => {
    const runSuite = async ({ file, tests }: Suite) => {
      const suite = all.add(file, { total: tests.length, unit: 'tests' });
      try {
        await suite.run(async () => {
          for (const test of suite.track(tests)) await test();
        });
      } finally {
        setEnded((earlier) => [...earlier, suite]);
      }
    };
    const results = await Promise.allSettled(suites.map(runSuite));
    const failures = results.filter(({ status }) => status === 'rejected').length;
    if (failures > 0) throw new Error(`${failures} of ${suites.length} suites failed`);
  };
  const { tracker } = useTask('Tests', runAll, { exitWhenDone: true });

  return (
    <>
      <Static items={ended}>{(suite) => <TrackerGroup key={suite.name} tracker={suite} />}</Static>
      <Box marginTop={1}>
        <TrackerGroup tracker={tracker} showEnded={false} />
      </Box>
    </>
  );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const passing = (count: number) => Array.from({ length: count }, () => () => sleep(120));
  const failing = () => Promise.reject(new Error('expected 404 to be 200'));
  const suites = [
    { file: 'parser.test.ts', tests: passing(8) },
    { file: 'router.test.ts', tests: [...passing(14), failing] },
    { file: 'server.test.ts', tests: passing(30) },
  ];
  render(<TestRunner suites={suites} />);
}
