import { type CodedError, codedError, invalidOption, reasonOf } from '../../text/errors.ts';

/** The SHA-1 of nothing. No proper suffix of it is also a prefix, so two matches never overlap. */
const DELIMITER_TEXT = 'da39a3ee5e6b4b0d3255bfef95601890afd80709';
export const DELIMITER: Buffer = Buffer.from(DELIMITER_TEXT);

/** A `break` frame says nothing: it splits a delimiter that belongs to the body. */
export const FRAME_KINDS = ['header', 'footer', 'break'] as const;
export type FrameKind = (typeof FRAME_KINDS)[number];

const DEFAULT_MAX_FRAME_BYTES = 1024 * 1024;

export function frameLimit(given: number | undefined): number {
  if (given === undefined) return DEFAULT_MAX_FRAME_BYTES;
  if (typeof given === 'number' && given >= 64) return given;
  throw invalidOption('maxFrameBytes', given, 'a number of at least 64');
}

export function frameTooLarge(kind: FrameKind, limit: number): CodedError {
  return codedError('ERR_FRAME_TOO_LARGE', `The ${kind} is over ${limit} bytes. Raise "maxFrameBytes" at both ends.`);
}

export function encodeFrame(kind: FrameKind, value: unknown, limit: number): Buffer {
  // JSON can hold the delimiter only inside a string, where its last digit has a second spelling.
  const json = `["${kind}",${toJson(kind, value)}]`.replaceAll(DELIMITER_TEXT, `${DELIMITER_TEXT.slice(0, -1)}\\u0039`);
  if (Buffer.byteLength(json) > limit) throw frameTooLarge(kind, limit);
  return Buffer.from(DELIMITER_TEXT + json + DELIMITER_TEXT);
}

function toJson(kind: FrameKind, value: unknown): string {
  try {
    const json = JSON.stringify(value);
    if (json === undefined) throw new TypeError(`a ${typeof value} has no JSON form`);
    return json;
  } catch (cause) {
    throw codedError('ERR_FRAME_INVALID', `The ${kind} cannot be sent as JSON: ${reasonOf(cause)}`, { cause });
  }
}

/** The value in the bytes between a frame's two delimiters. */
export function decodeFrame(kind: FrameKind, json: Buffer): unknown {
  try {
    const pair = JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(json)) as unknown[];
    if (pair.length !== 2) throw new TypeError(`it has ${pair.length - 1} values`);
    return pair[1];
  } catch (cause) {
    throw codedError('ERR_FRAME_INVALID', `The ${kind} is not one JSON value in UTF-8.`, { cause });
  }
}

/** Where the end of `bytes` could be the start of a delimiter; the length of `bytes` if it cannot. */
export function startOfPartialDelimiter(bytes: Buffer): number {
  for (let at = Math.max(0, bytes.length - DELIMITER.length + 1); at < bytes.length; at++) {
    if (bytes[at] === DELIMITER[0] && DELIMITER.compare(bytes, at, bytes.length, 0, bytes.length - at) === 0) return at;
  }
  return bytes.length;
}
