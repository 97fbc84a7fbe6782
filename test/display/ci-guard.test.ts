import { createLogger } from 'gaugeline';
import { describe, expect, test } from 'vitest';
import { breakCommands } from '../../src/text/ci-commands.ts';
import { testDisplay } from '../support/test-display.ts';

const PAYLOADS = ['::error::boom', ' \t::warning file=a::boom', 'x ##[error]boom', 'x ##vso[task.complete]boom'];

/** The lines that GitHub's or Azure's runner would obey. */
const commandsIn = (writes: readonly string[]) =>
  writes
    .join('')
    .split(/[\r\n]/)
    .filter((line) => /^\s*::.*::|##(vso)?\[/.test(line));

describe.each([{ GITHUB_ACTIONS: 'true' }, { TF_BUILD: 'True' }])('under %o', (env) => {
  test.each(['plain', 'live', 'json'] as const)("users' text stays text in %s mode", (mode) => {
    for (const text of PAYLOADS) {
      const { display, terminal, stream, clock } = testDisplay({ env, columns: 200 }, { mode });
      const root = display.progress(text, { total: 2, detail: text });
      const step = root.add(text);
      step.update({ fields: { [text]: text } });
      step.output().write(`${text}\n`);
      clock.advance(10_000);
      step.fail(`first\n${text}`);
      root.warn(text);
      const log = createLogger({ stream, mode, badge: '' });
      log.info('%s', text);
      log.child(text).info(`first\n${text}`);
      expect(commandsIn(terminal.writes)).toEqual([]);
      expect(terminal.writes.join('').split('boom').length).toBeGreaterThan(8);
    }
  });

  test('what a program prints on purpose passes unchanged', () => {
    const { display, terminal, stream } = testDisplay({ env }, { mode: 'plain' });
    display.log('::group::Build');
    const release = createLogger({ stream, mode: 'plain', badge: '' }).captureConsole();
    console.log('##vso[task.complete]');
    release();
    expect(terminal.writes).toEqual(['::group::Build\n', '##vso[task.complete]\n']);
  });
});

test('JSON keeps its value, and nothing changes outside those runners', () => {
  const json = testDisplay({ env: { TF_BUILD: 'True' } }, { mode: 'json' });
  json.display.progress('##vso[a.b]');
  expect(JSON.parse(json.terminal.writes[0] as string).name).toBe('##vso[a.b]');
  const elsewhere = testDisplay({ env: { CI: 'true' } });
  elsewhere.display.progress('::error::a').succeed('##[b]');
  expect(elsewhere.terminal.writes).toEqual(['::error::a: done, ##[b]\n']);
});

test.each([
  ['  ::error::a', '  : :error::a'],
  ['a\n\u00a0::stop-commands::b', 'a\n\u00a0: :stop-commands::b'],
  [':\u200b:error::a', ': \u200b:error::a'],
  ['###vso[a.b] ##[c]', '## #vso[a.b] # #[c]'],
  ['#\u00ad#[error]', '# \u00ad#[error]'],
  ['std::vector::at ::error::a', 'std::vector::at ::error::a'],
  ['::1 localhost', '::1 localhost'],
  ['## [1.0.0]', '## [1.0.0]'],
])('%j becomes %j', (text, safe) => {
  expect(breakCommands(text)).toBe(safe);
});
