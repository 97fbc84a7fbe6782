export { GaugelineRenderer } from '../compat/listr2/renderer.ts';
