// The question of `input.read({ prompt, default, silent })`.
import { createInterface } from 'node:readline';
import { type Readable, Writable } from 'node:stream';
import type { OutputStream } from '../../terminal/capabilities.ts';
import { safeWriterOf } from '../../terminal/safe-write.ts';
import { type CodedError, codedError } from '../../text/errors.ts';
import { isRecord } from '../../text/kinds.ts';
import { sanitizeText } from '../../text/sanitize.ts';
import { toText } from '../../tracker/inputs.ts';
import type { Settings } from './listen.ts';

export type InputStream = Readable & { isTTY?: boolean };

/** What `input.read` asks. */
export interface Question {
  /** It has no secrets, and nothing that moves the cursor. */
  prompt: string;
  /** What an empty answer stands for. */
  default: string;
  /** Whether what is typed must not show. */
  silent: boolean;
}

/** Has the app or the terminal put the question. An empty answer stands for the default. */
export async function ask(given: unknown, settings: Settings): Promise<string> {
  const { onQuestion, hide } = settings;
  const fields = isRecord(given) ? given : { prompt: given };
  const prompt = sanitizeText(hide(toText(fields.prompt)), true);
  const question = { prompt: prompt.trimEnd(), default: toText(fields.default), silent: Boolean(fields.silent) };
  return (await (onQuestion ? onQuestion(question) : askOnTerminal(question, settings))) || question.default;
}

async function askOnTerminal({ prompt, default: fallback, silent }: Question, settings: Settings): Promise<string> {
  const { stdin: input = process.stdin, stream: output, hide } = settings;
  const words = [prompt, fallback && !silent && `(${hide(fallback)})`].filter(Boolean);
  const shown = sanitizeText(words.map((word) => `${word} `).join(''), output.isTTY === true);
  if (input.isTTY && !silent) return typedLine(input, output, shown);

  const write = safeWriterOf(output);
  write(shown);
  try {
    const muted = new Writable({ write: (_chunk, _encoding, done) => done() });
    return await (input.isTTY ? typedLine(input, muted, '') : pipedLine(input));
  } finally {
    write('\n');
  }
}

function typedLine(input: InputStream, output: OutputStream, prompt: string): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = createInterface({ input, output, terminal: true });
    const onClose = (): void => {
      safeWriterOf(output)('\n');
      reject(unanswered());
    };
    // Ctrl+C and Ctrl+D both close it.
    reader.once('close', onClose);
    reader.question(prompt, (line) => {
      reader.off('close', onClose).close();
      resolve(line);
    });
  });
}

/** readline would read on, and drop the answers to later questions. */
function pipedLine(input: InputStream): Promise<string> {
  return new Promise((resolve, reject) => {
    const parts: Buffer[] = [];
    const finish = (): void => {
      input.off('data', onData).off('end', finish).off('close', finish).off('error', finish).pause();
      if (parts.length > 0) resolve(Buffer.concat(parts).toString().replace(/\r$/, ''));
      else reject(unanswered());
    };
    const onData = (chunk: Buffer | string): void => {
      const bytes = Buffer.from(chunk);
      const end = bytes.indexOf('\n');
      parts.push(end === -1 ? bytes : bytes.subarray(0, end));
      if (end === -1) return;
      finish();
      input.unshift(bytes.subarray(end + 1));
    };
    if (!input.readable) finish();
    else input.on('data', onData).on('end', finish).on('close', finish).on('error', finish).resume();
  });
}

function unanswered(): CodedError {
  return codedError('ERR_INPUT_CANCELLED', 'The question was cancelled, or the input ended before an answer.');
}
