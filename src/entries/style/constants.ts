export { createDyeRawValues, createDyeReplacements, dyeGlobals } from '../../style/constants.ts';
