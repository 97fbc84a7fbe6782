import { formatMessage } from '../../log/log-message.ts';
import type { LoggerInside } from '../../log/logger.ts';
import { toText } from '../../tracker/inputs.ts';
import type { Settings } from './listen.ts';
import { takeMeta } from './meta.ts';

/** Libraries often pass a sentence as the title. Past this it would leave the message no room, and joins it. */
const LONGEST_TITLE = 32;
/** Timers that never end are forgotten, oldest first. */
const MOST_TIMERS = 10_000;

/** Hands `log` and `time` events to a logger. */
export class LogFeed {
  readonly #logger: LoggerInside;
  readonly #settings: Settings;
  readonly #startedAt = new Map<string, number>();
  readonly #holds = new Set<'pause' | 'input'>();

  constructor(logger: LoggerInside, settings: Settings) {
    this.#logger = logger;
    this.#settings = settings;
  }

  readonly onLog = (given: unknown, ...args: unknown[]): void => {
    const level = toText(given);
    if (level === 'pause' || level === 'resume') this.hold('pause', level === 'pause');
    else this.#log(level, args);
  };

  #log(level: string, args: unknown[]): void {
    const { heading, timing } = this.#settings;
    const meta = takeMeta(args);
    const isSwitchedOn = level === 'timing' ? timing : undefined;
    const isForced = Boolean(meta.force || isSwitchedOn);
    if ((isSwitchedOn === false && !isForced) || !this.#logger.accepts(level, isForced)) return;

    const hide = meta.redact === false ? String : this.#settings.hide;
    const [first, ...rest] = args;
    // The title is never a format.
    const title = args.length > 0 ? hide(formatMessage([first ?? ''])) : '';
    const text = hide(formatMessage(rest));
    const isPrefix = text !== '' && typeof first === 'string' && title.length <= LONGEST_TITLE && !title.includes('\n');
    const message = isPrefix ? text : [title, text].filter(Boolean).join(' ');
    this.#logger.accept({ level, heading, prefix: isPrefix ? title : undefined, message }, isForced);
  }

  readonly onTime = (level: unknown, given: unknown): void => {
    const name = toText(given);
    const now = (this.#settings.clock ?? this.#logger.shared.clock).now();
    const startedAt = this.#startedAt.get(name);
    this.#startedAt.delete(name);
    if (level === 'start') {
      if (this.#startedAt.size >= MOST_TIMERS) this.#startedAt.delete(this.#startedAt.keys().next().value as string);
      this.#startedAt.set(name, now);
    } else if (startedAt !== undefined) this.onLog('timing', name, `Completed in ${Math.round(now - startedAt)}ms`);
  };

  /** The logger is paused for as long as there is any reason. */
  hold(reason: 'pause' | 'input', isHeld: boolean): void {
    const { shared } = this.#logger;
    if (isHeld) {
      this.#holds.add(reason);
      shared.pause();
    } else if (this.#holds.delete(reason) && this.#holds.size === 0) shared.resume();
  }
}
