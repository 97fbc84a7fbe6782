import { PassThrough, Writable } from 'node:stream';
import { environmentOf, OWN_ENVIRONMENT } from '../terminal/capabilities.ts';
import type { InkScreen } from './ink-screen.ts';
import type { TerminalStream } from './terminal.ts';

type InkStreams = { stdin: PassThrough; stdout: TerminalStream; stderr: TerminalStream };

/** The standard streams of one app. Both outputs lead to the terminal, through `screen` if there is one. */
export function inkStreams(terminal: TerminalStream, screen: InkScreen | undefined): InkStreams {
  const { columns, rows, getColorDepth } = terminal;
  const traits = { isTTY: true as const, columns, rows, getColorDepth, [OWN_ENVIRONMENT]: environmentOf(terminal) };
  const streamInto = (onText = (text: string): void => void terminal.write(text)) => {
    const write = (chunk: Buffer, _encoding: string, done: () => void): void => {
      onText(chunk.toString());
      done();
    };
    return Object.assign(new Writable({ write }), traits);
  };
  const nothing = (): void => {};
  const stdin = Object.assign(new PassThrough(), { isTTY: true, setRawMode: nothing, ref: nothing, unref: nothing });
  return { stdin, stdout: streamInto(screen?.onStdout), stderr: streamInto(screen?.onStderr) };
}
