export { vitePlugin as default } from '../../style/tooling/plugins.ts';
