// These libraries take longer to load than all of gaugeline, and most output needs none of them. This file is
// CommonJS, and ships as it is, because `require` is the one synchronous way to load that bundlers follow.

// What Node waits for while it reads a module, itself or through the thread of a loader hook.
const MODULE_READS = ['FSReqPromise', 'CloseReq', 'MessagePort'];

// On Node 20, requiring an ES module while one of its dependencies is being imported breaks that module for the
// whole process. Ink imports the same libraries.
const mayBeImporting = () => globalThis.process?.getActiveResourcesInfo?.().some((name) => MODULE_READS.includes(name));

function onFirstCall(name, requireInstalled) {
  let library;
  return () => {
    try {
      if (!library && !mayBeImporting()) library = requireInstalled().default;
    } catch {
      // This runtime cannot require an ES module.
    }
    library ??= require('./bundled.cjs')[name]();
    return library;
  };
}

exports.stringWidth = onFirstCall('stringWidth', () => require('string-width'));
exports.wrapAnsi = onFirstCall('wrapAnsi', () => require('wrap-ansi'));
exports.cliCursor = onFirstCall('cliCursor', () => require('cli-cursor'));
