export type { ThemeOverrides } from '../../themes/extend.ts';
export { type ThemeName, themes } from '../../themes/index.ts';
export type { Theme } from '../../themes/theme.ts';
export { extendTheme } from '../plumbing/look.ts';
