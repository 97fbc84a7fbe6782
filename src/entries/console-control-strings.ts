export * from '../compat/console-control-strings/index.ts';
export * as default from '../compat/console-control-strings/index.ts';
