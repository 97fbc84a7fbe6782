// The one reader of escape sequences (ECMA-48). Pattern libraries such as ansi-regex cannot tell a sequence that is
// still arriving from a broken one, which streams need, and they miss DCS, APC and PM strings.

const ESC = 0x1b;
const BEL = 0x07;
const STRING_TERMINATOR = 0x9c;
const INTRODUCER = /[\x1b\x90\x98\x9b\x9d-\x9f]/g;

/** What `escapeEnd` returns when the text stops inside the sequence. */
export const UNFINISHED = -1;

/** The index of the next character at or after `from` that starts an escape sequence, or -1. */
export function nextEscape(text: string, from: number): number {
  INTRODUCER.lastIndex = from;
  return INTRODUCER.test(text) ? INTRODUCER.lastIndex - 1 : -1;
}

/**
 * The index just past the sequence that starts at `start`, or `UNFINISHED`.
 * A broken control string ends after its introducer, so that its payload stays visible as text.
 */
export function escapeEnd(text: string, start: number): number {
  const body = bodyStart(text, start);
  if (body > text.length) return UNFINISHED;
  // An 8-bit introducer is its 7-bit letter plus 0x40.
  const kind = body === start + 1 ? String.fromCharCode(text.charCodeAt(start) - 0x40) : text[start + 1];
  if (kind === '[') return finalByteEnd(text, body, 0x40);
  if (kind === ']' || kind === 'P' || kind === 'X' || kind === '^' || kind === '_') return controlStringEnd(text, body);
  return finalByteEnd(text, start + 1, 0x30);
}

/** As `escapeEnd`, for text that is complete: a cut-off sequence ends after its introducer. */
export function wholeEscapeEnd(text: string, start: number): number {
  const end = escapeEnd(text, start);
  return end === UNFINISHED ? Math.min(bodyStart(text, start), text.length) : end;
}

/** The parameters of a sequence that sets colours or attributes (SGR), or `undefined` for any other. */
export function sgrParameters(sequence: string): string | undefined {
  return /^(?:\x1b\[|\x9b)([\d;:]*)m$/.exec(sequence)?.[1];
}

/** The target of a hyperlink sequence (OSC 8): empty when it closes a link, `undefined` for any other sequence. */
export function linkTarget(sequence: string): string | undefined {
  return /^(?:\x1b\]|\x9d)8;[^;]*;(.*?)(?:\x07|\x1b\\|\x9c)$/.exec(sequence)?.[1];
}

/** The sequence if it is a style or a link, or else nothing. */
export function styleOrLink(sequence: string): string {
  return (sgrParameters(sequence) ?? linkTarget(sequence)) === undefined ? '' : sequence;
}

/** Calls `onText` and `onEscape` for the parts of a complete text, in order, and joins any texts that they return. */
export function splitEscapes(text: string, onText: OnPart, onEscape?: OnPart): string {
  let joined = '';
  let index = 0;
  for (let start = nextEscape(text, 0); start !== -1; start = nextEscape(text, index)) {
    if (start > index) joined += onText(text.slice(index, start)) ?? '';
    index = wholeEscapeEnd(text, start);
    joined += onEscape?.(text.slice(start, index)) ?? '';
  }
  return index < text.length ? joined + (onText(text.slice(index)) ?? '') : joined;
}

type OnPart = (part: string) => unknown;

/** The text without any escape sequence. */
export function stripEscapes(text: string): string {
  return splitEscapes(text, String);
}

function bodyStart(text: string, start: number): number {
  return start + (text.charCodeAt(start) === ESC ? 2 : 1);
}

function finalByteEnd(text: string, from: number, firstFinalByte: number): number {
  for (let index = from; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code < 0x20 || code > 0x7e) return index;
    if (code >= firstFinalByte) return index + 1;
  }
  return UNFINISHED;
}

function controlStringEnd(text: string, body: number): number {
  for (let index = body; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === BEL || code === STRING_TERMINATOR) return index + 1;
    if (code === ESC) {
      if (index + 1 === text.length) return UNFINISHED;
      return text[index + 1] === '\\' ? index + 2 : body;
    }
    if (code < 0x20 || (code >= 0x7f && code <= 0x9f)) return body;
  }
  return UNFINISHED;
}
