export { type Chroma, chroma } from '../../style/chroma.ts';
