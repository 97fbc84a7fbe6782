export { createDyeRawValues, createDyeReplacements, dyeGlobals } from '../../style/tooling/constants.ts';
