// Works out where a unit's sources go, and what it sees of the units below.
"use strict";

const fs = require("fs");
const path = require("path");
const { aliasesOf, linkNeighbours } = require("./aliases.cjs");
const { Failure, below, byPackage, filesUnder, isDirectory, overlay, write } = require("./tree.cjs");

/** @typedef {import("./tree.cjs").Input} Input */
/** @typedef {import("./tree.cjs").Unit} Unit */

/**
 * A source lies in the scratch tree at root/name, and in the outputs at name.
 * @typedef {Input & {root: string, name: string}} Source
 */

/** @typedef {{root: string, name: string, text: string}} Typing */

/**
 * All that the units above need of a unit, so they are not compiled again unless it changes.
 * @typedef {object} Typings
 * @property {import("./entries.cjs").PackageJSON} packageJSON
 * @property {Typing[]} files Its declarations and its JSON.
 * @property {Record<string, {root: string, name: string}>} modules The script that each source has become.
 */

const DECLARATION = /\.d\.([cm]?ts|[^./]+\.ts)$/;

/** The root of the files that are in no source directory. */
const LOOSE = "vsgen.loose";

/**
 * Returns what a source, its script and its declaration have in common.
 * @param {string} name
 */
function moduleOf(name) {
  return name.replace(/(?:\.d)?\.([cm]?)[jt]sx?$/, ".$1js");
}

/**
 * A file goes at its path below the innermost source directory. Outside them all
 * it keeps only its name, and a directory gives its contents.
 * @param {Input[]} inputs
 * @param {string} dir The package.
 * @param {string[]} srcDirs
 * @returns {Source[]}
 */
function locate(inputs, dir, srcDirs) {
  const loose = path.join(dir, LOOSE);
  const roots = srcDirs.map(root => path.join(dir, root)).sort((a, b) => (b === "." ? 0 : b.length) - (a === "." ? 0 : a.length));
  const sources = inputs.flatMap(input => {
    if (isDirectory(input.path) || !fs.existsSync(input.path)) {
      return filesUnder(input.path).map(name => ({ path: path.join(input.path, name), at: path.join(loose, name), root: loose, name }));
    }
    const root = roots.find(root => below(root, input.at) !== null) ?? path.dirname(input.at);
    return [{ ...input, root, name: path.relative(root, input.at) }];
  });
  /** @type {Map<string, Source>} */
  const byName = new Map();
  for (const source of sources) {
    const other = byName.get(source.name);
    if (other && other.path !== source.path) throw new Failure(`two files for ${source.name}:\n  ${other.path}\n  ${source.path}`);
    byName.set(source.name, source);
  }
  return [...byName.values()];
}

/** @type {(file: string) => Typings} */
function readTypings(file) {
  return JSON.parse(fs.readFileSync(file, "utf8"));
}

/** @type {(inputs: Input[], dir: string) => Typing[]} */
function declarationsIn(inputs, dir) {
  return locate(inputs, dir, [])
    .filter(file => DECLARATION.test(file.name))
    .map(file => ({ root: path.join(dir, LOOSE), name: file.name, text: fs.readFileSync(file.path, "utf8") }));
}

/** @type {(unit: Unit) => Typings} */
function typingsOf(unit) {
  if (unit.typings) return readTypings(unit.typings);
  const trees = unit.outputs.dts ? [{ path: unit.outputs.dts, at: "" }] : [];
  return { packageJSON: {}, files: declarationsIn(trees, unit.dir), modules: {} };
}

/**
 * Puts the typings of the units below into the tree, and returns those of the unit's own package.
 * @param {{dir: string, units: Unit[], declarations: Input[], conditions: string[]}} unit
 * @param {Source[]} sources
 * @param {string} top
 */
function placeUnits(unit, sources, top) {
  const lower = declarationsIn(unit.declarations, unit.dir);
  for (const [dir, units] of byPackage(unit.units)) {
    const typings = new Map(units.map(other => [other, typingsOf(other)]));
    const files = [...overlay(units, other => typings.get(other)?.files.map(file => [file.name, file]) || []).values()];
    if (dir === unit.dir) {
      lower.push(...files);
      continue;
    }
    // A relative import, or paths, may lead to its own directory too.
    const aliases = aliasesOf(units[0].importPath, [...typings.values()], unit.conditions);
    for (const [place, packageJSON] of [...aliases, [dir, aliases[0][1]]]) {
      if (!fs.existsSync(path.join(top, place, "package.json"))) write(path.join(top, place, "package.json"), packageJSON);
    }
    for (const file of files) {
      for (const place of [file.root, ...aliases.map(([place]) => place)]) write(path.join(top, place, file.name), file.text);
    }
    for (const [place] of aliases) linkNeighbours(units[0], top, place);
  }
  const hidden = new Set(sources.filter(source => !/\.[cm]?jsx?$/.test(source.name)).map(source => moduleOf(source.name)));
  const placed = lower.filter(file => !hidden.has(moduleOf(file.name))).map(file => ({ ...file, at: path.join(file.root, file.name) }));
  for (const file of placed) write(path.join(top, file.at), file.text);
  spreadPackageJSON([...sources, ...placed], top);
  return placed;
}

/**
 * The outputs of all roots end up in one directory, so a package.json at the top of one governs them all.
 * @type {(files: {root: string, name: string, at: string}[], top: string) => void}
 */
function spreadPackageJSON(files, top) {
  const governing = files.find(file => file.name === "package.json");
  if (!governing) return;
  for (const root of new Set(files.map(file => file.root))) {
    const file = path.join(top, root, "package.json");
    if (!fs.existsSync(file)) write(file, fs.readFileSync(path.join(top, governing.at)));
  }
}

module.exports = { DECLARATION, locate, moduleOf, placeUnits, readTypings };
