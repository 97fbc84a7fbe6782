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

// The code of each file. Early releases of the originals have these files at the top, and later ones in lib/.
const ALIASES = {
  npmlog: { main: 'log', files: { log: whole('npmlog') } },
  gauge: {
    main: 'index',
    files: {
      index: whole('gauge'),
      plumbing: whole('gauge/plumbing'),
      themes: whole('gauge/themes'),
      'theme-set': whole('gauge/theme-set'),
      'base-theme': whole('gauge/base-theme'),
    },
  },
  'are-we-there-yet': {
    main: 'index',
    files: {
      // Spelt out, so that Node finds the names for `import { Tracker }`.
      index: ['Tracker', 'TrackerGroup', 'TrackerStream'].map((name) => `exports.${name} = ${tracker(name)}`).join(''),
      tracker: `module.exports = ${tracker('Tracker')}`,
      'tracker-group': `module.exports = ${tracker('TrackerGroup')}`,
      'tracker-stream': `module.exports = ${tracker('TrackerStream')}`,
    },
  },
};

function contentsOf(original, { main, files }) {
  const name = `gaugeline-${original}`;
  const description = `Puts gaugeline in place of ${original}, through an override`;
  const dependencies = { gaugeline: `^${version}` };
  const manifest = { name, version, description, license, engines, type: 'commonjs', main: `${main}.js`, dependencies };
  return [
    ['package.json', `${JSON.stringify(manifest, null, 2)}\n`],
    [
      'README.md',
      `# ${name}\n\n${description}. With npm, add this to your \`package.json\`:\n\n` +
        `\`\`\`json\n{ "overrides": { "${original}": "npm:${name}@^${version}" } }\n\`\`\`\n\n` +
        'For pnpm and Yarn, see `docs/migration.md` in the `gaugeline` package.\n',
    ],
    ...Object.entries(files).flatMap(([file, code]) => [
      [`${file}.js`, code],
      [`lib/${file}.js`, code],
    ]),
  ];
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
