import './style/global.ts';

export {
  arrayToRGBA,
  crackRGB,
  hexToRGB,
  mix,
  nameToRGB,
  normalizeCSS,
  rgbToHex,
  rgbToX11,
  setAlpha,
  stockColorPalette,
  x11ToCSS,
} from '../style/color/convert.ts';
export { detectColorLevel } from '../style/detect.ts';
export { souls, unzalgo, zalgo } from '../style/effects/zalgo.ts';
export { defaultProfile, type HighlightProfile } from '../style/highlight-profile.ts';
export {
  ansi,
  createStyle,
  dye,
  gradient,
  hasColor,
  highlight,
  markup,
  rainbow,
  type StyleInstance,
  type StyleOptions,
  type StyleToken,
  strip,
  style,
} from '../style/instance.ts';
export { escapeMarkup } from '../style/notations/markup.ts';
export type { ColorLevel, StyleSpec } from '../style/paint.ts';
export { AnsiState, type AnsiStateInput } from '../style/stream/ansi-state.ts';
export type { AttachedConsole, Style } from '../style/style.ts';
