export { ThemeSet as default, ThemeSet as 'module.exports' } from '../../compat/gauge/theme-set.ts';
