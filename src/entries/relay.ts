export { framing } from '../relay/framing/index.ts';
