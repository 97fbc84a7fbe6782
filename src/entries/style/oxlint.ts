export { oxlintConfig as default } from '../../style/tooling/plugins.ts';
