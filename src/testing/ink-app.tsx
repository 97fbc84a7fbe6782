// The part of `renderInk` that needs Ink and React.
import * as inkModule from 'ink';
import { Component, type ReactElement, type ReactNode, useInsertionEffect } from 'react';
import type { App } from '../../components/app/app.ts';
import { PaintHook } from '../../components/app/paint-hook.tsx';
import { checkPeers, commitNow } from '../../components/app/peers.ts';
import { useSetup } from '../../components/app/use-setup.ts';
import { IS_INK_6 } from '../../components/ink-internals/elements.ts';
import { ThemeProvider } from '../../components/theme-provider.tsx';
import type { TestClock } from './clock.ts';
import { InkScreen } from './ink-screen.ts';
import { inkStreams } from './ink-streams.ts';
import { sendUnfinished, sequenceOf, UNFINISHED_SEQUENCE } from './keys.ts';
import { nextTurn, sleep } from './real-timers.ts';
import type { InkElement, InkTestApp, RenderInkOptions } from './render-ink.ts';
import { checkSize, type TestTerminal } from './terminal.ts';

/** React has settled after this many turns of the event loop without a paint. */
const QUIET_TURNS = 3;
/** An app that renders for ever is not waited for. */
const MOST_TURNS = 100;
/** The test clock brings no frames during a wait, so changes are shown this often. */
const CATCH_UP_MS = 10;
/** Ink 5 hands on Escape at once. */
const HOLDS_ESCAPE = 'useCursor' in inkModule;

export async function mountInk(
  element: InkElement,
  terminal: TestTerminal,
  clock: TestClock,
  { screenReader = false, alternateScreen = false, exitOnCtrlC = true }: RenderInkOptions,
): Promise<InkTestApp> {
  checkPeers();
  const screen = IS_INK_6 ? new InkScreen(terminal.stream) : undefined;
  const { stdin, stdout, stderr } = inkStreams(terminal.stream, screen);
  const errors: unknown[] = [];
  let mounted: App | undefined;
  let paints = 0;

  function Observer(): ReactElement {
    const { app } = useSetup();
    useInsertionEffect(() => {
      mounted = app;
      terminal.stream.on('resize', onResize);
      if (screen) stdout.write(`${alternateScreen ? '\x1b[?1049h' : ''}\x1b[?25l`);
      return () => {
        mounted = undefined;
        terminal.stream.off('resize', onResize);
        screen?.close();
        // As later versions do it: after the other components have left.
        if (screen) void Promise.resolve().then(() => stdout.write(`${alternateScreen ? '\x1b[?1049l' : ''}\x1b[?25h`));
      };
    }, [app]);
    return <PaintHook app={app} onPaint={onPaint} />;
  }
  const onPaint = (): void => {
    paints++;
    mounted?.printer.flush();
    // For a screen reader, lines are printed through <Static> too, so all may count as frame and still be in order.
    screen?.expectFrame(screenReader ? Infinity : (mounted?.tree.height ?? Infinity));
  };
  const onResize = (columns = terminal.stream.columns, rows = terminal.stream.rows): void => {
    if (columns === stdout.columns && rows === stdout.rows) return;
    for (const stream of [stderr, stdout]) Object.assign(stream, { columns, rows }).emit('resize');
    // In CI, Ink does not listen for it before version 7.
    if (screen) mounted?.tree.paint();
  };
  const wrap = (child: InkElement | null): ReactElement => (
    <ThemeProvider clock={clock}>
      <Observer />
      <Boundary errors={errors}>{child as ReactElement}</Boundary>
    </ThemeProvider>
  );

  const drawing = { debug: IS_INK_6, interactive: true, maxFps: 0, patchConsole: false };
  const settings = { alternateScreen, exitOnCtrlC, isScreenReaderEnabled: screenReader };
  const ink = inkModule.render(null, { stdin, stdout, stderr, ...drawing, ...settings } as never);
  // Before version 7, Ink forgets an exit that nobody was waiting for. Its listener would pile up over many tests.
  const listeners = process.listenerCount('beforeExit');
  const exit: Promise<unknown> = ink.waitUntilExit();
  for (const listener of process.listeners('beforeExit').slice(listeners)) process.off('beforeExit', listener);
  exit.catch(() => {});

  const catchUp = (): void => mounted?.catchUp();
  const settle = async (change?: () => void): Promise<void> => {
    change?.();
    catchUp();
    for (let turn = 0, quiet = 0; quiet < QUIET_TURNS && turn < MOST_TURNS; turn++) {
      const before = paints;
      await nextTurn();
      quiet = paints === before ? quiet + 1 : 0;
    }
    catchUp();
    screen?.release();
    if (errors.length === 0) return;
    ink.unmount();
    throw errors.splice(0)[0];
  };
  const settleUntil = async <Result,>(goal: Promise<Result>): Promise<Result> => {
    const outcome = Promise.allSettled([goal]);
    do await settle();
    while (!(await Promise.race([outcome, sleep(CATCH_UP_MS, false, { ref: false })])));
    await settle();
    return goal;
  };
  const type = async (keys: string): Promise<void> => {
    const [whole, unfinished] = HOLDS_ESCAPE ? keys.split(UNFINISHED_SEQUENCE) : [keys];
    await settle(() => stdin.write(whole));
    if (unfinished) await settleUntil(sendUnfinished(stdin, unfinished));
  };

  await settle(() => ink.rerender(wrap(element)));
  return {
    terminal,
    clock,
    screen(options) {
      catchUp();
      commitNow();
      return terminal.screen(options);
    },
    advance: (milliseconds = 0) => settle(() => clock.advance(milliseconds)),
    rerender: (next) => settle(() => mounted && ink.rerender(wrap(next))),
    async resize(columns, rows = terminal.stream.rows) {
      checkSize(columns, rows);
      // The app shrinks first. Otherwise the terminal would wrap the old frame, and Ink leave parts of it behind.
      if (columns < stdout.columns) await settle(() => onResize(columns));
      await settle(() => terminal.resize(columns, rows));
    },
    type,
    press: async (key) => type(sequenceOf(key)),
    async waitFor(wanted, options) {
      catchUp();
      return settleUntil(terminal.waitFor(wanted, options));
    },
    waitUntilExit: () => settleUntil(exit),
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
