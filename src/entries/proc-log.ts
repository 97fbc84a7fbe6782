export { input, log, META, output, procLog as default, procLog as 'module.exports', time } from '../compat/proc-log.ts';
