// Ties a tracker to a child process.
import type { Writable } from 'node:stream';
import { StringDecoder } from 'node:string_decoder';
import { codedError, describeValue, reasonOf } from '../text/errors.ts';
import { isThenable } from '../text/kinds.ts';
import type { TrackerNode } from './node.ts';
import { type OutputOptions, outputOf } from './output-tail.ts';
import { runAs } from './run.ts';

interface Emitter {
  on(event: string, listener: (value: unknown) => void): unknown;
}

/** A child from `spawn`, `fork` or `exec`. */
export interface Child extends Emitter {
  readonly stdout?: Emitter | null;
  readonly stderr?: Emitter | null;
  readonly exitCode: number | null;
  readonly signalCode: string | null;
}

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
export function followAs(
  node: TrackerNode,
  child: Child | PromiseLike<unknown>,
  options: OutputOptions,
): Promise<unknown> {
  checkChild(child);
  const tails = [outputOf(node, options), outputOf(node, options)] as const;
  const work = (): Promise<unknown> => followChild(child, tails);
  return node.call ? work() : (runAs(node, work) as Promise<unknown>);
}

function checkChild(child: unknown): void {
  if (isChild(child) || isThenable(child)) return;
  throw codedError(
    'ERR_NOT_A_CHILD',
    `follow() needs a child process, as spawn() or execa() gives it, but got ${describeValue(child)}.`,
  );
}

/** Resolves with the result of a library's promise, and otherwise with the output. */
async function followChild(
  given: Child | PromiseLike<unknown>,
  tails: readonly [Writable, Writable],
): Promise<unknown> {
  let output = '';
  const { stdout, stderr } = given as Partial<Child>;
  for (const [stream, tail] of [
    [stdout, tails[0]],
    [stderr, tails[1]],
  ] as const) {
    if (typeof stream?.on !== 'function') continue;
    const decoder = new StringDecoder('utf8');
    stream.on('data', (chunk) => {
      const text = typeof chunk === 'string' ? chunk : decoder.write(chunk as Buffer);
      output += text;
      if (output.length > 2 * MOST_OUTPUT) output = output.slice(-MOST_OUTPUT);
      tail.write(text);
    });
  }

  let result: unknown;
  let thrown: { cause: unknown } | undefined;
  try {
    result = await (isThenable(given) ? given : endOf(given));
  } catch (cause) {
    thrown = { cause };
  }
  // A library that was told not to reject gives its error as the result.
  if (result instanceof Error) thrown = { cause: result };
  output = output.slice(-MOST_OUTPUT);
  const { exitCode, signal } = statusOf(isChild(given) ? given : (thrown?.cause ?? result));
  // A negative code is Node's mark of a child that never started.
  const neverStarted = isChild(given) && (given.exitCode ?? 0) < 0;
  if (!thrown && !exitCode && !signal && !neverStarted) return isThenable(given) ? result : { output };

  const { code, originalMessage } = Object(thrown?.cause) as Record<string, unknown>;
  const otherReason = thrown ? reasonOf(originalMessage || thrown.cause) : 'could not be started';
  const reason = exitCode || signal ? exitReason(exitCode, signal) : otherReason;
  const error = codedError(typeof code === 'string' ? code : 'ERR_CHILD_FAILED', reason, thrown);
  throw Object.assign(error, { exitCode, signal, output }) satisfies ChildError;
}

function isChild(value: unknown): value is Child {
  return typeof (value as Child | null | undefined)?.on === 'function' && 'signalCode' in (value as Child);
}

/** From a child, or from a library's result or error. */
function statusOf(source: unknown): Pick<ChildError, 'exitCode' | 'signal'> {
  const { exitCode, signalCode, signal = signalCode } = Object(source) as Record<string, unknown>;
  return {
    exitCode: typeof exitCode === 'number' && exitCode >= 0 ? exitCode : null,
    signal: typeof signal === 'string' ? signal : null,
  };
}

function endOf(child: Child): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  return new Promise<void>((resolve, reject) => {
    const waitForOutput = (): void => {
      // The event loop reads between a timer and an immediate, so what is in the pipes is not lost to a late timer.
      timer = setTimeout(() => setImmediate(resolve), LAST_OUTPUT_WAIT_MS);
    };
    child.on('error', reject);
    child.on('close', () => resolve());
    if (child.exitCode === null && child.signalCode === null) child.on('exit', waitForOutput);
    else waitForOutput();
  }).finally(() => clearTimeout(timer));
}
