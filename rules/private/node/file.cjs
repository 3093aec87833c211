// The program of vs_node_test. Usage: node file.cjs RUNFILES MANIFEST [ARGUMENT...]
//
// Node.js follows links to find a module's neighbours, so it cannot run in the
// runfiles. The test runs in a copy of its package, in which the outputs of its
// units take the place of their sources.
"use strict";

const { spawnSync } = require("child_process");
const fs = require("fs");
const path = require("path");
const { aliasesOf, linkNeighbours } = require("./aliases.cjs");
const { environmentFor, mendEntries, retarget } = require("./entries.cjs");
const { placeDependencies, readDependencies } = require("./packages.cjs");
const { wayUpFrom } = require("./source_maps.cjs");
const { moduleOf, readTypings } = require("./sources.cjs");
const { FOR_RULES_JS, Failure, below, byPackage, copy, filesUnder, inScratch, makeParent, overlay, write } = require("./tree.cjs");

/** @typedef {import("./tree.cjs").Unit} Unit */

/**
 * What node_test.bzl writes. Its paths start at the main repository's runfiles.
 * @typedef {object} Manifest
 * @property {string} dir
 * @property {import("./tree.cjs").Input} src
 * @property {string[]} conditions
 * @property {string} packageType
 * @property {string | null} runner
 * @property {string[]} runnerArgs
 * @property {string} runnerDeps
 * @property {string[]} scriptDirs
 * @property {Unit[]} units
 * @property {string} deps
 */

const [runfiles, manifest, ...args] = process.argv.slice(2);

/** @param {string} short */
function find(short) {
  return path.join(runfiles, short);
}

/** @type {Manifest} */
const test = JSON.parse(fs.readFileSync(manifest, "utf8"));

/** @param {string} top */
function main(top) {
  const packages = byPackage(test.units);
  const [dependencies, ofRunner] = [test.deps, test.runnerDeps].map(list => readDependencies(find(list), input => find(input.short)));
  const scripts = scriptsAmong(dependencies.files);
  const entry = findEntry(packages.get(test.dir) || [], [...scripts.keys()]);
  for (const [name, file] of scripts) copy(file, path.join(top, entry.root, name));
  for (const [dir, units] of packages) {
    if (dir === test.dir) {
      for (const root of entry.outputRoots) placeOutputs(units, top, root);
      continue;
    }
    const typings = units.flatMap(unit => (unit.typings ? [readTypings(find(unit.typings))] : []));
    for (const [alias, packageJSON] of aliasesOf(units[0].importPath, typings, test.conditions)) {
      const place = alias === path.join("node_modules", String(typings[0]?.packageJSON.name)) ? linkHome(alias, dir, typings, top) : alias;
      write(path.join(top, place, "package.json"), packageJSON);
      placeOutputs(units, top, place);
      linkNeighbours(units[0], top, place);
    }
  }
  // A test imports its runner's own package.
  dependencies.packages = new Map([...ofRunner.packages, ...dependencies.packages]);
  for (const file of dependencies.files.filter(file => file.at === path.join(test.dir, "package.json"))) {
    const files = filesUnder(path.join(top, entry.root)).map(name => path.relative(test.dir, path.join(entry.root, name)));
    copy(file.path, path.join(top, file.at));
    mendEntries(path.join(top, test.dir), test.conditions, files, target => retarget(target, files));
  }
  placeDependencies(dependencies, top, test.dir);
  const packageJSON = path.join(top, test.dir, "package.json");
  if (!fs.existsSync(packageJSON)) write(packageJSON, JSON.stringify({ type: test.packageType || undefined }));
  const cwd = path.join(top, workingDir());
  fs.mkdirSync(cwd, { recursive: true });

  const script = path.join(top, entry.root, entry.name);
  const [program, ...first] = test.runner ? [find(test.runner), ...test.runnerArgs] : [process.execPath, "--enable-source-maps", ...test.runnerArgs];
  // With CI set, a runner fails on a missing snapshot instead of writing it.
  const env = { ...FOR_RULES_JS, CI: "true", ...process.env, ...environmentFor(test.conditions) };
  const run = spawnSync(program, [...first, script, ...args], { cwd, stdio: "inherit", env });
  if (run.error) throw new Failure(`cannot run ${program}: ${run.error.message}`);
  return run.status ?? 1;
}

/**
 * Returns where the scripts of a package go that is imported by its name. If they have one source directory, the alias is
 * a link to that, as for a member of a workspace. So they find their own package.json, and a runner does not take them for npm's.
 * @type {(alias: string, dir: string, typings: import("./sources.cjs").Typings[], top: string) => string}
 */
function linkHome(alias, dir, typings, top) {
  const [root, other] = new Set(typings.flatMap(unit => Object.values(unit.modules).map(module => module.root)));
  if (!root || other || root === dir || dir.startsWith("external/") || below(test.dir, dir) !== null && test.dir !== ".") return alias;
  write(path.join(top, dir, "package.json"), JSON.stringify(typings[0].packageJSON));
  makeParent(path.join(top, alias));
  fs.symlinkSync(path.join(top, root), path.join(top, alias));
  return root;
}

/** Returns the test's package, or the directory below that in which a slot's working_dir has started this script. */
function workingDir() {
  const started = path.relative(fs.realpathSync(runfiles), process.cwd()).replace(/^\.\.\//, "external/");
  return below(test.dir, started) && !started.split("/").includes("..") ? started : test.dir;
}

/**
 * Returns the files that lie in the directories of scripts, by their paths below the innermost of those.
 * @param {import("./tree.cjs").Input[]} files
 */
function scriptsAmong(files) {
  const dirs = test.scriptDirs.map(dir => path.join(test.dir, dir));
  const longestFirst = [...dirs].sort((a, b) => b.length - a.length);
  /** @type {Map<string, string>} */
  const scripts = new Map();
  for (const dir of dirs) {
    for (const file of files.filter(file => longestFirst.find(other => below(other, file.at) !== null) === dir)) {
      scripts.set(path.relative(dir, file.at), file.path);
    }
  }
  return scripts;
}

/**
 * Returns the script that the test's file has become, or else the file itself, and where it expects the units' outputs.
 * @param {Unit[]} units
 * @param {string[]} scripts The names of those that other rules have made.
 */
function findEntry(units, scripts) {
  const script = moduleOf(test.src.at);
  const [made] = scripts.filter(name => `/${script}`.endsWith(`/${name}`)).sort((a, b) => b.length - a.length);
  if (made) {
    const root = path.normalize(script.slice(0, -made.length));
    return { root, name: made, outputRoots: [root] };
  }
  const modules = units.flatMap(unit => (unit.typings ? [readTypings(find(unit.typings)).modules] : []));
  const compiled = modules.map(byFile => byFile[test.src.at]).find(Boolean);
  if (compiled) return { ...compiled, outputRoots: [compiled.root] };
  // A file that is run as it is finds the scripts in the place of their sources. From outside those, it also finds them beside it.
  const root = path.dirname(test.src.at);
  const outputRoots = new Set(modules.flatMap(byFile => Object.values(byFile).map(module => module.root)));
  if ([...outputRoots].every(other => path.relative(other, root).startsWith(".."))) outputRoots.add(root);
  return { root, name: path.basename(test.src.at), outputRoots: [...outputRoots] };
}

/** @type {(units: Unit[], top: string, place: string) => void} */
function placeOutputs(units, top, place) {
  for (const output of ["js", "resources"]) {
    const files = overlay(units.filter(unit => unit.outputs[output]), unit => {
      const dir = find(unit.outputs[output]);
      return filesUnder(dir).map(name => [name, path.join(dir, name)]);
    });
    for (const [name, file] of files) {
      // A snapshot is named after its test, which has become a script.
      const at = path.join(place, name.replace(/\.([cm]?)tsx?\.(snap|snapshot)$/, ".$1js.$2"));
      if (name.endsWith(".map")) {
        write(path.join(top, at), fs.readFileSync(file, "utf8").replace(/(?<="sourceRoot":")(\.\.\/)+(?=")/, wayUpFrom(at)));
      } else {
        copy(file, path.join(top, at));
      }
    }
  }
}

inScratch(main);
