export { type Chroma, chroma } from '../../style/notations/chroma.ts';
