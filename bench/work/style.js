import { runContender, timePerCall } from '../contender.js';

const TEXTS = ['text', 'some/path/to/file.ts', 'another text here', 'x'.repeat(80)];

function timeStyles(style) {
  const kept = [];
  const time = (make) =>
    timePerCall((index) => {
      kept[index & 3] = make(TEXTS[index & 3]);
    }, 10_000).ns;
  return {
    ns: time((text) => style.red.bold(text)),
    nestedNs: time((text) => style.red(`a${style.blue.bold(text)}c`)),
  };
}

await runContender({
  gaugeline: async () => timeStyles((await import('gaugeline/style')).createStyle({ level: 3 })),
  chalk: async () => timeStyles(new (await import('chalk')).Chalk({ level: 3 })),
});
