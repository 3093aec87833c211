// A package.json names the files that the project's own build would make. In a
// scratch tree those may be missing, and then it must lead to what is there.
"use strict";

const fs = require("fs");
const path = require("path");
const { write } = require("./tree.cjs");

/** @typedef {string | null | object} Exports */

/** @typedef {{name?: string, type?: string, main?: string, exports?: Exports} & Record<string, Exports | undefined>} PackageJSON */

const SCRIPTS = [".js", ".mjs", ".cjs"];
const SOURCES = [".ts", ".tsx", ".mts", ".cts", ".jsx", ...SCRIPTS];

/**
 * Returns what a package.json holds. What is wrong with it is for the compiler or the runner to say.
 * @type {(dir: string) => PackageJSON}
 */
function readPackageJSON(dir) {
  try {
    return JSON.parse(fs.readFileSync(path.join(dir, "package.json"), "utf8").replace(/^\uFEFF/, "")) || {};
  } catch {
    return {};
  }
}

/** @type {(pattern: string, files: string[]) => boolean} */
function isAmong(pattern, files) {
  const [head, tail] = path.normalize(pattern).split("*");
  return files.some(file => (tail === undefined ? file === head : file.startsWith(head) && file.endsWith(tail)));
}

/**
 * Returns the file that an entry point such as ./dist/esm/index.mjs was made from, or a pattern for such.
 * @type {(target: string, files: string[], extensions?: string[]) => string | undefined}
 */
function retarget(target, files, extensions = SCRIPTS) {
  const segments = path.normalize(target).replace(/(\.d)?\.[cm]?[jt]sx?$/, "").split("/");
  const stems = segments.map((_, i) => segments.slice(i).join("/")).flatMap(stem => [stem, `src/${stem}`, `source/${stem}`]);
  const found = stems.flatMap(stem => extensions.map(extension => stem + extension)).find(name => isAmong(name, files));
  return found && `./${target.endsWith("*") && extensions === SCRIPTS ? found.replace(/\*\.[cm]?js$/, "*") : found}`;
}

/**
 * Returns exports in which some conditions always hold. The compiler and Node.js would take "node" even for a browser.
 * @type {(exports: Exports, conditions: string[]) => Exports}
 */
function underConditions(exports, conditions) {
  if (!exports || typeof exports === "string" || conditions.length === 0) return exports;
  if (Array.isArray(exports)) return exports.map(item => underConditions(item, conditions));
  /** @type {Record<string, Exports>} */
  const kept = {};
  for (const [key, target] of Object.entries(exports)) {
    if (key === "node" && conditions.includes("browser")) continue;
    kept[conditions.includes(key) ? "default" : key] = underConditions(target, conditions);
    if ("default" in kept) break;
  }
  return kept;
}

/** @type {(exports: Exports | undefined) => string[]} */
function targetsOf(exports) {
  return typeof exports === "string" ? [exports] : Object.values(exports || {}).flatMap(targetsOf);
}

/** @type {(exports: Exports, change: (target: string) => string) => Exports} */
function mapTargets(exports, change) {
  if (!exports || typeof exports !== "object") return typeof exports === "string" ? change(exports) : exports;
  if (Array.isArray(exports)) return exports.map(item => mapTargets(item, change));
  return Object.fromEntries(Object.entries(exports).map(([key, target]) => [key, mapTargets(target, change)]));
}

/**
 * Has the package.json in a directory hold under some conditions, and lead to files that exist.
 * @param {string} dir
 * @param {string[]} conditions
 * @param {string[]} files Those of the package.
 * @param {(target: string) => string | undefined} standIn Gives what is there in place of a target that is not.
 */
function mendEntries(dir, conditions, files, standIn) {
  const original = readPackageJSON(dir);
  const mended = { ...original };
  for (const field of ["exports", "imports", "main", "module", "types", "typings"].filter(field => original[field])) {
    const isPath = (/** @type {string} */ target) => field !== "imports" || target.startsWith("./");
    const selected = underConditions(original[field] ?? null, conditions);
    mended[field] = mapTargets(selected, target => (isPath(target) && !isAmong(target, files) && standIn(target)) || target);
  }
  if (JSON.stringify(mended) !== JSON.stringify(original)) write(path.join(dir, "package.json"), JSON.stringify(mended, null, 2));
}

/**
 * Returns the variables that have Node.js select by some conditions in packages from npm too.
 * @type {(conditions: string[]) => Record<string, string>}
 */
function environmentFor(conditions) {
  const flags = conditions.map(condition => `--conditions=${condition}`);
  return flags.length === 0 ? {} : { NODE_OPTIONS: [process.env.NODE_OPTIONS || "", ...flags].join(" ").trim() };
}

module.exports = { SOURCES, environmentFor, isAmong, mendEntries, readPackageJSON, retarget, targetsOf, underConditions };
