// Two tables of data would be 35 kB of a user's bundle, mostly because a minifier spends six bytes on each character
// outside ASCII. Packed, they are a quarter of that. scripts/checks/weight.check.ts compares every entry.
import spinners from 'cli-spinners';
import colors from 'color-name';
import type { Rolldown } from 'tsdown';

/** The space between frames and the `!` around a repeat come before it, and so are no letters. */
const FIRST_LETTER = '#'.charCodeAt(0);

/** Gives the alphabet as the steps between its code units, and the frames as letters that point into it. */
function pack(frames: string[]): string[] {
  const alphabet = [...new Set(frames.join('').split(''))].sort();
  const steps = alphabet.map((unit, index) => unit.charCodeAt(0) - (alphabet[index - 1]?.charCodeAt(0) ?? 0));
  const letterOf = (unit: string) => String.fromCharCode(FIRST_LETTER + alphabet.indexOf(unit));
  return [steps.join(), frames.map((frame) => frame.replace(/./gs, letterOf)).join(' ')].map(foldRepeats);
}

/** Writes what has come before as `!distance,length!`, wherever that is shorter. */
function foldRepeats(text: string): string {
  let folded = '';
  for (let index = 0; index < text.length; ) {
    let longest = { distance: 0, length: 0 };
    for (let distance = 1; distance <= index; distance++) {
      let length = 0;
      while (text[index + length] === text[index + length - distance]) length++;
      if (length > longest.length) longest = { distance, length };
    }
    const repeat = `!${longest.distance.toString(36)},${longest.length.toString(36)}!`;
    const isShorter = repeat.length < longest.length;
    folded += isShorter ? repeat : text[index];
    index += isShorter ? longest.length : 1;
  }
  return folded;
}

/** A spinner is unpacked on first use, because all of them would add a millisecond to `import`. */
function spinnersModule(): string {
  const rows = Object.entries(spinners).map(([name, { interval, frames }]) => [name, interval, ...pack(frames)]);
  return `
    const unfold = (folded) => folded.split('!').reduce((text, part, index) => {
      if (index % 2 === 0) return text + part;
      const [distance, length] = part.split(',').map((digits) => parseInt(digits, 36));
      return text.padEnd(text.length + length, text.slice(-distance));
    });
    function unpack(steps, spelt) {
      let code = 0;
      const alphabet = unfold(steps).split(',').map((step) => String.fromCharCode(code += Number(step)));
      const unitOf = (letter) => alphabet[letter.charCodeAt(0) - ${FIRST_LETTER}];
      return unfold(spelt).split(' ').map((frame) => frame.replace(/./gs, unitOf));
    }
    const ROWS = ${JSON.stringify(rows.map((row) => row.join('\n')).join('\t'))};
    export default Object.fromEntries(ROWS.split('\\t').map((row) => {
      const [name, interval, steps, spelt] = row.split('\\n');
      let frames;
      return [name, { interval: Number(interval), get frames() { return frames ??= unpack(steps, spelt); } }];
    }));`;
}

/** Each name is followed by its six hex digits. */
function colorsModule(): string {
  const hexOf = (rgb: readonly number[]) => Buffer.from(rgb).toString('hex');
  const entries = Object.entries(colors).map(([name, rgb]) => name + hexOf(rgb));
  return `
    export default Object.fromEntries('${entries.join(' ')}'.split(' ').map((entry) => {
      const rgb = parseInt(entry.slice(-6), 16);
      return [entry.slice(0, -6), Object.freeze([rgb >> 16, (rgb >> 8) & 255, rgb & 255])];
    }));`;
}

export const packedTables: Rolldown.Plugin = {
  name: 'packed-tables',
  load: {
    filter: { id: /[\\/](cli-spinners[\\/]spinners\.json|color-name[\\/]index\.js)$/ },
    handler: (id) => ({ code: id.endsWith('.json') ? spinnersModule() : colorsModule(), moduleType: 'js' }),
  },
};
