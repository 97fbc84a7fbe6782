import { getSystemErrorMap } from 'node:util';
import { reasonOf } from '../text/errors.ts';
import { sanitizeLabel } from '../text/sanitize.ts';

/** Resolves once the data has left the process, with the error if it could not. */
export function writeTo(stream: NodeJS.WritableStream, data: string | Uint8Array): Promise<Error | null | undefined> {
  return new Promise((resolve) => stream.write(data, resolve));
}

/** One line on standard error, in every mode. */
export function complain(message: string): void {
  process.stderr.write(`gaugeline: ${sanitizeLabel(message, false)}\n`);
}

/** `no such file or directory`, without the call and path that Node adds. */
export function systemReason(error: unknown): string {
  return getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1] ?? reasonOf(error);
}

/** Complains of a write that failed, and returns why. A reader that has had enough, as `head` does, is no fault. */
export function reportWriteFault(error: unknown): string | undefined {
  if (['EPIPE', 'ECONNRESET', 'EOF'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
  complain(`cannot write: ${systemReason(error)}`);
  return systemReason(error);
}
