// Builds the scratch tree in which the compiler and the tests run. It mirrors the
// workspace, and holds nothing but declared inputs.
"use strict";

const fs = require("fs");
const os = require("os");
const path = require("path");

/**
 * An input: where Bazel has it, and where it is in the workspace. It may be a directory.
 * @typedef {{path: string, at: string}} Input
 */

/**
 * A unit that the target depends on, directly or not. They come lowest first.
 * @typedef {object} Unit
 * @property {string} label
 * @property {string} dir Its package's directory.
 * @property {string} importPath What the target imports its package by.
 * @property {string} repositoryPath How that starts, if the package is in another repository.
 * @property {string[]} below The labels of all that it depends on.
 * @property {Record<string, string>} outputs
 * @property {string | null} typings Only a vs_typescript has these.
 */

/** A Failure is the user's to mend, so it needs no stack trace. */
class Failure extends Error {}

/**
 * Runs main in a new temporary directory, and exits with what it returns.
 * @param {(scratch: string) => number} main
 */
function inScratch(main) {
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "vsgen-")));
  try {
    process.exitCode = main(scratch);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    console.error(error.message);
    process.exitCode = 1;
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

/**
 * The environment for a program that runs in the scratch tree. One from rules_js refuses to run without
 * BAZEL_BINDIR. It takes the tree for the execution root, and unless told otherwise follows no link out of that.
 */
const FOR_RULES_JS = { BAZEL_BINDIR: ".", JS_BINARY__PATCH_NODE_FS: "0" };

/** @type {Set<string>} */
const madeDirs = new Set();

/** @param {string} file */
function makeParent(file) {
  const dir = path.dirname(file);
  if (!madeDirs.has(dir)) fs.mkdirSync(dir, { recursive: true });
  madeDirs.add(dir);
}

/** @type {(file: string, contents: string | Buffer) => void} */
function write(file, contents) {
  makeParent(file);
  fs.writeFileSync(file, contents);
}

/** @type {(from: string, to: string) => void} */
function copy(from, to) {
  makeParent(to);
  const mode = fs.statSync(from).mode & 0o100 ? 0o755 : 0o644;
  fs.writeFileSync(to, fs.readFileSync(from), { mode });
}

/** @param {string} file */
function isDirectory(file) {
  return fs.existsSync(file) && fs.statSync(file).isDirectory();
}

/**
 * Returns the files under a directory, by their paths below it. A sandbox leaves out an empty one.
 * @param {string} dir
 * @returns {string[]}
 */
function filesUnder(dir) {
  if (!fs.existsSync(dir)) return [];
  return fs.readdirSync(dir).sort().flatMap(name => {
    const entry = path.join(dir, name);
    return isDirectory(entry) ? filesUnder(entry).map(file => `${name}/${file}`) : [name];
  });
}

/**
 * Returns a path relative to a directory, or null if it is not under that.
 * @type {(dir: string, file: string) => string | null}
 */
function below(dir, file) {
  if (dir === ".") return file;
  return file.startsWith(dir + "/") ? file.slice(dir.length + 1) : null;
}

/**
 * Lays the files of units over each other. A unit's file hides that of one which it depends on.
 * @template T
 * @param {Unit[]} units
 * @param {(unit: Unit) => [string, T][]} filesOf Gives each file with the path that it wants.
 * @returns {Map<string, T>}
 */
function overlay(units, filesOf) {
  /** @type {Map<string, {unit: Unit, file: T}[]>} */
  const rivals = new Map();
  for (const unit of units) {
    for (const [name, file] of filesOf(unit)) {
      const unbeaten = (rivals.get(name) || []).filter(other => !unit.below.includes(other.unit.label));
      rivals.set(name, [...unbeaten, { unit, file }]);
    }
  }
  const winners = new Map();
  for (const [name, [first, second]] of rivals) {
    if (second) {
      throw new Failure(`two files for ${name}, from ${first.unit.label} and ${second.unit.label}\n  Have one layer use the other, or drop one file.`);
    }
    winners.set(name, first.file);
  }
  return winners;
}

/**
 * Returns the units of each package, by its directory.
 * @param {Unit[]} units
 */
function byPackage(units) {
  /** @type {Map<string, Unit[]>} */
  const packages = new Map();
  for (const unit of units) packages.set(unit.dir, [...(packages.get(unit.dir) || []), unit]);
  return packages;
}

module.exports = { FOR_RULES_JS, Failure, below, byPackage, copy, filesUnder, inScratch, isDirectory, makeParent, overlay, write };
