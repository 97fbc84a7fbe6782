// A full-screen build, whose tasks can be opened while they run: npx tsx examples/ink-build-browser.tsx
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import type { Tracker } from 'gaugeline';
import { ProgressBar, TaskBrowser, useTask } from 'gaugeline/ink';
import { Box, render, Text, useApp, useInput, useStdin, useStdout } from 'ink';
import { useEffect, useState } from 'react';

export interface Package {
  name: string;
  files: number;
  compile(file: number, log: (line: string) => void): Promise<unknown>;
}

export function BuildBrowser({ packages }: { packages: Package[] }) {
  const { tracker, state, error } = useTask('Build', (build) => buildAll(build, packages));
  const { exit } = useApp();
  const hasKeyboard = useStdin().isRawModeSupported === true;
  const rows = useWindowRows();
  const quit = () => exit(error as Error | undefined);
  useInput((input) => input === 'q' && quit(), { isActive: hasKeyboard });
  useEffect(() => {
    if (!hasKeyboard && (state === 'succeeded' || state === 'failed')) quit();
  });

  return (
    // The last row stays free: before version 7, Ink clears the scrollback for a frame that reaches it.
    <Box flexDirection="column" height={hasKeyboard ? rows - 1 : undefined}>
      <Box gap={1} paddingX={1}>
        <Text bold>Build</Text>
        <ProgressBar tracker={tracker} showPercent />
      </Box>
      <Box flexDirection="column" flexGrow={1} borderStyle="round" borderDimColor paddingRight={1}>
        <TaskBrowser tracker={tracker} showRoot={false} />
      </Box>
      <Text dimColor wrap="truncate">
        {' ↑↓ move · Enter output · q quit'}
      </Text>
    </Box>
  );
}

/** Four packages at a time. One that fails does not stop the others. */
async function buildAll(build: Tracker, packages: Package[]) {
  const queue = packages.map((one) => ({ ...one, task: build.add(one.name, { total: one.files, unit: 'files' }) }));
  let failures = 0;
  const work = async () => {
    for (let next = queue.shift(); next && !build.signal.aborted; next = queue.shift()) {
      const { task, files, compile } = next;
      const output = task.output({ keep: true });
      const compileAll = async () => {
        for (let file = 1; file <= files && !task.signal.aborted; file++) {
          await compile(file, (line) => output.write(`${line}\n`));
          task.advance();
        }
      };
      await task.run(compileAll).catch(() => failures++);
    }
  };
  await Promise.all([work(), work(), work(), work()]);
  if (failures > 0) throw new Error(`${failures} of ${packages.length} packages failed`);
}

function useWindowRows(): number {
  const stdout = useStdout().stdout as NodeJS.WriteStream;
  const [rows, setRows] = useState(stdout.rows ?? 24);
  useEffect(() => {
    const onResize = () => setRows(stdout.rows);
    stdout.on('resize', onResize);
    return () => void stdout.off('resize', onResize);
  }, [stdout]);
  return rows;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const names = ['core', 'router', 'store', 'forms', 'charts', 'icons', 'auth', 'cli', 'docs', 'server'];
  const packages = ['@acme', '@shop', '@labs'].flatMap((scope) =>
    names.map((name, index) => ({
      name: `${scope}/${name}`,
      files: 20 + ((index * 37) % 50),
      async compile(file: number, log: (line: string) => void) {
        await sleep(60);
        log(`compiled src/${name}-${file}.ts`);
        if (scope !== '@acme' || name !== 'store' || file < 30) return;
        log("src/store-30.ts:12:7 - error TS2322: Type 'string' is not assignable to type 'number'.");
        throw new Error('1 type error');
      },
    })),
  );
  const app = render(<BuildBrowser packages={packages} />);
  await app.waitUntilExit().catch(() => (process.exitCode = 1));
}
