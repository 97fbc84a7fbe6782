import { formatMessage } from '../../log/log-message.ts';
import { processEnd } from '../../process/process-end.ts';
import { capabilitiesOf, type OutputStream, type OutputWishes, outlivesProcess } from '../../terminal/capabilities.ts';
import { regionOf } from '../../terminal/region.ts';
import { safeWriterOf } from '../../terminal/safe-write.ts';
import { reasonOf } from '../../text/errors.ts';
import { printableJson } from '../../text/json.ts';
import { isRecord } from '../../text/kinds.ts';
import { sanitizeLines } from '../../text/sanitize.ts';
import { toText } from '../../tracker/inputs.ts';
import { mergeJson, toJsonValue } from './json.ts';
import { type Meta, takeMeta } from './meta.ts';
import { redact } from './redact.ts';

export type Channel = 'standard' | 'error';

/** Where one kind of output goes. */
export interface Destination {
  keepsStyles: boolean;
  outlivesProcess: boolean;
  write(text: string): void;
}

export function destinationOf(
  stream: OutputStream,
  wishes: OutputWishes,
  divert?: (text: string) => void,
): Destination {
  let isMidLine = false;
  const write = (text: string): void => {
    const endsLine = text.endsWith('\n');
    // The region prints whole lines only. Parts of one go the way of any other program's.
    if (endsLine && !isMidLine) regionOf(stream).print(stream, text);
    else safeWriterOf(stream)(text);
    if (text !== '') isMidLine = !endsLine;
  };
  const keepsStyles = capabilitiesOf(stream, wishes).look.colorLevel > 0;
  return { keepsStyles, outlivesProcess: outlivesProcess(stream), write: divert ?? write };
}

/** Shows `output` events. */
export class OutputPrinter {
  readonly #destinations: Record<Channel, Destination>;
  readonly #hidesSecrets: boolean;
  readonly #buffer: { args: unknown[]; meta: Meta }[] = [];
  #isJson: boolean;
  #release: (() => void) | undefined;

  constructor(destinations: Record<Channel, Destination>, isJson: boolean, hidesSecrets: boolean) {
    this.#destinations = destinations;
    this.#isJson = isJson;
    this.#hidesSecrets = hidesSecrets;
  }

  readonly onEvent = (level: unknown, ...args: unknown[]): void => {
    const meta = takeMeta(args);
    if (meta.json === true) this.#isJson = true;
    if (level === 'flush') this.flush(meta);
    else if (level === 'buffer') {
      this.#buffer.push({ args, meta });
      this.#release ??= processEnd().add({
        finish: () => this.flush(),
        holdsLines: true,
        needsSignals: this.#destinations.standard.outlivesProcess,
      });
    } else {
      const channel = level === 'error' ? 'error' : 'standard';
      const isDocument = meta.json === true && args.length === 1 && typeof args[0] === 'object';
      if (isDocument) this.#printJson(channel, this.#jsonOf(args[0], meta));
      else this.#destinations[channel].write(this.#textOf(channel, args, meta));
    }
  };

  flush(own: Meta = {}): void {
    const release = this.#release;
    this.#release = undefined;
    try {
      this.#printBuffer(own);
    } finally {
      release?.();
    }
  }

  #printBuffer(own: Meta): void {
    const items = this.#buffer.splice(0).map(({ args, meta }) => ({ args, meta: { redact: own.redact, ...meta } }));
    if (!this.#isJson) {
      // In one write, because a waiting signal can end the process after any.
      const text = items.map(({ args, meta }) => this.#textOf('standard', args, meta)).join('');
      if (text !== '') this.#destinations.standard.write(text);
      return;
    }
    const values = items.filter(({ args }) => args[0] != null).map(({ args, meta }) => this.#jsonOf(args[0], meta));
    const failures = [own, ...items.map(({ meta }) => meta)].filter((meta) => meta.jsonError);
    if (values.length + failures.length === 0) return;
    const document = mergeJson(values);
    const failure = failures.length > 0 && {
      error: mergeJson(failures.map((meta) => this.#jsonOf(meta.jsonError, meta))),
    };
    this.#printJson('standard', isRecord(document) ? { ...document, ...failure } : document);
    if (failure && !isRecord(document)) this.#printJson('error', failure);
  }

  #jsonOf(value: unknown, meta: Meta): unknown {
    try {
      return toJsonValue(value, this.#hidesSecrets && meta.redact !== false);
    } catch (error) {
      return { unprintable: redact(reasonOf(error)) };
    }
  }

  #printJson(channel: Channel, document: unknown): void {
    this.#destinations[channel].write(printableJson(document, 2));
  }

  #textOf(channel: Channel, args: unknown[], meta: Meta): string {
    const { keepsStyles } = this.#destinations[channel];
    const { prefix = [], eol = '\n' } = meta;
    const lead = [prefix]
      .flat()
      .filter(Boolean)
      .map((part) => `${toText(part)} `)
      .join('');
    const text = lead + formatMessage(args).replaceAll('\n', () => `\n${lead}`) + toText(eol);
    return sanitizeLines(this.#hidesSecrets && meta.redact !== false ? redact(text) : text, keepsStyles).join('\n');
  }
}
