// What `require()` gives as members of the logger, for named imports. The methods work detached.
import { log as logger } from './log.ts';
import type { LoggerMembers } from './types.ts';

export const log: LoggerMembers['log'] = logger.log;
export const silly: LoggerMembers['silly'] = logger.silly;
export const verbose: LoggerMembers['verbose'] = logger.verbose;
export const info: LoggerMembers['info'] = logger.info;
export const timing: LoggerMembers['timing'] = logger.timing;
export const http: LoggerMembers['http'] = logger.http;
export const notice: LoggerMembers['notice'] = logger.notice;
export const warn: LoggerMembers['warn'] = logger.warn;
export const error: LoggerMembers['error'] = logger.error;
export const silent: LoggerMembers['silent'] = logger.silent;
export const addLevel: LoggerMembers['addLevel'] = logger.addLevel;
export const pause: LoggerMembers['pause'] = logger.pause;
export const resume: LoggerMembers['resume'] = logger.resume;
export const enableColor: LoggerMembers['enableColor'] = logger.enableColor;
export const disableColor: LoggerMembers['disableColor'] = logger.disableColor;
export const enableUnicode: LoggerMembers['enableUnicode'] = logger.enableUnicode;
export const disableUnicode: LoggerMembers['disableUnicode'] = logger.disableUnicode;
export const enableProgress: LoggerMembers['enableProgress'] = logger.enableProgress;
export const disableProgress: LoggerMembers['disableProgress'] = logger.disableProgress;
export const setGaugeTemplate: LoggerMembers['setGaugeTemplate'] = logger.setGaugeTemplate;
export const setGaugeThemeset: LoggerMembers['setGaugeThemeset'] = logger.setGaugeThemeset;
export const newItem: LoggerMembers['newItem'] = logger.newItem;
export const newStream: LoggerMembers['newStream'] = logger.newStream;
export const newGroup: LoggerMembers['newGroup'] = logger.newGroup;
