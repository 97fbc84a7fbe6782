export { themes as default, themes as 'module.exports' } from '../../compat/gauge/themes.ts';
