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

export interface CopyOptions {
  measure: Measure;
  /** The most that is written in a second, in the unit of `measure`. */
  rateLimit: number;
  /** Called with each amount that the reader has taken. */
  onTaken(amount: number): void;
}

/** Copies inputs to standard output, one after another. */
export class Copier {
  readonly #options: CopyOptions;
  #pieceBytes = PIECE_STEP;
  /** When the rate limit allowed the last piece. */
  #dueAt = performance.now();

  constructor(options: CopyOptions) {
    this.#options = options;
  }

  /** Throws if the input cannot be read. Resolves with the error if the output cannot be written. */
  async copy(input: Input): Promise<Error | undefined> {
    const { stdout } = process;
    const { measure, rateLimit, onTaken } = this.#options;
    const [from, to] = [input.stat(), fstatSync(stdout.fd)];
    // It would grow for as long as it is read.
    if (from.isFile() && from.size > 0 && from.dev === to.dev && from.ino === to.ino) {
      throw new Error('is also the output');
    }

    for await (let rest of input.chunks()) {
      while (rest.length > 0) {
        let piece = rest.subarray(0, this.#pieceBytes);
        if (rateLimit < Infinity) piece = await this.#allowedPartOf(piece);
        const startedAt = performance.now();
        // On a terminal, the live region may hold on to half a line.
        const error = await writeTo(stdout, stdout.isTTY ? Buffer.from(piece) : piece);
        if (error) return error;
        const isSlow = performance.now() - startedAt > SLOW_WRITE_MS;
        this.#pieceBytes = isSlow ? PIECE_STEP : Math.max(this.#pieceBytes, piece.length + PIECE_STEP);
        onTaken(measure.amountIn(piece));
        rest = rest.subarray(piece.length);
      }
    }
    return undefined;
  }

  /** Waits until the rate limit allows the start of `bytes`, and returns that. */
  async #allowedPartOf(bytes: Buffer): Promise<Buffer> {
    const { measure, rateLimit } = this.#options;
    const part = measure.first(Math.ceil(rateLimit / PIECES_A_SECOND), bytes);
    const now = performance.now();
    this.#dueAt = Math.max(this.#dueAt, now - CATCH_UP_MS) + (1000 * measure.amountIn(part)) / rateLimit;
    if (this.#dueAt > now) await sleep(this.#dueAt - now);
    return part;
  }
}
