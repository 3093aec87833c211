// Plain JavaScript, which passes through to the output. It loads both ways.
(function (fill) {
  if (typeof define === "function") define(["exports"], fill);
  else fill(exports);
})(function (exports) {
  exports.shout = (text) => text.toUpperCase();
});
