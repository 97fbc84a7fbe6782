import { formatMessage } from '../../log/log-message.ts';
import type { LoggerInside } from '../../log/logger.ts';
import type { Clock } from '../../tracker/clock.ts';
import { toText } from '../../tracker/inputs.ts';
import { takeMeta } from './meta.ts';
import { redact } from './redact.ts';

export interface LogSettings {
  logger: LoggerInside;
  clock: Clock;
  heading: string | undefined;
  timing: boolean | undefined;
  hidesSecrets: boolean;
}

/** Libraries often pass a sentence as the title. Past this it would leave the message no room, and joins it. */
const LONGEST_TITLE = 32;
/** Timers that never end are forgotten, oldest first. */
const MOST_TIMERS = 10_000;

/** Hands `log` and `time` events to a logger. */
export class LogFeed {
  readonly #settings: LogSettings;
  readonly #startedAt = new Map<string, number>();
  readonly #holds = new Set<'pause' | 'input'>();

  constructor(settings: LogSettings) {
    this.#settings = settings;
  }

  readonly onLog = (given: unknown, ...args: unknown[]): void => {
    const level = toText(given);
    if (level === 'pause' || level === 'resume') this.hold('pause', level === 'pause');
    else this.#log(level, args);
  };

  #log(level: string, args: unknown[]): void {
    const { logger, heading, timing, hidesSecrets } = this.#settings;
    const meta = takeMeta(args);
    const isSwitchedOn = level === 'timing' ? timing : undefined;
    const isForced = Boolean(meta.force || isSwitchedOn);
    if ((isSwitchedOn === false && !isForced) || !logger.accepts(level, isForced)) return;

    const hide = hidesSecrets && meta.redact !== false ? redact : String;
    const [first, ...rest] = args;
    // The title is never a format.
    const title = args.length > 0 ? hide(formatMessage([first ?? ''])) : '';
    const text = hide(formatMessage(rest));
    const isPrefix = text !== '' && typeof first === 'string' && title.length <= LONGEST_TITLE && !title.includes('\n');
    const message = isPrefix ? text : [title, text].filter(Boolean).join(' ');
    logger.accept({ level, heading, prefix: isPrefix ? title : undefined, message }, isForced);
  }

  readonly onTime = (level: unknown, given: unknown): void => {
    const name = toText(given);
    const now = this.#settings.clock.now();
    const startedAt = this.#startedAt.get(name);
    this.#startedAt.delete(name);
    if (level === 'start') {
      if (this.#startedAt.size >= MOST_TIMERS) this.#startedAt.delete(this.#startedAt.keys().next().value as string);
      this.#startedAt.set(name, now);
    } else if (startedAt !== undefined) this.onLog('timing', name, `Completed in ${Math.round(now - startedAt)}ms`);
  };

  /** The logger is paused for as long as there is any reason. */
  hold(reason: 'pause' | 'input', isHeld: boolean): void {
    const { shared } = this.#settings.logger;
    if (isHeld) {
      this.#holds.add(reason);
      shared.pause();
    } else if (this.#holds.delete(reason) && this.#holds.size === 0) shared.resume();
  }
}
