// string-width takes about 50 ms to import and most output never needs it. The build turns this require() into a
// call of its own bundled copy, which no other bundler has to resolve and no import in flight can block.
exports.loadStringWidth = () => require('string-width').default;
