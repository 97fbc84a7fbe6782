import { expect, test } from 'vitest';
import { ciBlockOf } from '../../src/text/ci-commands.ts';

const block = (name, isOpen, title = 'Build', lines = 'one\ntwo\n') =>
  ciBlockOf({ [name]: 'true' })?.(title, lines, isOpen, 1_700_000_000_900) as string;

test.each([
  ['GITHUB_ACTIONS', '::group::Build\none\ntwo\n::endgroup::\n', 'one\ntwo\n'],
  ['TF_BUILD', '##[group]Build\none\ntwo\n##[endgroup]\n', 'one\ntwo\n'],
  ['BUILDKITE', '--- Build\none\ntwo\n+++ \xa0\n', '+++ Build\none\ntwo\n'],
  ['CI', undefined, undefined],
])('a block under %s, folded and open', (name, folded, open) => {
  expect([block(name, false), block(name, true), block(name, false, 'Build', 'one\ntwo')]).toEqual([
    folded,
    open,
    folded,
  ]);
});

test('each section on GitLab has a name of its own', () => {
  const [folded, open] = [block('GITLAB_CI', false), block('GITLAB_CI', true)];
  const section = (text, options) => {
    const name = /output_\d+/.exec(text)?.[0];
    return `\x1b[0Ksection_start:1700000000:${name}${options}\r\x1b[0KBuild\none\ntwo\n\x1b[0Ksection_end:1700000000:${name}\r\x1b[0K\n`;
  };
  expect([folded, open]).toEqual([section(folded, '[collapsed=true]'), section(open, '')]);
  expect(folded.replace('[collapsed=true]', '')).not.toBe(open);
});

test('the title and the lines stay text', () => {
  expect(block('GITHUB_ACTIONS', false, '5%0A\n##[error]', '::endgroup::\n')).toBe(
    '::group::5%250A # #[error]\n: :endgroup::\n::endgroup::\n',
  );
  expect(block('TF_BUILD', true, '', 'a ##vso[task.complete]\n')).toBe('a # #vso[task.complete]\n');
  expect(block('BUILDKITE', true, 'a\n--- b', '--- a\n\x1b[32m+++ b\n~~~\n^^^ +++\n----\n')).toBe(
    '+++ a --- b\n --- a\n \x1b[32m+++ b\n ~~~\n ^^^ +++\n----\n',
  );
  expect(block('GITLAB_CI', true, 'section_end:1:a\r\x1b[0K').split('\r')).toHaveLength(3);
});
