// What the guide's programs find around them: a web server, a build tool and a disk, all on fake time.
import { EventEmitter } from 'node:events';
import { PassThrough, Writable } from 'node:stream';

export const sleep = (ms: number) => new Promise<void>((resolve) => setTimeout(resolve, ms));

const CHUNK = new Uint8Array(100_000);
/** Sizes in chunks. Any other address is a small page. */
const FILES: Record<string, number> = {
  'video.mp4': 480,
  'intro.mp4': 42,
  'setup.mp4': 186,
  'basics.mp4': 244,
  'testing.mp4': 151,
  'outro.mp4': 38,
};

/** A `fetch` whose server sends 5 MB a second to each request, and is too busy for the first two at `/deploy`. */
export function createFetch() {
  let refusals = 2;
  return async (url: string) => {
    const name = new URL(url).pathname.slice(1);
    await sleep(200);
    if (name === 'deploy') return new Response(null, { status: refusals-- > 0 ? 503 : 200 });
    const chunks = FILES[name];
    if (!chunks) return new Response(null, { status: 404 });
    let left = chunks;
    const body = new ReadableStream({
      async pull(controller) {
        await sleep(20);
        controller.enqueue(CHUNK);
        if (--left === 0) controller.close();
      },
    });
    return new Response(body, { headers: { 'content-length': String(chunks * CHUNK.length) } });
  };
}

const MAKE_LINES = [
  ...['main', 'args', 'lexer', 'parser', 'eval', 'print'].map((name) => `cc -c -o ${name}.o ${name}.c`),
  "print.c:41:3: error: expected ';' before 'return'",
  'make: *** [Makefile:12: print.o] Error 1',
];

/** Plays a `make` that fails. */
export function spawn() {
  const stdout = new PassThrough();
  const child = Object.assign(new EventEmitter(), { stdout, exitCode: null as number | null, signalCode: null });
  void (async () => {
    for (const line of MAKE_LINES) {
      stdout.write(`${line}\n`);
      await sleep(400);
    }
    child.exitCode = 2;
    child.emit('close');
  })();
  return child;
}

export const createWriteStream = () => new Writable({ write: (_chunk, _encoding, done) => done() });
