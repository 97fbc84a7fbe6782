export { vitePlugin as default } from '../../style/tooling.ts';
