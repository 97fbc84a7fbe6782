export { Gauge as default, Gauge as 'module.exports' } from '../compat/gauge/gauge.ts';
