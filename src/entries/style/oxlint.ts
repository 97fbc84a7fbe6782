export { oxlintConfig as default } from '../../style/tooling.ts';
