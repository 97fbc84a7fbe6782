import { runContender, timePerCall } from '../contender.js';

const TEMPLATE = [
  { type: 'progressbar', length: 20 },
  { type: 'activityIndicator', kerning: 1, length: 1 },
  { type: 'section', kerning: 1, default: '' },
  { type: 'subsection', kerning: 1, default: '' },
];

// byteLength reads the whole line, so that no contender gains from a string that is never joined.
const timeLines = (draw) =>
  timePerCall((index) => {
    Buffer.byteLength(
      draw({ section: 'fetch', subsection: `package-${index}`, completed: (index % 1000) / 1000, spun: index }),
    );
  }, 100);

async function timePlumbing(from) {
  const { default: Plumbing } = await import(from('plumbing'));
  const { default: themes } = await import(from('themes'));
  const plumbing = new Plumbing(themes.getTheme('colorBrailleSpinner'), TEMPLATE, 80);
  return timeLines((status) => plumbing.show(status));
}

await runContender({
  async gaugeline() {
    const { renderGauge } = await import('gaugeline/plumbing');
    const options = { theme: 'npm', template: TEMPLATE, width: 80, colorLevel: 1 };
    return timeLines((status) => renderGauge(status, options));
  },
  'gaugeline/gauge': () => timePlumbing((part) => `gaugeline/gauge/${part}`),
  gauge: () => timePlumbing((part) => `gauge/lib/${part}.js`),
});
