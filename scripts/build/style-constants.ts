import type { Rolldown } from 'tsdown';
import { dyeGlobals } from '../../src/style/tooling/constants.ts';
import { oxlintConfig } from '../../src/style/tooling/plugins.ts';

// Bundling types drops these lines, which name nothing, and with them the globals.
const FIRST_LINE_OF_TYPES = {
  'style/global.d.ts': 'export {};',
  'style.d.ts': "import './style/global.js';",
  'style/runtime-fallback.d.ts': "import './global.js';",
  'style/runtime-fallback/strip.d.ts': "import '../global.js';",
};

// Tells linters and TypeScript about the __DYE_*__ constants.
export const styleConstants: Rolldown.Plugin = {
  name: 'style-constants',
  generateBundle(_options, bundle) {
    for (const [name, content] of Object.entries({ globals: dyeGlobals, oxlint: oxlintConfig })) {
      this.emitFile({ type: 'asset', fileName: `style/${name}.json`, source: `${JSON.stringify(content, null, 2)}\n` });
    }
    for (const [fileName, line] of Object.entries(FIRST_LINE_OF_TYPES)) {
      const chunk = bundle[fileName];
      if (chunk?.type === 'chunk') chunk.code = `${line}\n${chunk.code}`;
    }
  },
};
