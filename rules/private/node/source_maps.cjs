// A source map names its sources by their paths from the execution root, which are
// those of the workspace, and has the way up to there as its sourceRoot. So it
// holds no absolute path, and whatever moves it has only that one field to mend.
"use strict";

const path = require("path");

const INLINE = /^(\/\/# sourceMappingURL=data:application\/json;base64,)(.*)$/m;

/** @typedef {{sourceRoot?: string, sources: string[]}} SourceMap */

/**
 * Changes a source map, or the one that is inlined in a script.
 * @type {(name: string, text: string, change: (map: SourceMap) => void) => string}
 */
function changeMap(name, text, change) {
  /** @param {string} json */
  const changed = json => {
    const map = JSON.parse(json);
    change(map);
    return JSON.stringify(map);
  };
  if (name.endsWith(".map")) return changed(text);
  return text.replace(INLINE, (_, head, data) => head + Buffer.from(changed(Buffer.from(data, "base64").toString())).toString("base64"));
}

/**
 * Returns the sourceRoot of a map that is at a path from the execution root.
 * @param {string} file
 */
function wayUpFrom(file) {
  return "../".repeat(path.normalize(file).split("/").length - 1);
}

module.exports = { changeMap, wayUpFrom };
