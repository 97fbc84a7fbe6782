export { baseTheme as default, baseTheme as 'module.exports' } from '../../compat/gauge/base-theme.ts';
