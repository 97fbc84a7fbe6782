/**
 * The version in package.json. `import` and `require` load a copy of the code each, and the two may handle each
 * other's nodes. Another release lays its nodes out differently.
 */
export const RELEASE = '0.2.0';
