import { boundedCache } from './bounded-cache.ts';
import { linkTarget, sgrParameters, splitEscapes } from './escapes.ts';
import { OFF_CODES, readSgr, type SgrAttribute } from './sgr.ts';

const MAX_LINK_LENGTH = 2083;
const BOLD_AND_FAINT = '1;2';

const LONGEST_CACHED_SEQUENCE = 64;

interface SgrCode {
  attribute: SgrAttribute | 'reset';
  code: string;
}

function codesOf(sequence: string): SgrCode[] {
  const codes: SgrCode[] = [];
  const parameters = sgrParameters(sequence);
  if (parameters !== undefined) readSgr(parameters, (attribute, code) => codes.push({ attribute, code }));
  return codes;
}

const cachedCodesOf = boundedCache(512, codesOf);

/** Opens a hyperlink, or closes one when `target` is empty. It ends in BEL because Ink 6.8 corrupts the ST form. */
export function linkSequence(target: string): string {
  return `\x1b]8;;${target}\x07`;
}

/** The colours, attributes and link in force at some point of a text, so that a cut can close and reopen them. */
export class Pen {
  readonly #codes = new Map<SgrAttribute, string>();
  #link = '';

  /** The sequences that take a plain terminal to this state. */
  get open(): string {
    let open = this.#link && linkSequence(this.#link);
    for (const code of this.#codes.values()) open += code === BOLD_AND_FAINT ? '\x1b[1m\x1b[2m' : `\x1b[${code}m`;
    return open;
  }

  /** The sequences that end this state and nothing else, so that an enclosing style can carry on. */
  get close(): string {
    return this.#closeCodes() + (this.#link && linkSequence(''));
  }

  /** Follows one escape sequence. Returns its safe spelling, which is empty unless it is a style or a link. */
  apply(sequence: string): string {
    const codes = sequence.length <= LONGEST_CACHED_SEQUENCE ? cachedCodesOf(sequence) : codesOf(sequence);
    if (codes.length > 0) return this.#applyCodes(codes);
    const target = linkTarget(sequence);
    if (target === undefined) return '';
    const previous = this.#link;
    this.#link = target.length > MAX_LINK_LENGTH ? '' : target.toWellFormed().replace(/[^!-~]+/g, encodeURIComponent);
    return (previous && linkSequence('')) + (this.#link && linkSequence(this.#link));
  }

  /** Follows every escape sequence in a text. */
  read(text: string): void {
    splitEscapes(text, String, (sequence) => this.apply(sequence));
  }

  #applyCodes(codes: readonly SgrCode[]): string {
    let spelled = '';
    for (const { attribute, code } of codes) {
      if (attribute === 'reset') {
        spelled += this.#closeCodes();
        this.#codes.clear();
      } else if (code === OFF_CODES[attribute]) {
        if (this.#codes.delete(attribute)) spelled += `\x1b[${code}m`;
      } else {
        const adds = attribute === 'intensity' && (this.#codes.get(attribute) ?? code) !== code;
        this.#codes.set(attribute, adds ? BOLD_AND_FAINT : code);
        spelled += `\x1b[${code}m`;
      }
    }
    return spelled;
  }

  #closeCodes(): string {
    let close = '';
    for (const attribute of this.#codes.keys()) close = `\x1b[${OFF_CODES[attribute]}m${close}`;
    return close;
  }
}
