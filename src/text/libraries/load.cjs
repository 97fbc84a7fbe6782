// These libraries take longer to load than all of gaugeline, and most output needs none of them. This file is
// CommonJS, and ships as it is, because `require` is the one synchronous way to load that bundlers follow.

/** Bundlers do not follow this kind of `require`. */
const requireFrom = (file) => process.getBuiltinModule('node:module').createRequire(file);

/**
 * On Node 20, requiring an ES module while a dependency of it is being imported breaks that module for the whole
 * process, and Ink imports the same libraries. Requiring the dependency itself only throws, so those go first.
 */
function requireDependencies(name, fromFile) {
  const file = requireFrom(fromFile).resolve(name);
  const requireThere = requireFrom(file);
  for (const dependency of Object.keys(requireThere('./package.json').dependencies ?? {})) {
    requireDependencies(dependency, file);
    requireThere(dependency);
  }
}

function onFirstCall(loader, name, requireInstalled) {
  const load = () => {
    try {
      // A module in a bundle has no file, and nothing in a bundle is still loading.
      if (module.filename) requireDependencies(name, module.filename);
      return requireInstalled().default;
    } catch {
      // An ES module cannot be required here, or not just now.
      return undefined;
    }
  };
  let library;
  return () => {
    // A bundle has the installed libraries, and needs no second copy.
    library ??= load() ?? requireFrom(module.filename)('./bundled.cjs')[loader]();
    return library;
  };
}

exports.stringWidth = onFirstCall('stringWidth', 'string-width', () => require('string-width'));
exports.cliCursor = onFirstCall('cliCursor', 'cli-cursor', () => require('cli-cursor'));
