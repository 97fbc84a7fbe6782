// Packs the aliases through which an override puts gaugeline in place of another package's dependency.
// Usage: node scripts/pack-aliases.js [folder for the tarballs]
import { execSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

const root = new URL('..', import.meta.url);
const { version, license, engines } = JSON.parse(readFileSync(new URL('package.json', root), 'utf8'));

const whole = (path) => `module.exports = require('gaugeline/${path}');\n`;
const tracker = (name) => `require('gaugeline/are-we-there-yet').${name};\n`;
const ALL_OF_ORA = "export * from 'gaugeline/ora';\nexport { default } from 'gaugeline/ora';\n";

/** Early releases of npm's packages have their files at the top, and later ones in lib/. */
function likeNpm(main, modules) {
  const files = Object.entries(modules).flatMap(([name, code]) => [
    [`${name}.js`, code],
    [`lib/${name}.js`, code],
  ]);
  return { fields: { type: 'commonjs', main: `${main}.js` }, files: Object.fromEntries(files) };
}

/** By the name of the original: the `fields` of the alias's package.json, and the text of its `files`. */
const ALIASES = {
  npmlog: likeNpm('log', { log: whole('npmlog') }),
  gauge: likeNpm('index', {
    index: whole('gauge'),
    plumbing: whole('gauge/plumbing'),
    themes: whole('gauge/themes'),
    'theme-set': whole('gauge/theme-set'),
    'base-theme': whole('gauge/base-theme'),
  }),
  'are-we-there-yet': likeNpm('index', {
    // Spelt out, so that Node finds the names for `import { Tracker }`.
    index: ['Tracker', 'TrackerGroup', 'TrackerStream'].map((name) => `exports.${name} = ${tracker(name)}`).join(''),
    tracker: `module.exports = ${tracker('Tracker')}`,
    'tracker-group': `module.exports = ${tracker('TrackerGroup')}`,
    'tracker-stream': `module.exports = ${tracker('TrackerStream')}`,
  }),
  // ora 5 is CommonJS, and later ones are ES modules.
  ora: {
    fields: {
      type: 'commonjs',
      main: 'index.js',
      exports: { '.': { import: './index.mjs', default: './index.js' }, './package.json': './package.json' },
    },
    files: {
      'index.js': whole('ora'),
      'index.d.ts': "import ora = require('gaugeline/ora');\nexport = ora;\n",
      'index.mjs': ALL_OF_ORA,
      'index.d.mts': ALL_OF_ORA,
    },
  },
};

function contentsOf(original, { fields, files }) {
  const name = `gaugeline-${original}`;
  const description = `Puts gaugeline in place of ${original}, through an override`;
  const dependencies = { gaugeline: `^${version}` };
  const manifest = { name, version, description, license, engines, ...fields, dependencies };
  return Object.entries({
    'package.json': `${JSON.stringify(manifest, null, 2)}\n`,
    'README.md': `# ${name}\n\n${description}. See \`docs/migration.md\` in the \`gaugeline\` package.\n`,
    ...files,
  });
}

const destination = resolve(process.argv[2] ?? '.');
const scratch = mkdtempSync(join(tmpdir(), 'gaugeline-aliases-'));
try {
  for (const [original, alias] of Object.entries(ALIASES)) {
    for (const [file, text] of contentsOf(original, alias)) {
      const path = join(scratch, original, file);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text);
    }
    copyFileSync(new URL('LICENSE', root), join(scratch, original, 'LICENSE'));
  }
  mkdirSync(destination, { recursive: true });
  const folders = Object.keys(ALIASES).map((original) => `"${join(scratch, original)}"`);
  execSync(`npm pack --loglevel=error ${folders.join(' ')}`, { cwd: destination, stdio: 'inherit' });
} finally {
  rmSync(scratch, { recursive: true });
}
