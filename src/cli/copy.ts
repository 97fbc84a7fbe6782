// The copying in `gaugeline pipe`.
import { fstatSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Input } from './input.ts';
import type { Measure } from './measure.ts';
import { writeTo } from './output.ts';

/** A piece counts only once all of it is taken. So pieces start at this size, and grow by it until a write is slow. */
const PIECE_STEP = 4096;
const SLOW_WRITE_MS = 50;

/** Under a rate limit: how often a piece is written, and how much lost time may be made up for. */
const PIECES_A_SECOND = 20;
const CATCH_UP_MS = 100;

/** Throws if the input cannot be read. Resolves with the error if the output cannot be written. */
type Copy = (input: Input) => Promise<Error | undefined>;

/**
 * Copies inputs to standard output, one after another, at most `rateLimit` of the measure in a second. `onTaken` is
 * called with each amount that the reader has taken.
 */
export function copierOf(measure: Measure, rateLimit: number, onTaken: (amount: number) => void): Copy {
  const { stdout } = process;
  let pieceBytes = PIECE_STEP;
  // When the rate limit allows the latest piece.
  let dueAt = performance.now();

  return async (input) => {
    const [from, to] = [input.stat(), fstatSync(stdout.fd)];
    // It would grow for as long as it is read.
    if (from.isFile() && from.size > 0 && from.dev === to.dev && from.ino === to.ino) {
      throw new Error('is also the output');
    }

    for await (let rest of input.chunks()) {
      while (rest.length > 0) {
        let piece = rest.subarray(0, pieceBytes);
        if (rateLimit < Infinity) {
          piece = measure.first(Math.ceil(rateLimit / PIECES_A_SECOND), piece);
          const now = performance.now();
          dueAt = Math.max(dueAt, now - CATCH_UP_MS) + (1000 * measure.amountIn(piece)) / rateLimit;
          if (dueAt > now) await sleep(dueAt - now);
        }
        const startedAt = performance.now();
        // On a terminal, the live region may hold on to half a line.
        const error = await writeTo(stdout, stdout.isTTY ? Buffer.from(piece) : piece);
        if (error) return error;
        const isSlow = performance.now() - startedAt > SLOW_WRITE_MS;
        pieceBytes = isSlow ? PIECE_STEP : Math.max(pieceBytes, piece.length + PIECE_STEP);
        onTaken(measure.amountIn(piece));
        rest = rest.subarray(piece.length);
      }
    }
    return undefined;
  };
}
