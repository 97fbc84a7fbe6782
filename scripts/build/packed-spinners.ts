// A minifier spends six bytes on each character outside ASCII, which makes the table of cli-spinners 32 kB of a
// user's bundle. Spelt in ASCII it is a third of that. scripts/checks/weight.check.ts compares every frame.
import spinners from 'cli-spinners';
import type { Rolldown } from 'tsdown';

/** The space between frames and the `!` around a count come before it, and so are no letters. */
const FIRST_LETTER = '#'.charCodeAt(0);

/** Gives the alphabet as the steps between its code units, and the frames as letters that point into it. */
function pack(frames: string[]): [steps: string, spelt: string] {
  const alphabet = [...new Set(frames.join('').split(''))].sort();
  const steps = alphabet.map((unit, index) => unit.charCodeAt(0) - (alphabet[index - 1]?.charCodeAt(0) ?? 0));
  const letterOf = (unit: string) => String.fromCharCode(FIRST_LETTER + alphabet.indexOf(unit));
  const spelt = frames.map((frame) => frame.replace(/./gs, letterOf)).join(' ');
  return [steps.join(), spelt.replace(/(.)\1{4,}/gs, (run, letter) => `${letter}!${run.length}!`)];
}

/** A spinner is unpacked on first use, because all of them would add a millisecond to `import`. */
const moduleOf = (rows: unknown[]) => String.raw`
  function unpack(steps, spelt) {
    let code = 0;
    const alphabet = steps.split(',').map((step) => String.fromCharCode(code += Number(step)));
    const letters = spelt.replace(/(.)!(\d+)!/gs, (_, letter, count) => letter.repeat(count));
    const unitOf = (letter) => alphabet[letter.charCodeAt(0) - ${FIRST_LETTER}];
    return letters.split(' ').map((frame) => frame.replace(/./gs, unitOf));
  }
  export default Object.fromEntries(${JSON.stringify(rows)}.map(([name, interval, steps, spelt]) => {
    let frames;
    return [name, { interval, get frames() { return frames ??= unpack(steps, spelt); } }];
  }));`;

export const packedSpinners: Rolldown.Plugin = {
  name: 'packed-spinners',
  load: {
    filter: { id: /[\\/]cli-spinners[\\/]spinners\.json$/ },
    handler() {
      const rows = Object.entries(spinners).map(([name, { interval, frames }]) => [name, interval, ...pack(frames)]);
      return { code: moduleOf(rows), moduleType: 'js' };
    },
  },
};
