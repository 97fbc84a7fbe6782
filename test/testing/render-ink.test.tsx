import { Spinner } from 'gaugeline/ink';
import { createTerminal, renderInk } from 'gaugeline/testing';
import { Box, Static, Text, useApp, useInput, useStderr, useStdout } from 'ink';
import { useEffect, useState } from 'react';
import { expect, test } from 'vitest';

test('advance moves spinners, and the last frame stays', async () => {
  const app = await renderInk(<Spinner label="Working" />);
  expect(app.screen({ styled: true })).toBe('<cyan>⠋</> Working');
  await app.advance(160);
  await app.unmount();
  await app.advance(160);
  expect(app.screen()).toBe('⠹ Working');
  expect([app.clock.now(), app.clock.timers, app.terminal.cursor.visible]).toEqual([320, 0, true]);
});

test('waits for chains of effects, and takes keys', async () => {
  const Counter = () => {
    const [count, setCount] = useState(0);
    useEffect(() => void (count < 5 && setCount(count + 1)), [count]);
    useInput((input) => setCount(count + Number(input)));
    return <Text>{count}</Text>;
  };
  const app = await renderInk(<Counter />);
  expect(app.screen()).toBe('5');
  await app.type('3');
  expect(app.screen()).toBe('8');
  await app.unmount();
});

test('what is printed for good stays above the frame, in order, and scrolls', async () => {
  const App = ({ items }) => {
    const [out, error] = [useStdout(), useStderr()];
    useEffect(() => {
      out.write(`out ${items.length}\n`);
      out.write('\n');
      error.write(`error ${items.length}\n`);
    }, [items]);
    return (
      <>
        <Static items={items}>{(item) => <Text key={item}>{item}</Text>}</Static>
        <Text>frame {items.length}</Text>
      </>
    );
  };
  const terminal = createTerminal({ rows: 4 });
  const app = await renderInk(<App items={[]} />, { terminal });
  await app.rerender(<App items={['item']} />);
  await app.unmount();
  expect(terminal.text()).toBe('out 0\n\nerror 0\nitem\nout 1\n\nerror 1\nframe 1');
  expect(app.screen()).toBe('\nerror 1\nframe 1');
});

test('a resize lays the app out again, and a tall frame leaves no copies', async () => {
  const view = (text) => (
    <Box borderStyle="classic">
      <Text>{text}</Text>
    </Box>
  );
  const app = await renderInk(view('a\nb\nc'), { columns: 12, rows: 3 });
  await app.rerender(view('d'));
  await app.resize(5, 10);
  expect(app.terminal.text()).toBe('+---+\n|d  |\n+---+');
  await app.unmount();
});

test('an app may exit by itself', async () => {
  const App = () => {
    useEffect(useApp().exit, []);
    return <Text>bye</Text>;
  };
  const app = await renderInk(<App />);
  await app.rerender(<Text>too late</Text>);
  expect(app.screen()).toBe('bye');
  expect(app.terminal.cursor.row).toBe(1);
});

test('rejects with what a component throws', async () => {
  const Broken = () => {
    throw new Error('broken');
  };
  const app = await renderInk(<Text>fine</Text>);
  await expect(app.rerender(<Broken />)).rejects.toThrow('broken');
});
