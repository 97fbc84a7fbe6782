/** A set of small whole numbers, one bit each: adding and deleting are constant, and members come in order. */
export class PositionSet {
  readonly #words: number[] = [];
  #size = 0;
  /** No word before this one has a member. */
  #firstWord = 0;

  add(position: number): void {
    const word = position >>> 5;
    while (this.#words.length <= word) this.#words.push(0);
    this.#words[word] = (this.#words[word] as number) | (1 << position);
    if (this.#size++ === 0 || word < this.#firstWord) this.#firstWord = word;
  }

  /** `position` must be a member. */
  delete(position: number): void {
    const word = position >>> 5;
    this.#words[word] = (this.#words[word] as number) & ~(1 << position);
    this.#size--;
  }

  first(limit: number): number[] {
    const found: number[] = [];
    const wanted = Math.min(limit, this.#size);
    for (let word = this.#firstWord; found.length < wanted; word++) {
      if (found.length === 0) this.#firstWord = word;
      for (let bits = this.#words[word] as number; bits !== 0 && found.length < wanted; bits &= bits - 1) {
        found.push(word * 32 + 31 - Math.clz32(bits & -bits));
      }
    }
    return found;
  }

  last(limit: number): number[] {
    const found: number[] = [];
    for (let word = this.#words.length - 1; word >= 0 && found.length < limit; word--) {
      for (let bits = this.#words[word] as number; bits !== 0 && found.length < limit; ) {
        const highest = 31 - Math.clz32(bits);
        found.push(word * 32 + highest);
        bits ^= 1 << highest;
      }
    }
    return found.reverse();
  }
}
