import { formatMessage } from '../../log/log-message.ts';
import { processEnd } from '../../process/process-end.ts';
import { capabilitiesOf, type OutputStream, outlivesProcess } from '../../terminal/capabilities.ts';
import { regionOf } from '../../terminal/region.ts';
import { safeWriterOf } from '../../terminal/safe-write.ts';
import { reasonOf } from '../../text/errors.ts';
import { printableJson } from '../../text/json.ts';
import { isRecord } from '../../text/kinds.ts';
import { sanitizeText } from '../../text/sanitize.ts';
import { toText } from '../../tracker/inputs.ts';
import { mergeJson, toJsonValue } from './json.ts';
import type { Settings } from './listen.ts';
import { type Meta, takeMeta } from './meta.ts';
import { redact } from './redact.ts';

export type Channel = 'standard' | 'error';

/** Shows `output` events. */
export class OutputPrinter {
  readonly #settings: Settings;
  readonly #destinations: Record<Channel, { stream: OutputStream; keepsStyles: boolean; isMidLine?: boolean }>;
  readonly #buffer: { args: unknown[]; meta: Meta }[] = [];
  /** What `onOutput` gets once the terminal is back. */
  #held: [text: string, channel: Channel][] | undefined;
  #isJson: boolean;
  #release: (() => void) | undefined;

  constructor(settings: Settings) {
    const to = (stream: OutputStream) => ({
      stream,
      keepsStyles: capabilitiesOf(stream, settings).look.colorLevel > 0,
    });
    this.#settings = settings;
    this.#destinations = { standard: to(settings.stdout), error: to(settings.stream) };
    this.#isJson = settings.json ?? false;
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
        needsSignals: outlivesProcess(this.#settings.stdout),
      });
    } else {
      const channel = level === 'error' ? 'error' : 'standard';
      const isDocument = meta.json === true && args.length === 1 && typeof args[0] === 'object';
      if (isDocument) this.#printJson(channel, this.#jsonOf(args[0], meta));
      else this.#write(channel, this.#textOf(channel, args, meta));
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

  hold(isHeld: boolean): void {
    const held = this.#held ?? [];
    this.#held = isHeld ? held : undefined;
    if (!isHeld) for (const [text, channel] of held) this.#settings.onOutput?.(text, channel);
  }

  #write(channel: Channel, text: string): void {
    const { onOutput } = this.#settings;
    const to = this.#destinations[channel];
    const endsLine = text.endsWith('\n');
    if (onOutput && this.#held) this.#held.push([text, channel]);
    else if (onOutput) onOutput(text, channel);
    // The region prints whole lines only. Parts of one go the way of any other program's.
    else if (endsLine && !to.isMidLine) regionOf(to.stream).print(to.stream, text);
    else safeWriterOf(to.stream)(text);
    if (text !== '') to.isMidLine = !endsLine;
  }

  #printBuffer(own: Meta): void {
    const items = this.#buffer.splice(0).map(({ args, meta }) => ({ args, meta: { redact: own.redact, ...meta } }));
    if (!this.#isJson) {
      // In one write, because a waiting signal can end the process after any.
      const text = items.map(({ args, meta }) => this.#textOf('standard', args, meta)).join('');
      if (text !== '') this.#write('standard', text);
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
      return toJsonValue(value, this.#settings.redact !== false && meta.redact !== false);
    } catch (error) {
      return { unprintable: redact(reasonOf(error)) };
    }
  }

  #printJson(channel: Channel, document: unknown): void {
    this.#write(channel, printableJson(document, 2));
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
    return sanitizeText(meta.redact === false ? text : this.#settings.hide(text), keepsStyles);
  }
}
