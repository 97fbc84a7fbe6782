export { rolldownPlugin as default } from '../../style/tooling/plugins.ts';
