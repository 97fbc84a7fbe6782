// A coding agent's screen, with tool calls in rows of its own design: npx tsx examples/ink-agent.tsx
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { type RowInfo, Spinner, type TaskItem, TaskList } from 'gaugeline/ink';
import { Box, render, Static, Text, useInput } from 'ink';
import { useState } from 'react';

export interface ToolCall {
  tool: string;
  target: string;
  /** Resolves with a line about its result. */
  run(report: (value: number, total: number) => void): Promise<string>;
}

interface Turn {
  prompt: string;
  calls: TaskItem[];
}

export function Agent({ plan }: { plan(prompt: string): ToolCall[] }) {
  const [past, setPast] = useState<Turn[]>([]);
  const [turn, setTurn] = useState<Turn>();
  const [draft, setDraft] = useState('');

  const answer = async (prompt: string) => {
    const planned = plan(prompt);
    let calls: TaskItem[] = planned.map(({ tool, target }) => ({ name: `${tool} ${target}` }));
    for (const [index, { run }] of planned.entries()) {
      const change = (changes: Partial<TaskItem>) => {
        calls = calls.map((call, at) => (at === index ? { ...call, ...changes } : call));
        setTurn({ prompt, calls });
      };
      change({ state: 'running' });
      await run((value, total) => change({ value, total })).then(
        (message) => change({ state: 'succeeded', message }),
        (error) => change({ state: 'failed', message: error.message }),
      );
    }
    setPast((turns) => [...turns, { prompt, calls }]);
    setTurn(undefined);
  };
  useInput((input, key) => {
    if (key.backspace || key.delete) setDraft((text) => text.slice(0, -1));
    else if (!key.return) setDraft((text) => text + (key.ctrl ? '' : input));
    else if (draft && !turn) {
      setDraft('');
      void answer(draft);
    }
  });

  const done = turn?.calls.filter(({ message }) => message).length;
  return (
    <>
      <Static items={past} style={{ width: '100%' }}>
        {(ended, index) => <TurnView key={index} {...ended} />}
      </Static>
      {turn && <TurnView {...turn} />}
      {turn ? <Spinner label={`Working, ${done} of ${turn.calls.length} calls done`} /> : <Text dimColor>Ready</Text>}
      <Box borderStyle="round" borderDimColor paddingX={1}>
        <Text wrap="truncate-start">
          {`> ${draft}`}
          <Text inverse> </Text>
        </Text>
      </Box>
    </>
  );
}

function TurnView({ prompt, calls }: Turn) {
  return (
    <Box flexDirection="column" marginBottom={1}>
      <Text bold>{`> ${prompt}`}</Text>
      <TaskList tasks={calls} renderRow={toolRow} />
    </Box>
  );
}

/** A call on one line, and its result in full beneath it. */
function toolRow({ task, cells }: RowInfo) {
  return (
    <>
      <Text wrap="truncate">{`${cells.glyph} ${cells.name}  ${cells.bar} ${cells.percent}`.trimEnd()}</Text>
      {task.message && (
        <Box paddingLeft={2}>
          <Text color={task.state === 'failed' ? 'red' : undefined} dimColor={task.state !== 'failed'}>
            {task.message}
          </Text>
        </Box>
      )}
    </>
  );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const test: ToolCall['run'] = async (report) => {
    for (let done = 0; done < 40; done++) await sleep(80, report(done, 40));
    throw new Error('1 of 40 tests failed: login.test.ts expected the status 200, but the server answered 401');
  };
  const plan = (): ToolCall[] => [
    { tool: 'Search', target: '"createSession"', run: () => sleep(700, '3 matches in 2 files') },
    { tool: 'Read', target: 'src/auth/session.ts', run: () => sleep(400, '120 lines') },
    { tool: 'Shell', target: 'npm test', run: test },
    { tool: 'Edit', target: 'src/auth/session.ts', run: () => sleep(900, '2 lines added, 1 removed') },
  ];
  render(<Agent plan={plan} />);
}
