export { eslintConfig as default, eslintConfig as 'module.exports' } from '../../style/tooling/plugins.ts';
