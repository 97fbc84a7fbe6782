export { type Chroma, chroma } from '../../style/browser/chroma.ts';
