import { type Clock, systemClock } from '../tracker/clock.ts';

// Each regular frame earns a little credit for new rows and steps.
const MOST_CREDIT = 32;
const CREDIT_PER_FRAME = 4;
/** A step that is about to block needs its frame more than a new root does. */
const COST_OF_ROOT = 6;
// Labels change in hot loops, so they have credit of their own, which only a pause between two of them earns.
const MOST_LABELS = 64;
const PAUSE_PER_LABEL_MS = 5;

/** Decides whether a change gets a frame at once, in case the event loop blocks before the next regular one. */
export class EarlyFrames {
  #credit = MOST_CREDIT;
  #labels = MOST_LABELS;
  #labelledAt = 0;

  earn(): void {
    this.#credit = Math.min(MOST_CREDIT, this.#credit + CREDIT_PER_FRAME);
  }

  allowsRows(isStep: boolean): boolean {
    const cost = isStep ? 1 : COST_OF_ROOT;
    if (this.#credit < cost) return false;
    this.#credit -= cost;
    return true;
  }

  allowsLabel(clock: Clock = systemClock): boolean {
    const now = clock.now();
    const earned = Math.floor(Math.abs(now - this.#labelledAt) / PAUSE_PER_LABEL_MS);
    const labels = Math.min(MOST_LABELS, this.#labels + earned);
    this.#labelledAt = now;
    this.#labels = Math.max(0, labels - 1);
    return labels > 0;
  }
}
