// Ties a tracker to a child process.

import { Readable, type Writable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { StringDecoder } from 'node:string_decoder';
import { codedError, describeValue, reasonOf } from '../text/errors.ts';
import { isThenable } from '../text/kinds.ts';
import { toldElsewhere } from '../text/reason.ts';
import type { TrackerNode } from './node.ts';
import { type OutputOptions, outputOf } from './output-tail.ts';
import { runAs } from './run.ts';

interface Emitter {
  on(event: string, listener: (value: unknown) => void): unknown;
}

/** A child from `spawn`, `fork` or `exec`. */
interface NodeChild extends Emitter {
  readonly stdout?: Emitter | null;
  readonly stderr?: Emitter | null;
  readonly exitCode: number | null;
  readonly signalCode: string | null;
}

/** A child from `Bun.spawn`, or from a `Deno.Command`. */
type WebChild = { readonly exited: PromiseLike<number> } | { readonly status: PromiseLike<unknown> };

export type Child = NodeChild | WebChild;
/** Or the promise that a library gives for one. */
type Followed = Child | PromiseLike<unknown>;

/** What `follow` rejects with. */
export interface ChildError extends Error {
  /** `ERR_CHILD_FAILED`, or why it could not be started, such as `ENOENT`. */
  code: string;
  exitCode: number | null;
  signal: string | null;
  /** Its stdout and stderr as they came, up to the last million characters. */
  output: string;
}

const MOST_OUTPUT = 1_000_000;
/** A daemon that the child started may hold its pipes open for ever. */
const LAST_OUTPUT_WAIT_MS = 250;

export function exitReason(code: number | string | null | undefined, signal?: string | null): string {
  if (signal) return `killed by ${signal}`;
  return code ? `exited with code ${code}` : 'exited before finishing';
}

/** The node ends with the child. Inside `run`, that is left to the function. */
export function followAs(node: TrackerNode, child: Followed, options: OutputOptions): Promise<unknown> {
  checkChild(child);
  const writer = { ...options };
  const tails = [outputOf(node, writer), outputOf(node, writer)] as const;
  const work = async (): Promise<unknown> => {
    const result = await followChild(child, tails);
    if (!writer.keep) node.tail?.forget(writer);
    return result;
  };
  return node.call ? work() : (runAs(node, work) as Promise<unknown>);
}

function checkChild(child: unknown): void {
  if (isChild(child) || isThenable(child) || isThenable(webEndOf(child))) return;
  throw codedError(
    'ERR_NOT_A_CHILD',
    `follow() needs a child process, as spawn() or execa() gives it, but got ${describeValue(child)}.`,
  );
}

/** Resolves with the result of a library's promise, and otherwise with the output. */
async function followChild(given: Followed, tails: readonly [Writable, Writable]): Promise<unknown> {
  let output = '';
  const streams: Readable[] = [];
  const take = (text: string, index: 0 | 1): void => {
    output += text;
    if (output.length > 2 * MOST_OUTPUT) output = output.slice(-MOST_OUTPUT);
    tails[index].write(text);
  };
  const listen = (source: unknown): void => {
    for (const index of [0, 1] as const) {
      const stream = streamOf(pipeOf(source, index ? 'stderr' : 'stdout'));
      const decoder = new StringDecoder('utf8');
      if (stream) streams.push(stream);
      stream?.on('data', (chunk) => take(chunk instanceof Uint8Array ? decoder.write(chunk) : textOf(chunk), index));
    }
  };

  // Where promisify and zx, tinyexec, and nano-spawn have their process. The last gives it as a promise.
  const handle = given as { child?: unknown; process?: unknown; nodeChildProcess?: unknown };
  const inner = isChild(given) ? given : (handle.child ?? handle.process ?? handle.nodeChildProcess ?? given);
  if (inner === handle.nodeChildProcess && isThenable(inner)) inner.then(listen, () => {});
  else listen(inner);

  let result: unknown;
  let thrown: { cause: unknown } | undefined;
  try {
    // tinyexec starts to read in `then`, which `await` would call only after the streams have begun to flow.
    if (isThenable(given)) result = await new Promise((resolve, reject) => given.then(resolve, reject));
    else result = await (isChild(given) ? endOf(given) : endOfWebChild(given, streams));
  } catch (cause) {
    thrown = { cause };
  }
  const ending = Object(thrown ? thrown.cause : result) as Record<string, unknown>;
  // A library that was told not to reject gives its error as the result. Every result of zx is an Error.
  if (result instanceof Error && (ending.exitCode !== 0 || ending.failed || ending.cause)) thrown = { cause: result };
  if (output === '') take(finalOutputOf(ending), 0);
  output = output.slice(-MOST_OUTPUT);

  // zx and nano-spawn wrap the error of a child that could not be started.
  const failure = Object(('stdout' in ending && !ending.code && ending.cause) || ending) as Record<string, unknown>;
  const code = thrown && typeof failure.code === 'string' ? failure.code : 'ERR_CHILD_FAILED';
  // An error of its own, such as a full buffer, says more than the signal with which a library then stops the child.
  const child = isChild(given) || code === 'ERR_CHILD_FAILED' ? inner : undefined;
  const { exitCode, signal } = statusOf(isChild(given) ? given : ending, child);
  // A negative code is Node's mark of a child that never started.
  const neverStarted = isChild(given) && (given.exitCode ?? 0) < 0;
  if (!thrown && !exitCode && !signal && !neverStarted) return isThenable(given) ? result : { output };

  const cause = failure === ending ? thrown?.cause : failure;
  const otherReason = thrown ? reasonOf(ending.originalMessage || cause) : 'could not be started';
  const reason = exitCode || signal ? exitReason(exitCode, signal) : otherReason;
  const error = codedError(code, ending.timedOut ? `timed out, ${reason}` : reason, thrown);
  toldElsewhere.add(error);
  throw Object.assign(error, { exitCode, signal, output }) satisfies ChildError;
}

function isChild(value: unknown): value is NodeChild {
  return typeof (value as NodeChild | null | undefined)?.on === 'function' && 'signalCode' in (value as NodeChild);
}

/** Deno throws when asked for one that is not piped. */
function pipeOf(source: unknown, name: 'stdout' | 'stderr'): unknown {
  try {
    return Object(source)[name];
  } catch {
    return undefined;
  }
}

function streamOf(pipe: unknown): Readable | undefined {
  if (typeof Object(pipe).on === 'function') return pipe as Readable;
  return pipe instanceof ReadableStream && !pipe.locked ? Readable.fromWeb(pipe).on('error', () => {}) : undefined;
}

/** execa can also give lines, and objects. */
function textOf(value: unknown): string {
  if (Array.isArray(value)) return value.map(textOf).join('\n');
  if (value instanceof Uint8Array) return new StringDecoder('utf8').end(value);
  return typeof value === 'string' ? value : '';
}

/** For a handle that gave no live output. */
function finalOutputOf(ending: Record<string, unknown>): string {
  const [out, error] = [textOf(pipeOf(ending, 'stdout')), textOf(pipeOf(ending, 'stderr'))];
  return textOf(ending.stdall) || (out && error && !out.endsWith('\n') ? `${out}\n${error}` : out + error);
}

/** From a child, or from a library's result or error. tinyexec's result has no signal, so its child is asked too. */
function statusOf(source: object, child: unknown): Pick<ChildError, 'exitCode' | 'signal'> {
  const status = source as Record<string, unknown>;
  const name = status.signal ?? status.signalCode ?? status.signalName ?? (isChild(child) && child.signalCode);
  const signal = typeof name === 'string' ? name : null;
  // Only from `exec` and Deno is `code` an exit status.
  const exitCode = status.exitCode ?? (('cmd' in status || 'success' in status) && 'signal' in status && status.code);
  return { exitCode: !signal && typeof exitCode === 'number' && exitCode >= 0 ? exitCode : null, signal };
}

function webEndOf(child: unknown): unknown {
  return Object(child).exited ?? Object(child).status;
}

/** Resolves with what has the status: Deno's result, or Bun's child. */
async function endOfWebChild(child: WebChild, streams: Readable[]): Promise<unknown> {
  const status = await webEndOf(child);
  const signal = AbortSignal.timeout(LAST_OUTPUT_WAIT_MS);
  await Promise.allSettled(streams.map((stream) => finished(stream, { signal })));
  return typeof status === 'number' ? child : status;
}

/** Resolves once the child has ended and its output has come. */
export function endOf(child: NodeChild, isFatal: (error: unknown) => boolean = () => true): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  return new Promise<void>((resolve, reject) => {
    const waitForOutput = (): void => {
      // The event loop reads between a timer and an immediate, so what is in the pipes is not lost to a late timer.
      timer = setTimeout(() => setImmediate(resolve), LAST_OUTPUT_WAIT_MS);
    };
    child.on('error', (error) => isFatal(error) && reject(error));
    child.on('close', () => resolve());
    if (child.exitCode === null && child.signalCode === null) child.on('exit', waitForOutput);
    else waitForOutput();
  }).finally(() => clearTimeout(timer));
}
