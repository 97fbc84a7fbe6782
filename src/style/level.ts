import { type ColorStream, detectColorLevel } from './detect.ts';
import { type ColorLevel, checkLevel } from './paint.ts';

/** The level that an instance and all its styles share: the one that was chosen, or else the stream's. */
export class LevelSetting {
  readonly #stream: ColorStream | undefined;
  #level: ColorLevel | undefined;
  /** How often the level was set. Styles watch this plain field, which is quicker to read than `level`. */
  changes = 0;

  constructor(stream?: ColorStream) {
    this.#stream = stream;
  }

  /** Detected at first use, because merely touching `process.stdout` costs milliseconds. */
  get level(): ColorLevel {
    this.#level ??= this.#detect();
    return this.#level;
  }

  set level(level: ColorLevel) {
    this.#level = checkLevel(level);
    this.changes++;
  }

  /** The level for text that is known to go to another stream. */
  levelFor(stream: ColorStream): ColorLevel {
    return this.changes > 0 ? this.level : detectColorLevel(stream);
  }

  get enabled(): boolean {
    return this.level > 0;
  }

  /** Turns colour off, or on with as much as the stream has and at least 16 colours. */
  set enabled(enabled: boolean) {
    this.level = enabled ? this.level || this.#detect() || 1 : 0;
  }

  get supportsColor(): boolean {
    return this.#detect() > 0;
  }

  #detect(): ColorLevel {
    return detectColorLevel(this.#stream ?? process.stdout);
  }
}
