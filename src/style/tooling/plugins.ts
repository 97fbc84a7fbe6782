// The types are spelled out, so that none of these tools has to be installed for them.
import { type ConstantOptions, createDyeReplacements, dyeGlobals } from './constants.ts';

type Define = Record<string, unknown>;
type Globals = Record<string, 'readonly'>;

/** Replaces the `__DYE_*__` constants in a Vite build. Your own `define` entries win. */
export function vitePlugin(options?: ConstantOptions): {
  name: string;
  config(config: { define?: Define }): { define: Define };
} {
  return {
    name: 'gaugeline-style',
    config: (config) => ({ define: { ...createDyeReplacements(options), ...config.define } }),
  };
}

/** Replaces the `__DYE_*__` constants in a Rolldown build. Your own `transform.define` entries win. */
export function rolldownPlugin(options?: ConstantOptions): {
  name: string;
  options<Input extends { transform?: { define?: Record<string, string> } }>(input: Input): Input;
} {
  return {
    name: 'gaugeline-style',
    options: (input) => ({
      ...input,
      transform: { ...input.transform, define: { ...createDyeReplacements(options), ...input.transform?.define } },
    }),
  };
}

/** A block of ESLint's flat config that declares the constants. */
export const eslintConfig: { name: string; languageOptions: { globals: Globals } } = {
  name: 'gaugeline/style',
  languageOptions: { globals: dyeGlobals },
};

/** An oxlint config that declares the constants. They sit in an override, which `extends` passes on. */
export const oxlintConfig: { overrides: { files: string[]; globals: Globals }[] } = {
  overrides: [{ files: ['**/*'], globals: dyeGlobals }],
};
