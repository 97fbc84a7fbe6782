// The signals that have come and wait for the event loop. Node has no way to ask for them, and drops them with their
// last listener. libuv keeps them in a pipe, as messages of a pointer and a signal number, and Linux can tell which pipe.
import { attempt } from './attempt.ts';
import { fs } from './fs.ts';

export interface SignalQueue {
  /** Takes out the first waiting signal that is one of `wanted`, so that Node does not deliver it. */
  take(wanted: readonly NodeJS.Signals[]): NodeJS.Signals | undefined;
}

const WORDS_PER_MESSAGE = /64|s390x/.test(process.arch) ? 4 : 2;
const SIGNAL_WORD = WORDS_PER_MESSAGE / 2;
const PIPE_BYTES = 65_536;
/** libuv counts a message with this number, as it must before it closes the handle, and calls nobody. */
const VOID = -1;
/** Ignored by default, and by debuggers. */
const PROBE = 'SIGURG';
/** The pipe is made at startup, so it is among the first descriptors. */
const MOST_DESCRIPTORS = 64;

let search: { found: SignalQueue | undefined } | undefined;

/** The queue of this process, if a signal sent as a probe turns up in it. */
export function signalQueue(): SignalQueue | undefined {
  search ??= { found: process.platform === 'linux' ? attempt(findQueue) : undefined };
  return search.found;
}

function findQueue(): SignalQueue | undefined {
  const queues = queuesOfEventLoops();
  const ignore = (): void => {};
  process.on(PROBE, ignore);
  try {
    process.kill(process.pid, PROBE);
    return queues.findLast((queue) => queue.take([PROBE]));
  } finally {
    process.removeListener(PROBE, ignore);
  }
}

/** Each event loop opens both ends of a non-blocking pipe and then an eventfd. No other pipe is read. */
function queuesOfEventLoops(): SignalQueue[] {
  const open = fs
    .readdirSync('/proc/self/fd')
    .map(Number)
    .filter((fd) => fd < MOST_DESCRIPTORS)
    .sort((a, b) => a - b)
    .map((fd) => ({ fd, target: attempt(() => fs.readlinkSync(`/proc/self/fd/${fd}`)) ?? '' }))
    .filter(({ target }) => /^pipe:|\[eventfd\]/.test(target));
  const words = new Int32Array(PIPE_BYTES / Int32Array.BYTES_PER_ELEMENT);
  return open.flatMap((reader, index) => {
    const [writer, next] = open.slice(index + 1);
    const isPipe = reader.target.startsWith('pipe:') && writer?.target === reader.target;
    const isOfLoop = isPipe && next?.target.includes('eventfd') && isNonBlocking(reader.fd);
    return isOfLoop ? [queueOf(reader.fd, writer.fd, words)] : [];
  });
}

function isNonBlocking(fd: number): boolean {
  const [, flags = '0'] = /^flags:\s*(\d+)/m.exec(fs.readFileSync(`/proc/self/fdinfo/${fd}`, 'latin1')) ?? [];
  return (Number.parseInt(flags, 8) & fs.constants.O_NONBLOCK) !== 0;
}

function queueOf(reader: number, writer: number, words: Int32Array): SignalQueue {
  const numbers = process.getBuiltinModule('node:os').constants.signals;
  return {
    take(wanted) {
      const bytes = attempt(() => fs.readSync(reader, words, 0, PIPE_BYTES, null));
      if (!bytes) return undefined;
      let taken: NodeJS.Signals | undefined;
      for (let at = SIGNAL_WORD; !taken && at * words.BYTES_PER_ELEMENT < bytes; at += WORDS_PER_MESSAGE) {
        taken = wanted.find((signal) => numbers[signal] === words[at]);
        if (taken) words[at] = VOID;
      }
      // A pipe cannot be peeked at, so every message goes back.
      attempt(() => fs.writeSync(writer, words, 0, bytes));
      return taken;
    },
  };
}
