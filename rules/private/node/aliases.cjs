// Another package of the workspace is imported by its path, or by the name in its
// package.json. That file describes what its own build would publish, so its entry
// points are turned to the modules that the units have.
"use strict";

const fs = require("fs");
const path = require("path");
const { retarget, targetsOf, underConditions } = require("./entries.cjs");

/** @typedef {import("./entries.cjs").Exports} Exports */

/**
 * Returns the places in node_modules for the outputs of a package, each with its package.json.
 * @param {string} importPath
 * @param {import("./sources.cjs").Typings[]} typings Those of its units.
 * @param {string[]} conditions
 * @returns {[string, string][]}
 */
function aliasesOf(importPath, typings, conditions) {
  const { name, type, main = "index.js", exports: written = null } = typings.find(unit => Object.keys(unit.packageJSON).length > 0)?.packageJSON || {};
  const exports = underConditions(written, conditions);
  /** @type {[string, string]} */
  const byPath = [path.join("node_modules", importPath), JSON.stringify({ type })];
  if (typeof name !== "string" || !/^(@[\w.-]+\/)?\w[\w.-]*$/.test(name)) return [byPath];

  const scripts = typings.flatMap(unit => Object.values(unit.modules).map(script => script.name));
  /** @param {Exports | undefined} entry */
  const first = entry => targetsOf(entry).map(target => retarget(target, scripts)).find(Boolean);
  const subpaths = Object.entries(exports || {}).filter(([key]) => key.startsWith("./"));
  const root = first(exports && typeof exports === "object" && "." in exports ? /** @type {Exports} */ (exports["."]) : subpaths.length ? null : exports) || first([main, "index.js"]);
  const entries = Object.fromEntries([[".", root], ["./*", "./*"], ...subpaths.map(([key, entry]) => [key, first(entry)])]);
  /** @type {[string, string]} */
  const byName = [path.join("node_modules", name), JSON.stringify({ type, main: root, exports: exports ? entries : undefined })];
  return name === importPath ? [byName] : [byPath, byName];
}

/**
 * Lets a package of another repository import the packages of that by their paths, as it does there.
 * @type {(unit: import("./tree.cjs").Unit, top: string, place: string) => void}
 */
function linkNeighbours(unit, top, place) {
  const link = path.join(top, place, "node_modules");
  if (unit.repositoryPath && !fs.existsSync(link)) fs.symlinkSync(path.join(top, "node_modules", unit.repositoryPath), link);
}

module.exports = { aliasesOf, linkNeighbours };
