export { Plumbing as default, Plumbing as 'module.exports' } from '../../compat/gauge/plumbing.ts';
