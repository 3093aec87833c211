// The program of vs_npm_test. Usage: node project.cjs RUNFILES MANIFEST [ARGUMENT...]
//
// It runs a script as npm would, in a tree that is the project's: each source and
// each configuration is in its own place, and the members of a workspace are links.
"use strict";

const { spawnSync } = require("child_process");
const fs = require("fs");
const path = require("path");
const { SOURCES, environmentFor, isAmong, mendEntries, readPackageJSON, retarget, targetsOf } = require("./entries.cjs");
const { membersAmong, placeDependencies, readDependencies } = require("./packages.cjs");
const { byPackage, copy, filesUnder, inScratch, makeParent } = require("./tree.cjs");

/**
 * What npm_test.bzl writes. Its paths start at the main repository's runfiles.
 * @typedef {object} Manifest
 * @property {string} cmd
 * @property {string[]} conditions
 * @property {string} deps
 * @property {string} dir
 * @property {boolean} needsCompiled
 * @property {string} startIn
 * @property {import("./tree.cjs").Unit[]} units Those of other packages, if it needsCompiled.
 */

const [runfiles, manifest, ...args] = process.argv.slice(2);

/** @type {Manifest} */
const test = JSON.parse(fs.readFileSync(manifest, "utf8"));

/** @param {string} scratch */
function main(scratch) {
  const top = path.join(scratch, "workspace");
  const dependencies = readDependencies(path.join(runfiles, test.deps), input => path.join(runfiles, input.short));
  for (const file of dependencies.files) copy(file.path, path.join(top, file.at));
  const members = membersAmong(dependencies.files, top);
  const compiled = byPackage(test.units);
  for (const member of members) {
    const dir = path.relative(top, member) || ".";
    const sources = dependencies.files.map(file => path.relative(dir, file.at)).filter(name => !name.startsWith("../"));
    const built = placeBuilt(member, compiled.get(dir) || [], sources);
    // A script that cannot read TypeScript builds its own package itself.
    const standIn = (/** @type {string} */ target) => (test.needsCompiled ? retarget(target, built) : retarget(target, sources, SOURCES));
    mendEntries(member, test.conditions, [...sources, ...built], standIn);
  }
  if (test.cmd.includes("--typecheck")) makeWritable("vitest", dependencies.packages, scratch);
  placeDependencies(dependencies, top, test.dir);
  const programs = path.join(scratch, "bin");
  const ownPlaces = [...dependencies.places].filter(([place]) => place.startsWith(`${test.dir}/node_modules/`)).map(([, dir]) => dir);
  for (const dir of [...ownPlaces, ...dependencies.packages.values(), ...members]) linkPrograms(dir, programs);
  fs.symlinkSync(programs, path.join(top, "node_modules", ".bin"));

  const cwd = path.join(top, test.startIn);
  const { name, version } = readPackageJSON(cwd);
  const env = {
    // With CI set, a runner does not watch, and fails on a missing snapshot instead of writing it.
    CI: "true",
    HOME: scratch,
    ...process.env,
    ...environmentFor(test.conditions),
    PATH: [programs, path.dirname(process.execPath), process.env.PATH].join(path.delimiter),
    npm_lifecycle_event: "test",
    npm_package_name: String(name ?? ""),
    npm_package_version: String(version ?? ""),
  };
  const script = args.length > 0 ? `${test.cmd} "$@"` : test.cmd;
  return spawnSync("sh", ["-c", script, "sh", ...args], { cwd, stdio: "inherit", env }).status ?? 1;
}

/**
 * Puts what a package's units have compiled where its entry points expect that, and returns the paths from the package.
 * @type {(member: string, units: import("./tree.cjs").Unit[], sources: string[]) => string[]}
 */
function placeBuilt(member, units, sources) {
  const outputs = units.flatMap(unit => Object.values(unit.outputs)).map(dir => path.join(runfiles, dir));
  const files = new Map(outputs.flatMap(dir => filesUnder(dir).map(name => [name, path.join(dir, name)])));
  const { exports, main: entry } = readPackageJSON(member);
  const missing = targetsOf([exports ?? null, entry ?? null]).filter(target => !isAmong(target, sources));
  const outDirs = missing.flatMap(target => {
    const script = retarget(target, [...files.keys()]);
    return script ? [path.join(target, ...script.split("/").slice(1).map(() => ".."))] : [];
  });
  return [...new Set(outDirs)].flatMap(outDir => [...files].map(([name, file]) => {
    copy(file, path.join(member, outDir, name));
    return path.join(outDir, name);
  }));
}

/**
 * Puts a copy in the place of a package that writes into itself. The copy still finds what is beside the original.
 * @type {(name: string, packages: Map<string, string>, scratch: string) => void}
 */
function makeWritable(name, packages, scratch) {
  const original = packages.get(name);
  if (!original) return;
  const own = path.join(scratch, "writable", "own", "node_modules", name);
  for (const file of filesUnder(original)) copy(path.join(original, file), path.join(own, file));
  const manifest = fs.realpathSync(path.join(original, "package.json"));
  fs.symlinkSync(path.join(manifest, "..", ".."), path.join(scratch, "writable", "node_modules"));
  packages.set(name, own);
}

/**
 * Links the programs of a package into a directory, unless that has such already.
 * @type {(dir: string, programs: string) => void}
 */
function linkPrograms(dir, programs) {
  const { name = "", bin } = readPackageJSON(dir);
  for (const [program, file] of Object.entries(typeof bin === "string" ? { [path.basename(name)]: bin } : bin || {})) {
    const link = path.join(programs, program);
    makeParent(link);
    if (!fs.existsSync(link) && fs.existsSync(path.join(dir, String(file)))) fs.symlinkSync(path.join(dir, String(file)), link);
  }
}

inScratch(main);
