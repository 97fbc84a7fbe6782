// The build puts a copy of each library in this file, for wherever an ES module cannot be required.
exports.stringWidth = () => require('string-width').default;
exports.cliCursor = () => require('cli-cursor').default;
