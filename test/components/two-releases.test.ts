import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { otherRelease } from '../support/other-release.ts';
import { CLEAN_ENV, nodeArgs, ROOT } from '../support/pty.ts';

/** Takes its spinners through each list of steps. Every step prints an item of Static. */
const program = (defineOther, histories) => `
  import { Spinner } from 'gaugeline/ink';
  import { createTerminal } from 'gaugeline/testing';
  import { render, Static, Text } from 'ink';
  import { Component, createElement as h, Fragment, useInsertionEffect } from 'react';
  ${defineOther}
  const screens = [];
  for (const steps of ${JSON.stringify(histories)}) {
    const terminal = createTerminal();
    const app = render(null, { stdout: terminal.stream, patchConsole: false });
    for (const [index, shown] of steps.entries()) {
      app.rerender(h(Fragment, null,
        h(Static, { items: steps.slice(0, index + 1) }, (_, key) => h(Text, { key }, 'item ' + key)),
        ...[...shown].map((key) => h(key === 'a' ? Spinner : Other, { key, label: key, state: 'succeeded' })),
      ));
    }
    app.unmount();
    screens.push(terminal.text());
  }
  console.log(JSON.stringify(screens));
`;

/** Every order in which two components can come and go in three steps, before both are shown. */
const STEPS = ['a', 'b', 'ba'];
const HISTORIES = STEPS.flatMap((one) => STEPS.flatMap((two) => STEPS.map((three) => [one, two, three, 'ab'])));

async function expectEachItemOnce(defineOther) {
  const args = nodeArgs(program(defineOther, HISTORIES));
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: ROOT, env: CLEAN_ENV });
  expect(JSON.parse(stdout)).toEqual(HISTORIES.map(() => 'item 0\nitem 1\nitem 2\nitem 3\n✔ a\n✔ b'));
}

test('spinners of two releases come and go in any order around Static', async () => {
  await expectEachItemOnce(`import { Spinner as Other } from ${JSON.stringify(`${otherRelease()}/ink.js`)};`);
});

test('so they do beside a release that wraps the root at each mount, as 0.1.0 does', async () => {
  await expectEachItemOnce(`
    class Wrappers {
      isBusy = false;
      print = () => this.inner.onImmediateRender();
      layOut = () => {
        if (this.isBusy) return;
        this.isBusy = true;
        this.inner.onComputeLayout();
        this.isBusy = false;
      };
    }
    const own = new Wrappers();
    class Other extends Component {
      render() {
        let fiber = this._reactInternals;
        while (fiber.return) fiber = fiber.return;
        return h(Wrapping, { ...this.props, root: fiber.stateNode.containerInfo });
      }
    }
    function Wrapping({ label, root }) {
      useInsertionEffect(() => {
        own.inner = { onComputeLayout: root.onComputeLayout, onImmediateRender: root.onImmediateRender };
        Object.assign(root, { onComputeLayout: own.layOut, onImmediateRender: own.print });
        return () => root.onComputeLayout === own.layOut && Object.assign(root, own.inner);
      }, []);
      return h(Text, null, '✔ ' + label);
    }
  `);
});
