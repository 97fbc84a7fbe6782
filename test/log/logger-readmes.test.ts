// The logging examples of curry-console and better-console-utilities, in our spelling.
import { createStyle, defaultProfile, mix, rgbToHex } from 'gaugeline/style';
import { describe, expect, test } from 'vitest';
import { loggerOnScreen } from './logger-support.ts';

const style = createStyle({ level: 3 });
const HUES = ['black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white'];
const BADGE = { label: 'MY-LABEL', labelStyle: 'white bg-blue', style: 'white' };
const SHOWN_BADGE = '<white bg-blue> MY-LABEL </>';

/** Neither package shows a level. */
function line(options, ...args) {
  const { log, cells } = loggerOnScreen({ badge: '' });
  log.with(options).info(...args);
  return cells();
}

describe('curry-console', () => {
  test('a plain call, and a coloured one', () => {
    expect(line({}, 'Native Testing')).toBe('Native Testing');
    expect(line({ style: 'green' }, 'CurryConsole Testing')).toBe('<green>CurryConsole Testing</>');
  });

  test.each([
    ...HUES.flatMap((hue) => [hue, `bg-${hue}`]).map((name) => [name, name]),
    ...['bold', 'dim', 'italic', 'underline', 'blink', 'hidden', 'overline'].map((name) => [name, name]),
    ['reverse', 'inverse'],
    ['strike', 'strikethrough'],
    ['bg-blue white', 'white bg-blue'],
    ['red blink', 'blink red'],
    ['red reset bold', 'bold'],
    ['#5B3300', '#5b3300'],
    ['#FFF', '#ffffff'],
    ['bg-rgb(235,80,80)', 'bg-#eb5050'],
    ['bg-rgb(235,80,80) rgb(255,255,255)', '#ffffff bg-#eb5050'],
  ])('%s, for the text and for a label', (spec, shown) => {
    expect(line({ style: spec }, 'testing')).toBe(`<${shown}>testing</>`);
    expect(line({ label: 'MY-LABEL', labelStyle: spec }, 'testing')).toBe(`<${shown}> MY-LABEL </> testing`);
  });

  test('a label', () => {
    expect(line({ label: 'LABEL-NAME', labelStyle: style.white.bgBlue }, 'This is a test message!')).toBe(
      '<white bg-blue> LABEL-NAME </> This is a test message!',
    );
  });

  test('values of other types', () => {
    expect(line(BADGE, 'This is a test.', 12345, [1, 2, 4, 5], { id: 1 })).toBe(
      `${SHOWN_BADGE} <white>This is a test. 12345 [ 1, 2, 4, 5 ] { id: 1 }</>`,
    );
  });

  test('a rainbow, which ends with its line', () => {
    const { log, cells } = loggerOnScreen({ badge: '' });
    log.info(style.rainbow('rainbow'));
    log.info('after');
    expect(cells()).toBe(
      '<#e53935>r</><#f57c00>a</><#d4b000>i</><#2eaa3c>n</><#00a5b8>b</><#3d5afe>o</><#b83dd6>w</>\nafter',
    );
  });

  test('debug: the caller of one message', () => {
    const { log, cells } = loggerOnScreen({ badge: '' }, { columns: 500 });
    log.with({ ...BADGE, label: 'NODEJS', caller: true }).info('testing');
    log.info('plain');
    expect(cells().replace(/\(.*[/\\](.*):\d+:\d+\)/, '($1)')).toBe(
      '<white bg-blue> NODEJS </> <white>testing</> <dim>(logger-readmes.test.ts)</>\nplain',
    );
  });

  test('delay and indent', () => {
    const { log, text, clock } = loggerOnScreen({ badge: '' });
    log.with({ delay: 500, indent: '\t' }).info('later');
    log.with({ indent: '--> ' }).info('now');
    clock.advance(499);
    expect(text()).toBe('--> now');
    clock.advance(1);
    expect(text()).toBe('--> now\n    later');
  });

  test('the message event', () => {
    const { log, terminal, text } = loggerOnScreen({ hidden: true });
    log.on('message', (record) => terminal.stream.write(`Event Emitted for ${record.level}\n`));
    log.warn('careful');
    expect(text()).toBe('Event Emitted for warn');
  });

  test('defaults for each method', () => {
    const { log, cells } = loggerOnScreen({
      badge: '',
      label: 'APP',
      levels: {
        notice: { style: 'white', labelStyle: 'white bg-blue' },
        info: { style: 'cyan', labelStyle: 'black bg-cyan' },
        warn: { style: 'yellow', labelStyle: 'black bg-yellow' },
        error: { style: 'red', labelStyle: 'white bg-red' },
      },
    });
    for (const level of ['notice', 'info', 'warn', 'error']) log[level](level);
    expect(cells().split('\n')).toEqual([
      '<white bg-blue> APP </> <white>notice</>',
      '<black bg-cyan> APP </> <cyan>info</>',
      '<black bg-yellow> APP </> <yellow>warn</>',
      '<white bg-red> APP </> <red>error</>',
    ]);
  });

  test('verbose off, with a history, and on again for one message', () => {
    const { log, text } = loggerOnScreen({ badge: '', hidden: true });
    log.with({ label: 'DB' }).info('secret');
    log.with({ hidden: false }).info('shown');
    expect(text()).toBe('shown');
    expect(log.history).toMatchObject([{ level: 'info', label: 'DB', message: 'secret' }, { message: 'shown' }]);
    log.resetHistory();
    expect(log.history).toEqual([]);
  });

  test('the profiler, in a loop', () => {
    const { log, cells, clock } = loggerOnScreen({ badge: '', since: true });
    for (let index = 0; index < 5; index++) {
      clock.advance(25 * index);
      log.with(BADGE).info(`index: ${index}`);
    }
    expect(cells().split('\n')).toEqual(
      [0, 1, 2, 3, 4].map((index) => `${SHOWN_BADGE} <white>index: ${index}</> <dim>+${25 * index}ms</>`),
    );
  });

  test('the global console, with its empty line', () => {
    const { log, text } = loggerOnScreen({ level: 'verbose', timestamp: () => 'T' });
    const before = { ...console };
    const restore = log.captureConsole();
    try {
      for (const method of ['log', 'info', 'debug', 'warn', 'error']) console[method]('by %s', method);
      console.log();
      console.log('end');
    } finally {
      restore();
    }
    expect(text()).toBe(
      'T info by log\nT info by info\nT verb by debug\nT WARN by warn\nT ERR! by error\n\nT info end',
    );
    expect({ ...console }).toEqual(before);
  });
});

describe('better-console-utilities', () => {
  test('the default profile', () => {
    expect(line({ highlight: true }, 'Hello World!')).toBe('<green>Hello World!</>');
    expect(line({ highlight: true }, { hello: 'world', foo: 'bar' }).replaceAll('black-bright', 'gray')).toBe(
      "<gray>{</> <cyan>hello</><gray>:</> <green>'world'</><gray>,</> <cyan>foo</><gray>:</> <green>'bar'</> <gray>}</>",
    );
  });

  test('themes and colours', () => {
    expect(line({ style: 'white bg#181818 bold' }, 'a')).toBe('<bold white bg-#181818>a</>');
    expect(line({ style: '0,180,255 bg40,84,124 italic underline' }, 'a')).toBe(
      '<italic underline #00b4ff bg-#28547c>a</>',
    );
    expect(line({ style: `red bg-${rgbToHex(mix('#181818', 'white', 0.052))}` }, 'a')).toBe('<red bg-#242424>a</>');
  });

  test('a copy of the default profile, and an empty one', () => {
    expect(line({ highlight: { extends: defaultProfile, string: 'blue' } }, 'a', 1)).toBe('<blue>a</> <yellow>1</>');
    expect(line({ highlight: {} }, 'a', 1)).toBe('a 1');
  });

  test('a profile of your own', () => {
    const parts = { default: '#9CDCFE', value: '#9CDCFE', brackets: '#aaaaaa', punctuation: '#808080' };
    const highlight = {
      default: '#ffffff',
      string: '#C4785B',
      number: '#B5CEA8',
      boolean: '#569CD6',
      object: { ...parts, key: '#569CD6 bold' },
      array: parts,
      overrides: [
        { match: /(?<!\\)(['"`])(?:\\\1|.)*?(\1)/g, style: '#C4785B' },
        { match: /[0-9]+/g, style: '#B5CEA8' },
        { match: [/ERROR/g, /danger/gi], style: '#be0000 bold flash underscore' },
        { match: 'Hello World', style: 'blink invert' },
      ],
    };
    const string = (text) => `<#c4785b>${text}</>`;
    const key = (text) => `<bold #569cd6>${text}</><#808080>:</>`;
    const comma = '<#808080>,</>';
    const hello = '<blink inverse #c4785b>Hello World</>';

    expect(line({ highlight }, 'Hello World!')).toBe(hello + string('!'));
    const tagged = style.markup(
      '[fg=red]The red fox[/>] and "some glow over" [fg=00FF00]the green bear[/>] on a [fg=ffaa00 st=blink]warm[/>] [fg=ff8800]orange[/>] day at 13:45 with [fg=blue]the blue wolf[/>]',
    );
    expect(line({ highlight }, tagged)).toBe(
      `<red>The red fox</>${string(' and "some glow over" ')}<#00ff00>the green bear</>${string(' on a ')}` +
        `<blink #ffaa00>warm</>${string(' ')}<#ff8800>orange</>${string(' day at ')}<#b5cea8>13</>${string(':')}` +
        `<#b5cea8>45</>${string(' with ')}<blue>the blue wolf</>`,
    );
    const value = { name: 'Hello World', active: true, count: 8, list: ['first', 'second', 12345] };
    expect(line({ highlight }, value).split('\n')).toEqual([
      '<#aaaaaa>{</>',
      `  ${key('name')} ${string("'")}${hello}${string("'")}${comma}`,
      `  ${key('active')} <#569cd6>true</>${comma}`,
      `  ${key('count')} <#b5cea8>8</>${comma}`,
      `  ${key('list')} <#aaaaaa>[</> ${string("'first'")}${comma} ${string("'second'")}${comma} <#b5cea8>12345</> <#aaaaaa>]</>`,
      '<#aaaaaa>}</>',
    ]);
  });

  test('what both packages print as empty, or throw on', () => {
    const value = { map: new Map([['a', 1]]), at: new Date(0) };
    value.self = value;
    const { log, text } = loggerOnScreen({ badge: '', highlight: true });
    log.info(value);
    expect(text().replace(/\s+/g, ' ')).toBe(
      "{ map: Map(1) { 'a' => 1 }, at: 1970-01-01T00:00:00.000Z, self: [Circular] }",
    );
  });
});
