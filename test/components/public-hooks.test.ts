// An Ink or React whose insides have other names is made by rewriting their source as it loads.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { CLEAN_ENV, nodeArgs, ROOT } from '../support/pty.ts';

const program = (name) => `
  import Module, { register } from 'node:module';
  const rename = (source) => String(source).replace(/\\b${name}\\b/g, 'renamed');
  register('data:text/javascript,' + encodeURIComponent(\`export async function load(url, context, next) {
    const loaded = await next(url, context);
    return url.includes('/ink/build/') ? { ...loaded, source: (\${rename})(loaded.source) } : loaded;
  }\`));
  const { _compile } = Module.prototype;
  Module.prototype._compile = function (source, file, ...rest) {
    return _compile.call(this, file.includes('react-reconciler') && '${name}'[0] === '_' ? rename(source) : source, file, ...rest);
  };

  const { createLogger, Tracker } = await import('gaugeline');
  const { Log, LogLine, ProgressBar, Spinner, TrackerGroup } = await import('gaugeline/ink');
  const { createClock, renderInk } = await import('gaugeline/testing');
  const { Box, Text } = await import('ink');
  const { createElement: h, Fragment } = await import('react');
  const clock = createClock();
  const job = new Tracker('Job', { clock });
  const log = createLogger();
  const app = await renderInk(h(Fragment, null,
    h(Log, { logger: log }),
    h(Text, null, h(Spinner), ' a ', h(ProgressBar, { value: 0.5, width: 4 })),
    h(Box, { gap: 1 }, h(Text, null, 'label'), h(ProgressBar, { value: 0.5 })),
    h(TrackerGroup, { tracker: job, columns: ['name', 'percent'] }),
    h(LogLine, null, 'in the frame'),
  ), { clock, columns: 40 });
  log.info('above');
  job.add('Step', { total: 10 }).advance(4);
  await app.advance(80);
  await app.resize(30);
  await app.unmount();
  console.log(app.screen());
`;

test.each([
  ['onComputeLayout', 24],
  ['onImmediateRender', 24],
  ['yogaNode', 24],
  ['nodeValue', 24],
  ['internal_transform', 24],
  ['staticNode', 24],
  // Nothing then tells a bar that it is not inside a text, so it has the theme's width.
  ['_reactInternals', 22],
])('the components work without %s', async (name, barWidth) => {
  const options = { cwd: ROOT, env: CLEAN_ENV };
  const { stdout, stderr } = await promisify(execFile)(process.execPath, nodeArgs(program(name)), options);
  expect(stderr.replace('\x1b[?25h', '')).toBe('');
  expect(stdout.trimEnd().split('\n')).toEqual([
    'info above',
    '⠙ a ━━──',
    `label ${'━'.repeat(barWidth / 2)}${'─'.repeat(barWidth / 2)}`,
    '⠙ Job     40%',
    '└ ⠙ Step  40%',
    'info in the frame',
  ]);
});
