import { attempt } from '../process/attempt.ts';
import { encodingOf } from '../text/encoding.ts';
import { type CodedError, codedError } from '../text/errors.ts';
import { zlib } from './builtins.ts';
import { type Call, isCallList } from './queue.ts';

const FORMAT = 'gaugeline-journal';
const VERSION = 1;
export const HEADER: string = `${JSON.stringify({ format: FORMAT, version: VERSION })}\n`;
const RECORD_START = '{"op":"';

export type JournalRecord =
  | { op: 'queue'; key: string; done: number; steps: Call[] }
  | { op: 'add'; key: string; steps: Call[] }
  | { op: 'done'; key: string; step: number }
  | { op: 'set'; key: string; value: string };

interface StoredQueue {
  /** The unfinished calls, by their place among all that were added. */
  calls: Map<number, Call>;
  added: number;
  done: number;
}

export interface JournalContents {
  items: Map<string, string | StoredQueue>;
  /** The file's text, if it is a queue in remember-js's format, which names no key. */
  keyless?: string;
}

/** A record's line. Its checksum carries on from the one before, so a missing or moved line shows too. */
export function formatRecord(record: JournalRecord, previousSum: number): { line: string; sum: number } {
  const json = JSON.stringify(record);
  const sum = zlib.crc32(json, previousSum);
  // Pure ASCII reads the same in every code page, and cannot be torn inside a character.
  const ascii = json.replace(/[\x7f-\uffff]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return { line: `${ascii.slice(0, -1)},"sum":${sum}}\n`, sum };
}

export function parseJournal(bytes: Uint8Array, path: string): JournalContents {
  const corrupt = (problem: string): CodedError =>
    codedError(
      'ERR_RESUME_CORRUPT',
      `The journal ${path} is corrupt: ${problem}. It was left as it is. Restore it, or delete it to start over.`,
    );
  const text = attempt(() => new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes));
  if (text === undefined) throw corrupt('it is not text in UTF-8 or UTF-16');
  const items: JournalContents['items'] = new Map();
  if (text.trimStart().startsWith('[')) {
    if (!isCallList(attempt(() => JSON.parse(text)))) throw corrupt('it is not a JSON list of [name, ...arguments]');
    return { items, keyless: text };
  }

  const lines = text.split(/\r\n?|\n/);
  const last = lines.findLastIndex((line) => line.trim() !== '');
  let sum: number | undefined;
  for (const [index, line] of lines.entries()) {
    if (line.trim() === '') continue;
    const fields = attempt(() => JSON.parse(line.trim())) as Record<string, unknown> | null | undefined;
    if (sum === undefined) {
      if (fields?.format !== FORMAT || typeof fields.version !== 'number')
        throw corrupt(`line ${index + 1} is not a journal's header`);
      if (fields.version !== VERSION) throw unknownVersion(path, fields.version);
      sum = 0;
      continue;
    }
    if (fields === undefined) {
      // An editor adds a newline to a torn line. But a damaged line has one too, so that takes a closer look.
      if (index === last && isTorn(line) && (last === lines.length - 1 || isUnfinishedJson(line))) break;
      throw corrupt(`line ${index + 1} is not JSON`);
    }
    const { sum: stated, ...record } = fields ?? {};
    sum = zlib.crc32(JSON.stringify(record), sum);
    if (stated !== sum) throw corrupt(`line ${index + 1} was changed, or a line before it is missing`);
    if (!replay(record as JournalRecord, items)) throw corrupt(`line ${index + 1} is not a valid record`);
  }
  return { items };
}

/** Whether a line is what a kill in mid-write leaves: the start of a record, and not a whole one with more after it. */
function isTorn(line: string): boolean {
  // A power cut can leave zeros where the last write should be.
  const written = line.split('\0', 1)[0] as string;
  if (/[^\0]/.test(line.slice(written.length)) || /[^ -~]|,"sum":\d+\}[^,\]}]/.test(written)) return false;
  return written.startsWith(RECORD_START) || RECORD_START.startsWith(written);
}

/** Whether the line is sound as far as it goes, and stops before its first bracket is closed. */
function isUnfinishedJson(line: string): boolean {
  const written = line.replace(/[\0 ]+$/, '');
  // A whole record that has lost the quote before its checksum would pass for one that stops in a string.
  if (/,"sum[^"]?:\d+\}$/.test(written)) return false;
  const marks = written.replace(/"[^"\\]*(?:\\.[^"\\]*)*(?:"|\\?$)|true|false|null|[a-z]{1,4}$|[-+.\de,:]/g, '');
  const open: string[] = [];
  for (const mark of marks) {
    if (mark === '{' || mark === '[') open.push(mark === '{' ? '}' : ']');
    else if (open.pop() !== mark || open.length === 0) return false;
  }
  return true;
}

function replay(record: JournalRecord, items: JournalContents['items']): boolean {
  if (typeof record.key !== 'string') return false;
  if (record.op === 'set') {
    items.set(record.key, record.value);
    return typeof record.value === 'string';
  }
  if (record.op === 'queue' || !items.has(record.key)) items.set(record.key, { calls: new Map(), added: 0, done: 0 });
  const queue = items.get(record.key);
  if (typeof queue !== 'object') return false;
  if (record.op === 'done') {
    queue.done++;
    return queue.calls.delete(record.step);
  }
  if ((record.op !== 'queue' && record.op !== 'add') || !isCallList(record.steps)) return false;
  if (queue.calls.size === 0) queue.done = record.op === 'queue' ? record.done : 0;
  for (const call of record.steps) queue.calls.set(queue.added++, call);
  return Number.isInteger(queue.done) && queue.done >= 0;
}

function unknownVersion(path: string, version: number): CodedError {
  const found = `The journal ${path} has format version ${version}, and this release reads ${VERSION}.`;
  return codedError('ERR_RESUME_VERSION', `${found} It was left as it is. Open it with the release that wrote it.`);
}
