// Checks that the components leave the boxes around them as a plain <Text> would, on whichever Ink is installed.
import './fail-on-stderr.mjs';
import assert from 'node:assert/strict';
import { Tracker } from 'gaugeline';
import { Gauge, LogLine, ProgressBar, TaskList, TrackerGroup } from 'gaugeline/ink';
import { renderBar } from 'gaugeline/plumbing';
import { createClock, renderInk } from 'gaugeline/testing';
import * as ink from 'ink';
import { createElement as h, useRef } from 'react';
import { renderToString } from './render-to-string.mjs';

const { Box, measureElement, Spacer, Static, Text } = ink;
const COLUMNS = 60;
const text = (content) => h(Text, null, content);
const title = text('Installing packages');
const job = new Tracker('Job', { total: 10, clock: createClock() });
job.advance(5);

/** Each with what must be seen of it, and the width that it asks for by itself. */
const COMPONENTS = {
  ProgressBar: [h(ProgressBar, { value: 0.5 }), /━.*─/, 22],
  Gauge: [h(Gauge, { value: 0.5 }), /⠋.*50%/, 48],
  TrackerGroup: [h(TrackerGroup, { tracker: job }), /⠋ Job.*50%/, 48],
  TaskList: [h(TaskList, { tasks: [{ name: 'Job' }] }), /○ Job/, 48],
  LogLine: [h(LogLine, null, 'hello'), /info hello/, 10],
};

// In each layout, `row` and `column` make the user's boxes, and `it` stands for the component.
const border = { borderStyle: 'classic' };
/** Here the parent or the siblings decide the width. */
// biome-ignore format: a table
const WITH_ROOM = {
  'a centred dialog': ({ row, column, it }) => row({ justifyContent: 'center' }, column({ ...border, paddingX: 1 }, title, it)),
  'a dialog in a centred column': ({ column, it }) => column({ alignItems: 'center' }, column(border, title, it)),
  'alignSelf flex-end': ({ column, it }) => column({}, column({ ...border, alignSelf: 'flex-end' }, title, it)),
  'alignSelf flex-start': ({ column, it }) => column({ ...border, alignSelf: 'flex-start' }, title, it),
  'a sidebar that must not grow': ({ row, column, it }) => row({}, column({ ...border, flexGrow: 0 }, title, it), row({ ...border, flexGrow: 1 }, text('main'))),
  'a pane that grows': ({ row, column, it }) => row({}, row(border, text('menu')), column({ ...border, flexGrow: 1 }, it)),
  'two panes that grow': ({ row, column, it }) => row({}, column({ ...border, flexGrow: 1 }, title, it), column({ ...border, flexGrow: 1 }, title)),
  'two halves': ({ row, column, it }) => row({}, column({ ...border, width: '50%' }, it), column({ ...border, width: '50%' }, title)),
  'an absolute box': ({ column, it }) => column({ height: 5 }, column({ ...border, position: 'absolute', marginLeft: 38 }, title, it)),
  'space between': ({ row, column, it }) => row({ justifyContent: 'space-between' }, column(border, title, it), row(border, text('right'))),
  'a spacer': ({ row, column, it }) => row({}, column({}, title, it), h(Spacer), row({}, text('right'))),
  'cards that wrap': ({ row, column, it }) => row({ flexWrap: 'wrap' }, ...[1, 2, 3].map(() => column(border, title, it))),
  'a fixed width': ({ row, it }) => row({ ...border, width: 30 }, it),
  'a least width': ({ row, column, it }) => row({}, column({ ...border, minWidth: 30 }, it)),
  'a tall column': ({ column, it }) => column({ height: 6 }, it, column({}, title)),
  'beside a label': ({ row, it }) => row({ ...border, gap: 1 }, row({}, text('label')), it),
  'beside a label in a dialog': ({ row, column, it }) => row({}, column(border, title, row({}, text('a '), it))),
};
/** Here nothing else gives the box a width, so it is as around a text of the component's own width. */
// biome-ignore format: a table
const WITHOUT_ROOM = {
  'a centred dialog': ({ row, it }) => row({ justifyContent: 'center' }, row({ ...border, paddingX: 1 }, it)),
  'a nested row': ({ row, it }) => row({}, row({ gap: 1 }, text('a b'), it), row({}, text('|'))),
  'rows in rows': ({ row, it }) => row({}, row({}, row({}, row({}, it)))),
  'alignSelf flex-end': ({ row, it }) => row({ alignSelf: 'flex-end' }, it),
  'before a spacer': ({ row, it }) => row({}, row({}, it), h(Spacer), row({}, text('right'))),
  'an absolute box': ({ column, it }) => column({ height: 3 }, column({ position: 'absolute', marginLeft: 8 }, it)),
};

/** The screen, and the place and size of each of the user's boxes. */
function layOut(layout, it) {
  const boxes = [];
  const ref = (element) => void (element && boxes.push(element.yogaNode.getComputedLayout()));
  const boxOf = (flexDirection, props, ...children) => h(Box, { flexDirection, ...props, ref }, ...children);
  const [row, column] = ['row', 'column'].map((direction) => boxOf.bind(null, direction));
  return { screen: renderToString(layout({ row, column, it }), { columns: COLUMNS }), boxes };
}

function compare(layouts, textWidthFor) {
  for (const [place, layout] of Object.entries(layouts)) {
    for (const [name, [component, sight, ownWidth]] of Object.entries(COMPONENTS)) {
      const plain = layOut(layout, text('x'.repeat(textWidthFor(ownWidth))));
      const { screen, boxes } = layOut(layout, component);
      const story = `${name} in ${place}:\n${screen}\n${plain.screen}`;
      assert.ok(boxes.length > 0);
      assert.deepEqual(boxes, plain.boxes, story);
      assert.match(screen, sight, story);
      assert.equal(screen.split('\n').length, plain.screen.split('\n').length, story);
    }
  }
}

const checks = {
  'boxes are as around a plain text'() {
    compare(WITH_ROOM, () => 1);
    compare(WITHOUT_ROOM, (ownWidth) => ownWidth);
  },

  'a bar takes only what its neighbours leave'() {
    const bar = h(ProgressBar, { value: 0.5 });
    for (const wrap of ['wrap', 'truncate']) {
      for (const length of [1, 13, 14, 34, 35, 36, 45]) {
        const label = h(Text, { wrap }, 'some/long/path/'.repeat(3).slice(0, length));
        const row = (middle) => renderToString(h(Box, { gap: 1 }, label, middle, text('50%')), { columns: 40 });
        const room = Math.max(0, 35 - length);
        for (const [drawn, width] of [
          [row(bar), room],
          [row(h(Box, null, bar)), Math.min(room, 22)],
        ]) {
          assert.equal(drawn.replace(/[━╸─]/g, ' '), row(h(Box, { width })));
          assert.equal(drawn.replace(/[^━╸─]/g, ''), renderBar(0.5, { width }));
        }
      }
    }
  },

  async 'a group keeps its bars inside Static'() {
    const item = h(Box, { key: 1, flexDirection: 'column' }, text('A suite'), h(TrackerGroup, { tracker: job }));
    const view = (items) => h(Static, { items }, () => item);
    const app = await renderInk(view([]), { columns: COLUMNS });
    await app.rerender(view([1]));
    assert.match(app.screen(), /^A suite\n⠋ Job +━+╸?─+ +50%/);
    await app.unmount();
  },

  async 'a change of height reaches the app'() {
    const clock = createClock();
    const root = new Tracker('Job', { clock });
    let box;
    const App = () => {
      box = useRef(null);
      const height = ink.useBoxMetrics?.(box).height;
      const group = h(Box, { ref: box }, h(TrackerGroup, { tracker: root }));
      return h(Box, { flexDirection: 'column' }, group, text(`${height} rows`));
    };
    const app = await renderInk(h(App), { clock });
    for (let index = 0; index < 4; index++) root.add('Step').advance();
    await app.advance(80);
    assert.equal(measureElement(box.current).height, 5);
    // Ink 6.8 has no such hook.
    if (ink.useBoxMetrics) assert.match(app.screen(), /\n5 rows$/);
    await app.unmount();
  },
};

for (const [name, check] of Object.entries(checks)) {
  await check();
  console.log(`ok  ${name}`);
}
