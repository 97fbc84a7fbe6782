import { boundedCache } from '../../text/bounded-cache.ts';
import { splitEscapes, styleOrLink } from '../../text/escapes.ts';
import { MAX_LABEL_LENGTH, sanitizeLabel } from '../../text/sanitize.ts';
import { isNarrow, textWidth } from '../../text/width.ts';
import type { Drawn } from './parts.ts';

/** Text from the status. Its styles end with it. */
export function statusText(text: string): Drawn {
  if (text.length <= MAX_LABEL_LENGTH && isNarrow(text)) return { text, width: text.length };
  const safe = sanitizeLabel(text, true);
  return { text: safe, width: textWidth(safe) };
}

/** Text from a theme or template. A style may be opened in one item and closed in another, so it is left as it is. */
export function themeText(text: string): Drawn {
  return text.length <= 512 ? cachedThemeText(text) : readThemeText(text);
}

const cachedThemeText = boundedCache(512, readThemeText);

function readThemeText(text: string): Drawn {
  const safe = splitEscapes(text, (run) => sanitizeLabel(run, false), styleOrLink);
  return { text: safe, width: textWidth(safe) };
}
