export { log as default, log as 'module.exports' } from '../compat/npmlog/log.ts';
export type { Logger, LogLevels, MessageObject, StyleObject } from '../compat/npmlog/types.ts';
