export * from '../compat/are-we-there-yet/index.ts';
export * as default from '../compat/are-we-there-yet/index.ts';
