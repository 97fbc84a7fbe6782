// gauge's rules for how many cells each item of a template gets.
import type { Align } from '../../text/fit.ts';

/** An item that has something to show. */
export interface Part {
  /** Safe text, or a function of the cells that it gets. */
  content: Drawn | ((cells: number) => Drawn);
  /** Absent while it stretches. */
  cells: number | undefined;
  /** 0 is no limit. */
  min: number;
  max: number;
  align: Align;
  kerning: number;
  /** The spaces asked for on each side. Kerning does not reach past the ends of the template. */
  padLeft: number;
  padRight: number;
  isFirst: boolean;
  /** The spaces that it gets on its left, given its neighbour. */
  gap: number;
}

export interface Drawn {
  text: string;
  width: number;
}

/** Neighbours share their kerning: only what the one on the left does not give is added. */
export function gapBefore({ isFirst, kerning, padLeft }: Part, given: number): number {
  return !isFirst && given < kerning ? kerning - given : padLeft;
}

/** Gives each stretching part an even share of what the others leave, rounded to the nearest cell. */
export function stretchParts(parts: readonly Part[], width: number): void {
  let spare = width;
  let open = 0;
  let hasLimits = false;
  let given = 0;
  for (const part of parts) {
    part.gap = gapBefore(part, given);
    given = part.padRight;
    if (part.cells !== undefined) spare -= part.gap + part.cells + part.padRight;
    else {
      open++;
      hasLimits ||= part.min > 0 || part.max > 0;
    }
  }
  const share = (): number => Math.round(Math.max(0, spare) / open);

  // A part that is held to a limit changes the share of the rest.
  for (const limit of hasLimits ? LIMITS : []) {
    for (let before = -1; before !== open; ) {
      before = open;
      const even = share();
      for (const part of parts) {
        const needed = part.gap + part[limit] + part.padRight;
        if (part.cells !== undefined || part[limit] === 0 || needed < even !== (limit === 'max')) continue;
        part.cells = part[limit];
        spare -= needed;
        open--;
      }
    }
  }
  if (open > 0) for (const part of parts) part.cells ??= share();
}

const LIMITS = ['max', 'min'] as const;
