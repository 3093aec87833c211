// Puts the plain dependencies of a target into a scratch tree. A package from npm
// costs one link, however many files it has.
"use strict";

const fs = require("fs");
const path = require("path");
const { readPackageJSON } = require("./entries.cjs");
const { copy, isDirectory, makeParent } = require("./tree.cjs");

/**
 * @typedef {object} Dependencies
 * @property {Map<string, string>} packages The directories of those from npm, by name.
 * @property {Map<string, string>} places Those of a version that only one member has, by their paths in the tree.
 * @property {import("./tree.cjs").Input[]} files All else.
 * @property {boolean} haveStore Packages find their own dependencies beside where links lead, as with rules_js.
 */

/**
 * Reads a list that node.bzl has written.
 * @param {string} list
 * @param {(input: {path: string, short: string}) => string} find Says where an input is.
 * @returns {Dependencies}
 */
function readDependencies(list, find) {
  /** @type {Dependencies} */
  const found = { packages: new Map(), places: new Map(), files: [], haveStore: false };

  /** @type {(file: string, at: string) => void} */
  function add(file, at) {
    const name = /(?:^|\/)node_modules\/((?:@[^/]+\/)?[^@/][^/]*)$/.exec(at)?.[1];
    if (name?.startsWith(".")) {
      found.haveStore ||= name === ".aspect_rules_js" || name === ".pnpm";
    } else if (name) {
      const place = at.replace(/^external\/[^/]+\//, "");
      const isOfMember = !place.startsWith("node_modules/") && place.split("node_modules/").length === 2;
      if (isOfMember) found.places.set(place, path.resolve(file));
      if (!found.packages.has(name) || place === `node_modules/${name}`) found.packages.set(name, path.resolve(file));
    } else if (isDirectory(file)) {
      for (const child of fs.readdirSync(file).sort()) add(path.join(file, child), `${at}/${child}`);
    } else if (fs.existsSync(file)) {
      found.files.push({ path: file, at });
    }
  }

  for (const line of fs.readFileSync(list, "utf8").split("\n").filter(Boolean)) {
    const [execPath, short] = line.split("\t");
    add(find({ path: execPath, short }), short.replace(/^\.\.\//, "external/"));
  }
  return found;
}

/**
 * Links to a directory, or to what is in it if one is there already.
 * @type {(target: string, link: string) => void}
 */
function linkInto(target, link) {
  const existing = fs.lstatSync(link, { throwIfNoEntry: false });
  if (!existing) {
    makeParent(link);
    fs.symlinkSync(target, link);
  } else if (existing.isDirectory() && isDirectory(target)) {
    for (const child of fs.readdirSync(target)) linkInto(path.join(target, child), path.join(link, child));
  }
}

/**
 * Comes after all else is in the tree, so that nothing is ever written through a link.
 * @param {Dependencies} dependencies
 * @param {string} top The tree.
 * @param {string} dir The target's package, from which a configuration may name ./node_modules.
 */
function placeDependencies(dependencies, top, dir) {
  for (const file of dependencies.files) {
    if (!fs.existsSync(path.join(top, file.at))) copy(file.path, path.join(top, file.at));
  }
  const modules = path.join(top, "node_modules");
  fs.mkdirSync(modules, { recursive: true });
  for (const [place, target] of dependencies.places) linkInto(target, path.join(top, place));
  for (const [name, target] of dependencies.packages) linkInto(target, path.join(modules, name));
  for (const member of membersAmong(dependencies.files, top)) {
    const link = path.join(modules, String(readPackageJSON(member).name));
    if (member !== top && !fs.existsSync(link)) linkInto(member, link);
  }
  if (dir !== ".") linkInto(modules, path.join(top, dir, "node_modules"));
}

/**
 * Returns the directories in the tree of the packages of the workspace that some files are in. Fixtures are none.
 * @type {(files: import("./tree.cjs").Input[], top: string) => string[]}
 */
function membersAmong(files, top) {
  const manifests = files.filter(file => path.basename(file.at) === "package.json" && !/fixture|template/i.test(file.at));
  const dirs = manifests.map(file => path.join(top, file.at, ".."));
  return [...new Set(dirs)].filter(dir => /^(@[\w.-]+\/)?\w[\w.-]*$/.test(String(readPackageJSON(dir).name ?? "")));
}

module.exports = { membersAmong, placeDependencies, readDependencies };
