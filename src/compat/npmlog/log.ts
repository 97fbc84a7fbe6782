import { EventEmitter } from 'node:events';
import { eventLine, logEvent } from '../../events/events.ts';
import { formatMessage } from '../../log/log-message.ts';
import { environmentOf, type OutputStream, userMode } from '../../terminal/capabilities.ts';
import { type Region, regionOf } from '../../terminal/region.ts';
import { safeWriterOf } from '../../terminal/safe-write.ts';
import { boundedCache } from '../../text/bounded-cache.ts';
import { codedError, describeValue } from '../../text/errors.ts';
import { type Clock, systemClock } from '../../tracker/clock.ts';
import { toText } from '../../tracker/inputs.ts';
import { RELEASE } from '../../tracker/release.ts';
import { sharedBetweenCopies } from '../../tracker/shared.ts';
import { TrackerGroup } from '../are-we-there-yet/tracker-group.ts';
import { refusesColor, showsColor } from '../environment.ts';
import { Gauge } from '../gauge/gauge.ts';
import type { ClassicStatus } from '../gauge/types.ts';
import { type Colors, linesOf, loglineOf, styled } from './lines.ts';
import { trackerMakers } from './trackers.ts';
import type * as types from './types.ts';

const LEVELS: [name: types.NpmLevel, rank: number, style?: types.NpmStyle, label?: string][] = [
  ['silly', -Infinity, { inverse: true }, 'sill'],
  ['verbose', 1000, { fg: 'cyan', bg: 'black' }, 'verb'],
  ['info', 2000, { fg: 'green' }],
  ['timing', 2500, { fg: 'green', bg: 'black' }],
  ['http', 3000, { fg: 'green', bg: 'black' }],
  ['notice', 3500, { fg: 'cyan', bg: 'black' }],
  ['warn', 4000, { fg: 'black', bg: 'yellow' }, 'WARN'],
  ['error', 5000, { fg: 'red', bg: 'black' }, 'ERR!'],
  ['silent', Infinity],
];

const GAUGE_TEMPLATE = [
  { type: 'progressbar', length: 20 },
  { type: 'activityIndicator', kerning: 1, length: 1 },
  { type: 'section', default: '' },
  ':',
  { type: 'logline', kerning: 1, default: '' },
];

/** What is known about the stream, worked out when it is first written to. */
interface Target extends Colors {
  region: Region;
  isJson: boolean;
  isTTY: boolean | undefined;
}

export function createLog(clock: Clock = systemClock): types.NpmLogger {
  // Methods call one another through `log`, because programs replace them.
  const log = new EventEmitter() as types.NpmLogger;
  let stream: OutputStream | null = process.stderr;
  let known: Target | undefined;
  let hasColor: boolean | undefined;
  let hasUnicode: boolean | undefined;
  let held: types.NpmMessage[] | undefined;
  let nextId = 0;

  const ownGauge = new Gauge(stream, { enabled: false, template: GAUGE_TEMPLATE, clock });
  // Programs set `log.gauge` to null before they take the stream away, because npmlog throws otherwise.
  const gauge = (): Gauge => log.gauge ?? ownGauge;
  const targetOf = (to: OutputStream): Target => {
    if (known && known.isTTY === to.isTTY) return known;
    const isJson = userMode(environmentOf(to)) === 'json';
    const keeps = hasColor || !refusesColor(to);
    known = { region: regionOf(to), isJson, isTTY: to.isTTY, paints: hasColor ?? showsColor(to), keeps };
    return known;
  };
  const switchTo = (color: boolean | undefined, unicode: boolean | undefined): void => {
    hasColor = color;
    hasUnicode = unicode;
    known = undefined;
    gauge().setTheme({ hasColor, hasUnicode });
  };
  const followProgress = (): void => (log.progressEnabled && stream && !held ? gauge().enable() : gauge().disable());
  const onChange = (name?: string): void => log.showProgress(name);

  const keep = (record: types.NpmMessage): void => {
    const { maxRecordSize } = log;
    if (log.record.push(record) - maxRecordSize <= maxRecordSize / 10) return;
    const kept = Math.floor(maxRecordSize * 0.9) || Math.floor(maxRecordSize);
    log.record = kept > 0 ? log.record.slice(-kept) : [];
  };

  const print = (to: OutputStream, record: types.NpmMessage): void => {
    const target = targetOf(to);
    // On a terminal the region keeps the gauge under the lines.
    if (log.progressEnabled && !to.isTTY) log.clearProgress();
    if (target.isJson) {
      const { level, prefix, message } = record;
      const event = logEvent({ level, prefix: prefix || undefined, heading: log.heading, message }, clock.now());
      target.region.print(to, eventLine(event));
    } else target.region.print(to, linesOf(log, record, target));
    log.showProgress();
  };

  Object.defineProperty(log, 'stream', {
    get: () => stream,
    set(next: OutputStream | null) {
      if (next) gauge().setWriteTo(next, next);
      stream = next;
      known = undefined;
      if (log.progressEnabled) followProgress();
    },
  });

  define(
    log,
    trackerMakers(log, () => log.tracker),
  );
  define(log, {
    level: 'info',
    heading: undefined,
    headingStyle: { fg: 'white', bg: 'black' },
    prefixStyle: { fg: 'magenta' },
    record: [],
    maxRecordSize: 10_000,
    levels: {},
    disp: {},
    style: {},
    gauge: ownGauge,
    tracker: new TrackerGroup(),
    progressEnabled: false,

    useColor: () => (stream ? targetOf(stream).paints : Boolean(hasColor)),
    enableColor: () => switchTo(true, hasUnicode),
    disableColor: () => switchTo(false, hasUnicode),
    enableUnicode: () => switchTo(hasColor, true),
    disableUnicode: () => switchTo(hasColor, false),
    setGaugeTemplate: (template) => gauge().setTemplate(template),
    setGaugeThemeset: (themes) => gauge().setThemeset(themes),

    enableProgress() {
      if (log.progressEnabled) return;
      log.progressEnabled = true;
      log.tracker.on('change', onChange);
      followProgress();
    },

    disableProgress() {
      if (!log.progressEnabled) return;
      log.progressEnabled = false;
      log.tracker.removeListener('change', onChange);
      followProgress();
    },

    clearProgress(callback) {
      if (log.progressEnabled) gauge().hide(callback);
      else if (callback) process.nextTick(callback);
    },

    showProgress(name, completed) {
      if (!log.progressEnabled || !stream) return;
      const status: ClassicStatus = { completed: completed || log.tracker.completed() };
      if (name) status.section = name;
      const last = log.record.at(-1);
      if (last) {
        const isSilent = log.levels[log.level] === Infinity;
        status.subsection = isSilent ? '' : last.prefix;
        status.logline = isSilent ? '' : loglineOf(log, last, targetOf(stream));
      }
      gauge().show(status);
    },

    pause() {
      held ??= [];
      if (log.progressEnabled) followProgress();
    },

    resume() {
      if (!held) return;
      const records = held;
      held = undefined;
      for (const record of records) log.emitLog(record);
      if (log.progressEnabled) followProgress();
    },

    log(level, given, ...messageRaw) {
      if (!Object.hasOwn(log.levels, level)) {
        const message = `Undefined log level: ${JSON.stringify(describeValue(level))}`;
        log.emit('error', codedError('ERR_UNKNOWN_LEVEL', message));
        return;
      }
      const prefix = toText(given || '');
      const record = { id: nextId++, level, prefix, message: formatMessage(messageRaw), messageRaw };
      const levelEvent = eventOf(level);
      log.emit('log', record);
      log.emit(levelEvent, record);
      // A prefix must not repeat one of those events, nor throw for being "error".
      if (prefix && prefix !== 'log' && prefix !== levelEvent && log.listenerCount(prefix) > 0)
        log.emit(prefix, record);
      keep(record);
      log.emitLog(record);
    },

    emitLog(record) {
      if (held) {
        held.push(record);
        return;
      }
      if (log.progressEnabled) gauge().pulse(record.prefix);
      const rank = log.levels[record.level];
      if (rank === undefined || rank === Infinity || rank < (log.levels[log.level] as number)) return;
      if (stream) print(stream, record);
    },

    write(text, style) {
      if (stream) safeWriterOf(stream)(styled(toText(text), style, targetOf(stream).paints));
    },

    addLevel(level, rank, style, label) {
      log.levels[level] = rank;
      log.style[level] = style;
      log.disp[level] = label ?? level;
      if (!log[level]) define(log, { [level]: (...args: unknown[]) => log.log(level, ...args) });
    },
  });

  for (const level of LEVELS) log.addLevel(...level);
  // An unknown level is reported as an event, and is no reason to crash.
  log.on('error', () => {});
  return log;
}

/** As `Object.assign`, which would turn an object with this many keys into a hash table that is slow to read. */
function define(log: types.NpmLogger, members: Partial<types.LoggerMembers>): void {
  Object.defineProperties(log, Object.getOwnPropertyDescriptors(members));
}

const eventOf = boundedCache(64, (level: string) => `log.${level}`);

/** A logger holds trackers, so each release has its own. The first one keeps the settings of all. */
function createReleaseLog(): types.NpmLogger {
  const own = createLog();
  const first = sharedBetweenCopies('npmlog', () => own);
  for (const name of first === own ? [] : ['level', 'levels', 'heading']) {
    Object.defineProperty(own, name, { get: () => first[name], set: (value) => Reflect.set(first, name, value) });
  }
  return own;
}

/** The logger of the process, with the interface of the `npmlog` package. */
export const log: types.NpmLogger = sharedBetweenCopies(`npmlog@${RELEASE}`, createReleaseLog);

// The types inside have other names than those they stand for, or bundling would make each refer to itself.
export declare namespace log {
  type Logger = types.NpmLogger;
  type LogLevels = types.NpmLevel;
  type MessageObject = types.NpmMessage;
  type StyleObject = types.NpmStyle;
}
