export { log as default, log as 'module.exports' } from '../compat/npmlog/log.ts';
export * from '../compat/npmlog/methods.ts';
export type {
  NpmLevel as LogLevels,
  NpmLogger as Logger,
  NpmMessage as MessageObject,
  NpmStyle as StyleObject,
} from '../compat/npmlog/types.ts';
