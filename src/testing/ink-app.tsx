// The part of `renderInk` that needs Ink and React.
import { PassThrough } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { type RenderOptions, render } from 'ink';
import { Component, type ReactElement, type ReactNode, useInsertionEffect } from 'react';
import type { App } from '../../components/app/app.ts';
import { PaintHook } from '../../components/app/paint-hook.tsx';
import { useSetup } from '../../components/app/use-setup.ts';
import { IS_INK_6 } from '../../components/ink-internals/elements.ts';
import { ThemeProvider } from '../../components/theme-provider.tsx';
import type { TestClock } from './clock.ts';
import { InkScreen } from './ink-screen.ts';
import type { InkElement, InkTestApp } from './render-ink.ts';
import type { TestTerminal } from './terminal.ts';

/** React has settled after this many turns of the event loop without a paint. */
const QUIET_TURNS = 3;
/** An app that renders for ever is not waited for. */
const MOST_TURNS = 100;

export async function mountInk(
  element: InkElement,
  terminal: TestTerminal,
  clock: TestClock,
  isScreenReader: boolean,
): Promise<InkTestApp> {
  const screen = new InkScreen(terminal, IS_INK_6);
  const nothing = (): void => {};
  const stdin = Object.assign(new PassThrough(), { isTTY: true, setRawMode: nothing, ref: nothing, unref: nothing });
  const errors: unknown[] = [];
  let mounted: App | undefined;
  let paints = 0;

  function Observer(): ReactElement {
    const { app } = useSetup();
    useInsertionEffect(() => {
      mounted = app;
      return () => {
        mounted = undefined;
        screen.close();
      };
    }, [app]);
    return <PaintHook app={app} onPaint={onPaint} />;
  }
  const onPaint = (): void => {
    paints++;
    mounted?.printer.flush();
    // For a screen reader, lines are printed through <Static> too, so all may count as frame and still be in order.
    screen.expectFrame(isScreenReader ? Infinity : (mounted?.tree.height ?? Infinity));
  };
  const wrap = (child: InkElement): ReactElement => (
    <ThemeProvider clock={clock}>
      <Observer />
      <Boundary errors={errors}>{child as ReactElement}</Boundary>
    </ThemeProvider>
  );

  const ink = render(wrap(element), {
    stdout: screen.stdout,
    stderr: screen.stderr,
    stdin,
    debug: true,
    interactive: true,
    patchConsole: false,
    isScreenReaderEnabled: isScreenReader,
  } as unknown as RenderOptions);

  const catchUp = (): void => mounted?.catchUp();
  const settle = async (change?: () => void): Promise<void> => {
    change?.();
    catchUp();
    for (let turn = 0, quiet = 0; quiet < QUIET_TURNS && turn < MOST_TURNS; turn++) {
      const before = paints;
      await setImmediate();
      quiet = paints === before ? quiet + 1 : 0;
    }
    catchUp();
    screen.release();
    if (errors.length === 0) return;
    ink.unmount();
    throw errors.splice(0)[0];
  };

  await settle();
  return {
    terminal,
    clock,
    screen(options) {
      catchUp();
      return terminal.screen(options);
    },
    advance: (milliseconds = 0) => settle(() => clock.advance(milliseconds)),
    rerender: (next) => settle(() => mounted && ink.rerender(wrap(next))),
    resize: (columns, rows) =>
      settle(() => {
        terminal.resize(columns, rows);
        // In CI, Ink 6.8 does not listen for it.
        mounted?.tree.layOut();
        mounted?.tree.paint();
      }),
    type: (keys) => settle(() => stdin.write(keys)),
    unmount: () => settle(() => ink.unmount()),
  };
}

/** Keeps what a component throws for the test, where Ink would draw it. */
class Boundary extends Component<{ errors: unknown[]; children: ReactNode }, { hasFailed: boolean }> {
  override state = { hasFailed: false };

  static getDerivedStateFromError(): { hasFailed: boolean } {
    return { hasFailed: true };
  }

  override componentDidCatch(error: unknown): void {
    this.props.errors.push(error);
  }

  override render(): ReactNode {
    return this.state.hasFailed ? null : this.props.children;
  }
}
