// The receiving end of each kind of channel.
import type { ChildProcess } from 'node:child_process';
import { errorMonitor } from 'node:events';
import { finished, type Readable } from 'node:stream';
import type { MessagePort, Worker } from 'node:worker_threads';
import { reasonOf } from '../text/errors.ts';
import { hasMethods, invalidChannel, isChild } from './channel.ts';
import { exitReason } from './death.ts';
import { LineReader } from './lines.ts';

/** None of these is called before the constructor has returned. */
export interface InletListener {
  onMessage(message: unknown): void;
  /** `undefined` is a line that was too long. */
  onLine(line: string | undefined): void;
  /** Nothing more will come. `isUnheard` marks an error that only we listen for. */
  onClose(reason: string, isUnheard?: boolean): void;
}

interface Emitter<Value> {
  on(event: string | symbol, listener: (value: Value) => void): unknown;
  removeListener(event: string | symbol, listener: (value: Value) => void): unknown;
}

/** How long a child that has closed its channel is given to exit, which makes a better reason. */
const EXIT_WAIT_MS = 1000;
const CLOSED = 'the sender closed the channel before finishing';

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

export class Inlet {
  readonly #listener: InletListener;
  readonly #cleanups: (() => void)[] = [];
  #stream: Readable | undefined;
  /** A port that keeps the thread alive only because we listen on it. */
  #heldPort: MessagePort | undefined;

  constructor(channel: unknown, listener: InletListener) {
    this.#listener = listener;
    if (isChild(channel)) this.#openChild(channel);
    else if (hasMethods<Worker>(channel, 'postMessage', 'terminate', 'on')) this.#openWorker(channel);
    else if (hasMethods<MessagePort>(channel, 'postMessage', 'on')) this.#openPort(channel);
    else if (hasMethods<ChildProcess>(channel, 'send', 'on')) this.#openIpc(channel, () => listener.onClose(CLOSED));
    else if (hasMethods<Readable>(channel, 'read', 'on')) {
      this.#openStream(channel, (error) => {
        const isCutOff = !error || error.code === 'ERR_STREAM_PREMATURE_CLOSE';
        if (isCutOff) listener.onClose('the input ended before this finished');
        else listener.onClose(reasonOf(error), channel.listenerCount('error') === 1);
      });
    } else throw invalidChannel(channel, 'readable');
  }

  /** Whether the app reads the stream too. */
  get isShared(): boolean {
    return this.#stream !== undefined && this.#stream.listenerCount('data') > 1;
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
    const stream = this.#stream;
    // With no listener, a flowing stream throws its data away.
    if (stream && !this.isShared) stream.pause();
    if (this.#heldPort) setResting(this.#heldPort, false);
    this.#heldPort = undefined;
    for (const cleanup of this.#cleanups.splice(0)) cleanup();
  }

  #openWorker(worker: Worker): void {
    const { onMessage, onClose } = this.#listener;
    let failure: string | undefined;
    this.#on(worker, 'message', onMessage);
    this.#on(worker, errorMonitor, (error) => {
      failure = reasonOf(error);
      // Its last messages may be still to come; but an error that the app does not handle ends the process now.
      if (worker.listenerCount('error') === 0) onClose(failure);
    });
    this.#on(worker, 'exit', (code: number) => onClose(failure ?? exitReason(code)));
    if (worker.threadId === -1) this.#after(0, () => onClose(CLOSED));
  }

  #openPort(port: MessagePort & { hasRef?(): boolean }): void {
    if (!port.hasRef?.()) this.#heldPort = port;
    this.#on(port, 'message', this.#listener.onMessage);
    this.#on(port, 'close', () => this.#listener.onClose(CLOSED));
  }

  #openChild(child: ChildProcess): void {
    const { onClose } = this.#listener;
    const closeWithStatus = (): void => onClose(exitReason(child.exitCode, child.signalCode));
    // It may exit before its last messages are read, so the end of the channel comes first.
    const onDrained = (): void => {
      if (child.exitCode !== null || child.signalCode !== null) closeWithStatus();
      else {
        this.#on(child, 'exit', closeWithStatus);
        this.#after(EXIT_WAIT_MS, () => onClose(CLOSED));
      }
    };
    if (typeof child.send === 'function') this.#openIpc(child, onDrained);
    else if (child.stdout) this.#openStream(child.stdout, onDrained);
    else throw invalidChannel(child, 'readable');
    this.#on(child, errorMonitor, (error) => child.pid === undefined && onClose(reasonOf(error)));
  }

  #openIpc(peer: ChildProcess, onEnd: () => void): void {
    this.#on(peer, 'message', this.#listener.onMessage);
    if (peer.connected === false) this.#after(0, onEnd);
    else this.#on(peer, 'disconnect', onEnd);
  }

  #openStream(stream: Readable, onEnd: (error?: NodeJS.ErrnoException | null) => void): void {
    const { onLine, onMessage } = this.#listener;
    const lines = new LineReader(onLine);
    this.#stream = stream;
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
