// What keeps a user's bundle small. scripts/checks/weight.check.ts holds the sizes.
import spinners from 'cli-spinners';
import type { Rolldown } from 'tsdown';

/** A bundler can see for itself that these do nothing. */
const INERT = ['Literal', 'Identifier', 'ArrowFunctionExpression', 'FunctionExpression', 'ClassExpression'];

/**
 * Lets a bundler drop each top-level constant that the program does not use. It would otherwise keep every one that
 * is made by a call, with all that the call needs, since a chunk holds many modules. So what must happen at import
 * whatever is used belongs in a statement of its own, in a file that `sideEffects` in package.json lists.
 */
export const droppableConstants: Rolldown.Plugin = {
  name: 'droppable-constants',
  // Any earlier, and the build's own clean-up would take the functions away again.
  generateBundle(_options, bundle) {
    for (const chunk of Object.values(bundle)) {
      if (chunk.type !== 'chunk' || !chunk.fileName.endsWith('.js')) continue;
      const values = this.parse(chunk.code)
        .body.flatMap((statement) => (statement.type === 'VariableDeclaration' ? statement.declarations : []))
        .flatMap(({ init }) => (init && !INERT.includes(init.type) ? init : []));
      chunk.code = values.reduceRight(
        (code, { start, end }) =>
          `${code.slice(0, start)}/* @__PURE__ */ (() => (${code.slice(start, end)}))()${code.slice(end)}`,
        chunk.code,
      );
    }
  },
};

/**
 * Writes each of cli-spinners as its alphabet, and its frames as letters that point into it. A minifier spends six
 * bytes on each character outside ASCII, which makes the plain table 32 kB.
 */
export const packedSpinners: Rolldown.Plugin = {
  name: 'packed-spinners',
  load: {
    filter: { id: /[\\/]cli-spinners[\\/]spinners\.json$/ },
    handler() {
      const rows = Object.entries(spinners).map(([name, { interval, frames }]) => {
        const alphabet = [...new Set(frames.join('').split(''))];
        const spelt = frames.map((frame) =>
          frame.replace(/./gs, (unit) => String.fromCharCode(FIRST_LETTER + alphabet.indexOf(unit))),
        );
        return JSON.stringify([name, interval, alphabet.join(''), spelt.join(' ')]);
      });
      return { code: `export default Object.fromEntries([${rows.join(',\n')}].map(${UNPACK}));`, moduleType: 'js' };
    },
  },
};

/** The space between two frames comes before it, and so is in no alphabet. */
const FIRST_LETTER = '#'.charCodeAt(0);
/** On first use, because all of them would add a millisecond to `import`. */
const UNPACK = `([name, interval, alphabet, spelt]) => {
  const unitOf = (letter) => alphabet[letter.charCodeAt(0) - ${FIRST_LETTER}] ?? '\\n';
  let frames;
  return [name, { interval, get frames() { return frames ??= spelt.replace(/./gs, unitOf).split('\\n'); } }];
}`;
