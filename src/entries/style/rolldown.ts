export { rolldownPlugin as default } from '../../style/tooling.ts';
