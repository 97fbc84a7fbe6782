// The receiving end of each kind of channel.
import type { ChildProcess } from 'node:child_process';
import { errorMonitor } from 'node:events';
import { basename } from 'node:path';
import { finished, type Readable } from 'node:stream';
import type { MessagePort, Worker } from 'node:worker_threads';
import { reasonOf } from '../text/errors.ts';
import { exitReason } from '../tracker/follow.ts';
import { hasMethods, invalidChannel, isChild } from './channel.ts';
import { LineReader } from './lines.ts';

/** Why nothing more will come. */
export interface Closing {
  reason: string;
  /** The name of a worker or child that died, as against one that came to its end. */
  failedSender?: string;
  /** A stream failed. It is `unheard` if only we listen for that. */
  streamError?: 'heard' | 'unheard';
}

/** None of these is called before the constructor has returned. */
export interface ChannelListener {
  onMessage(message: unknown): void;
  /** `undefined` is a line that was too long. */
  onLine(line: string | undefined, number: number, isStderr: boolean): void;
  onClose(closing: Closing): void;
}

interface Emitter<Value> {
  on(event: string | symbol, listener: (value: Value) => void): unknown;
  removeListener(event: string | symbol, listener: (value: Value) => void): unknown;
}

/** How long a child that has closed its channel is given to exit, which makes a better reason. */
const EXIT_WAIT_MS = 1000;
/** How long its standard error is read after that. A daemon that it started may hold the pipe for ever. */
const STDERR_WAIT_MS = 250;
const CLOSED: Closing = { reason: 'the sender closed the channel before finishing' };

/** Those that a receiver has taken, so that the next one on the same child does too. */
const takenStderr = new WeakSet<Readable>();

/** Ports that no longer keep the thread alive. A worker may have written to one just as it exited. */
const restingPorts = new Set<MessagePort>();

/** Gives the event loop one more turn, in which those ports are read. */
function readRestingPorts(): void {
  for (const port of restingPorts) setResting(port, false);
  setImmediate(() => {});
}

function setResting(port: MessagePort, isResting: boolean): void {
  if (isResting) restingPorts.add(port);
  else restingPorts.delete(port);
  process.removeListener('beforeExit', readRestingPorts);
  if (restingPorts.size > 0) process.on('beforeExit', readRestingPorts);
}

export class ChannelReader {
  readonly #listener: ChannelListener;
  readonly #cleanups: (() => void)[] = [];
  #stream: Readable | undefined;
  #isClosed = false;
  /** A port that keeps the thread alive only because we listen on it. */
  #heldPort: MessagePort | undefined;

  constructor(channel: unknown, listener: ChannelListener) {
    this.#listener = listener;
    if (isChild(channel)) this.#openChild(channel);
    else if (hasMethods<Worker>(channel, 'postMessage', 'terminate', 'on')) this.#openWorker(channel);
    else if (hasMethods<MessagePort>(channel, 'postMessage', 'on')) this.#openPort(channel);
    else if (hasMethods<ChildProcess>(channel, 'send', 'on')) this.#openIpc(channel, () => listener.onClose(CLOSED));
    else if (hasMethods<Readable>(channel, 'read', 'on')) {
      this.#stream = channel;
      this.#readLines(channel, listener.onLine, (error) => {
        const isCutOff = !error || error.code === 'ERR_STREAM_PREMATURE_CLOSE';
        const streamError = channel.listenerCount('error') === 1 ? 'unheard' : 'heard';
        listener.onClose(
          isCutOff ? { reason: 'the input ended before this finished' } : { reason: reasonOf(error), streamError },
        );
      });
    } else throw invalidChannel(channel, 'readable');
  }

  /** Whether the app reads the stream too. */
  get isShared(): boolean {
    const stream = this.#stream;
    return stream !== undefined && stream.listenerCount('data') + stream.listenerCount('readable') > 1;
  }

  /** A port never closes by itself, so it may keep the thread alive only while there is work to wait for. */
  keepAlive(isWaiting: boolean): void {
    const port = this.#heldPort;
    if (!port) return;
    const isResting = !isWaiting && port.listenerCount('message') === 1;
    if (isResting) port.unref();
    else port.ref();
    setResting(port, isResting);
  }

  close(): void {
    this.#isClosed = true;
    const stream = this.#stream;
    // With no listener, a flowing stream throws its data away.
    if (stream && !this.isShared) stream.pause();
    if (this.#heldPort) setResting(this.#heldPort, false);
    this.#heldPort = undefined;
    for (const cleanup of this.#cleanups.splice(0)) cleanup();
  }

  #openWorker(worker: Worker): void {
    const { onMessage, onClose } = this.#listener;
    let crash: Closing | undefined;
    this.#on(worker, 'message', onMessage);
    this.#on(worker, errorMonitor, (error) => {
      crash = { reason: reasonOf(error), failedSender: 'worker' };
      // Its last messages may be still to come; but an error that the app does not handle ends the process now.
      if (worker.listenerCount('error') === 0) onClose(crash);
    });
    this.#on(worker, 'exit', (code: number) =>
      onClose(crash ?? { reason: exitReason(code), failedSender: code ? 'worker' : undefined }),
    );
    if (worker.threadId === -1) this.#after(0, () => onClose(CLOSED));
  }

  #openPort(port: MessagePort & { hasRef?(): boolean }): void {
    if (!port.hasRef?.()) this.#heldPort = port;
    this.#on(port, 'message', this.#listener.onMessage);
    this.#on(port, 'close', () => this.#listener.onClose(CLOSED));
  }

  #openChild(child: ChildProcess): void {
    const { onClose, onLine } = this.#listener;
    const { stdout, stderr } = child;
    const hasIpc = typeof child.send === 'function';
    if (!hasIpc && !stdout) throw invalidChannel(child, 'readable');
    const name = basename(child.spawnfile);
    if (child.pid === undefined) {
      this.#on(child, 'error', (error) => onClose({ reason: reasonOf(error), failedSender: name }));
      this.#after(0, () => onClose({ reason: 'could not be started', failedSender: name }));
      return;
    }

    const closeWithStatus = (): void => {
      const { exitCode, signalCode } = child;
      onClose({ reason: exitReason(exitCode, signalCode), failedSender: exitCode === 0 ? undefined : name });
    };
    const onExit = (): void => {
      if (!stderr?.readable || !takenStderr.has(stderr)) closeWithStatus();
      else {
        this.#on(stderr, 'close', closeWithStatus);
        this.#after(STDERR_WAIT_MS, closeWithStatus);
      }
    };
    const hasExited = (): boolean => child.exitCode !== null || child.signalCode !== null;
    // It may exit before its last messages are read, so the end of its channels comes first.
    let open = Number(hasIpc) + Number(Boolean(stdout));
    const onDrained = (): void => {
      if (--open > 0) return;
      if (hasExited()) onExit();
      else {
        this.#on(child, 'exit', onExit);
        this.#after(EXIT_WAIT_MS, () => hasExited() || onClose(CLOSED));
      }
    };
    if (hasIpc) this.#openIpc(child, onDrained);
    if (stdout) {
      this.#stream = stdout;
      // Beside IPC, what the app reads may be data of any kind, and a long line of that is no fault.
      const onOutput: typeof onLine = (line, ...place) => {
        if (line !== undefined || !hasIpc || !this.isShared) onLine(line, ...place);
      };
      this.#readLines(stdout, onOutput, onDrained);
    }
    // The app has until the end of this turn to read it itself.
    if (stderr) queueMicrotask(() => this.#takeStderr(stderr));
  }

  /** A child stops for good once a pipe that nobody reads is full. */
  #takeStderr(stderr: Readable): void {
    const isUnread = stderr.readableFlowing === null || (takenStderr.has(stderr) && stderr.isPaused());
    if (this.#isClosed || !isUnread) return;
    takenStderr.add(stderr);
    this.#cleanups.push(() => stderr.listenerCount('data') === 1 && stderr.pause());
    this.#readLines(stderr, this.#listener.onLine, () => {});
  }

  #openIpc(peer: ChildProcess, onEnd: () => void): void {
    this.#on(peer, 'message', this.#listener.onMessage);
    if (peer.connected === false) this.#after(0, onEnd);
    else this.#on(peer, 'disconnect', onEnd);
  }

  #readLines(
    stream: Readable,
    onLine: ChannelListener['onLine'],
    onEnd: (error?: NodeJS.ErrnoException | null) => void,
  ): void {
    const { onMessage } = this.#listener;
    let count = 0;
    const lines = new LineReader((line) => onLine(line, ++count, stream !== this.#stream));
    this.#on(stream, 'data', (chunk) =>
      typeof chunk === 'string' || chunk instanceof Uint8Array ? lines.write(chunk) : onMessage(chunk),
    );
    stream.resume();
    this.#cleanups.push(
      finished(stream, { writable: false }, (error) => {
        lines.end();
        onEnd(error);
      }),
    );
  }

  #on<Value>(emitter: Emitter<NoInfer<Value>>, event: string | symbol, listener: (value: Value) => void): void {
    emitter.on(event, listener);
    this.#cleanups.push(() => emitter.removeListener(event, listener));
  }

  #after(delayMs: number, callback: () => void): void {
    const timer = setTimeout(callback, delayMs);
    this.#cleanups.push(() => clearTimeout(timer));
  }
}
