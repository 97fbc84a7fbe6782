// Repeats the last frame from a second thread, with its marks filled in, while the main thread is blocked.
import type { MessagePort } from 'node:worker_threads';
import { FRAME_MS } from '../tracker/frame-loop.ts';
import { FIRST_DIGIT, FIRST_SPINNER, type Marks, timeTexts } from './marks.ts';

// The threads share one number: that of the frame on offer, or one of these.
const WITHDRAWN = 0;
const PAINTING = -1;
/** A terminal that takes no output keeps the thread in its write. */
const PATIENCE_MS = 1000;

// Text, because a bundler would lose a file and rewrite a function. A worker's `process.stderr` needs the main thread.
const SOURCE = String.raw`
const { receiveMessageOnPort, workerData: { fd, port, turn, times } } = require('node:worker_threads');
const fs = require('node:fs');
const windowsConsole = process.platform === 'win32' && new (require('node:tty').WriteStream)(fd);

function fill({ painting, spinners, drawnAt }) {
  const passedMs = Math.max(0, performance.timeOrigin + performance.now() - drawnAt);
  return painting.replace(/[\ufdd0-\ufddf]{1,7}/g, (mark) => {
    const [isRightAligned, ...digits] = [...mark].map((digit) => digit.charCodeAt(0) - ${FIRST_DIGIT});
    const seconds = Math.floor(digits.reduce((sum, digit) => sum * 16 + digit, 0) / 10 + passedMs / 1000);
    const time = (digits.length === 6 && times[Math.min(seconds, 3540 + Math.floor(seconds / 60))]) || '';
    return isRightAligned ? time.padStart(mark.length) : time.padEnd(mark.length);
  }).replace(/[\ufde0-\ufdee]\ufdef*/g, (mark) => {
    const spinner = spinners[mark.charCodeAt(0) - ${FIRST_SPINNER}];
    if (spinner?.width !== mark.length) return ' '.repeat(mark.length);
    return spinner.frames[Math.floor((spinner.elapsedMs + passedMs) / spinner.interval) % spinner.frames.length];
  });
}

function isInBackground() {
  if (process.versions.deno || !fs.existsSync('/proc/self/stat')) return false;
  const [, , own, , , foreground] = fs.readFileSync('/proc/self/stat', 'utf8').split(') ').pop().split(' ');
  return foreground !== '-1' && foreground !== own;
}

for (let frame, painted; ; ) {
  Atomics.wait(turn, 0, ${WITHDRAWN});
  const offer = Atomics.load(turn, 0);
  // The main thread gets time to draw the next frame itself.
  Atomics.wait(turn, 1, 0, ${FRAME_MS} * (offer === painted ? 1 : 1.5));
  for (let next; (next = receiveMessageOnPort(port)); ) frame = next.message;
  if (offer === ${WITHDRAWN} || isInBackground()) continue;
  const text = fill(frame);
  if (Atomics.compareExchange(turn, 0, offer, ${PAINTING}) !== offer) continue;
  try {
    if (windowsConsole) windowsConsole.write(text);
    else fs.writeFileSync(fd, text);
  } finally {
    Atomics.compareExchange(turn, 0, ${PAINTING}, (painted = offer));
    Atomics.notify(turn, 0);
  }
}`;

/** It sleeps between offers, and never keeps the process alive. */
export class PaintingThread {
  /** The second number never changes, and is there to sleep on. */
  readonly #turn = new Int32Array(new SharedArrayBuffer(8));
  readonly #port: MessagePort;
  #offers = 0;
  #sent: { painting: string; marks: Marks } | undefined;

  /** Throws where threads are forbidden. */
  constructor(fd: number) {
    const { MessageChannel, Worker } = process.getBuiltinModule('node:worker_threads');
    // Deno cannot read `parentPort` without an event loop.
    const { port1, port2: port } = new MessageChannel();
    const workerData = { fd, port, turn: this.#turn, times: timeTexts() };
    // It gets none of the program's preloads, and no pipe to the program's streams.
    const apart = { execArgv: [], env: {}, stdout: true, stderr: true };
    const worker = new Worker(`try {${SOURCE}} catch {}`, { ...apart, eval: true, workerData, transferList: [port] });
    worker.on('error', () => {}).unref();
    this.#port = port1;
  }

  /** Lets it paint this until `withdraw`. */
  offer(painting: string, marks: Marks): void {
    if (painting !== this.#sent?.painting || marks !== this.#sent.marks) {
      this.#port.postMessage({ painting, ...marks });
    }
    this.#sent = { painting, marks };
    this.#offers = (this.#offers % 2 ** 30) + 1;
    Atomics.store(this.#turn, 0, this.#offers);
    Atomics.notify(this.#turn, 0);
  }

  /** Once this returns, the terminal is the main thread's alone. */
  withdraw(): void {
    if (Atomics.compareExchange(this.#turn, 0, this.#offers, WITHDRAWN) !== PAINTING) return;
    if (Atomics.wait(this.#turn, 0, PAINTING, PATIENCE_MS) === 'timed-out') Atomics.store(this.#turn, 0, WITHDRAWN);
    this.withdraw();
  }
}
