// Fills the repository of npm_packages. Usage: node install.cjs NODE_MODULES DEFS
//
// It mirrors an installed node_modules in the current directory, in npm's flat
// layout whatever installed it, and writes a target for each package and program.
"use strict";

const fs = require("fs");
const path = require("path");
const { below, isDirectory, makeParent, write } = require("./tree.cjs");

/**
 * @typedef {object} PackageJSON
 * @property {string} [name]
 * @property {string | Record<string, string>} [bin]
 * @property {Record<string, string>} [dependencies]
 * @property {Record<string, string>} [optionalDependencies]
 * @property {Record<string, string>} [peerDependencies]
 */

const installed = fs.realpathSync(process.argv[2]);
const defs = process.argv[3];

/** How deep versions of packages may nest. Only a cycle of rival versions goes further. */
const DEEPEST = 30;

/** @type {(dir: string) => PackageJSON} */
function manifestOf(dir) {
  try {
    return JSON.parse(fs.readFileSync(path.join(dir, "package.json"), "utf8").replace(/^\uFEFF/, ""));
  } catch {
    return {};
  }
}

/**
 * Returns the real directory of a package, unless it is a link to a project's own sources.
 * @param {string} dir
 */
function realPackage(dir) {
  const real = isDirectory(dir) ? fs.realpathSync(dir) : "";
  return real.includes("/node_modules/") ? real : "";
}

/** @type {(modules: string) => string[]} */
function namesIn(modules) {
  const names = isDirectory(modules) ? fs.readdirSync(modules).filter(name => !name.startsWith(".")).sort() : [];
  return names.flatMap(name => (name.startsWith("@") ? namesIn(path.join(modules, name)).map(inner => `${name}/${inner}`) : [name]));
}

/**
 * Returns the places at which Node.js looks for a package, nearest first.
 * @type {(name: string, from: string) => string[]}
 */
function candidates(name, from) {
  const parent = path.dirname(from);
  return [path.join(from, "node_modules", name), ...(parent === from ? [] : candidates(name, parent))];
}

/** Returns the real directory for each place in the mirror, and what each top-level package needs of the others. */
function arrange() {
  /** @type {Map<string, string>} */
  const places = new Map();
  /** @type {(place: string, real: string) => void} */
  function put(place, real) {
    if (!real) return;
    if (place.split("node_modules/").length > DEEPEST) throw new Error(`rival versions of packages form a cycle: ${place}`);
    places.set(place, real);
    for (const name of namesIn(path.join(real, "node_modules"))) {
      const nested = path.join(real, "node_modules", name);
      if (realPackage(nested) === nested) put(path.join(place, "node_modules", name), nested);
    }
  }
  for (const name of namesIn(installed)) put(path.join("node_modules", name), realPackage(path.join(installed, name)));

  /** @type {Map<string, Set<string>>} */
  const needs = new Map();
  for (const [place, real] of places) { // which grows
    const needed = needs.get(topLevel(place)) || new Set();
    needs.set(topLevel(place), needed);
    const { dependencies, optionalDependencies, peerDependencies } = manifestOf(real);
    for (const name of Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies })) {
      const wanted = candidates(name, real).filter(dir => below(path.dirname(installed), dir) !== null).map(realPackage).find(Boolean);
      if (!wanted) continue;
      const found = candidates(name, place).find(candidate => places.has(candidate));
      const chosen = found && places.get(found) === wanted ? found : path.join(found ? place : "", "node_modules", name);
      if (chosen !== found) put(chosen, wanted);
      needed.add(topLevel(chosen));
    }
  }
  return { places, needs };
}

/** @param {string} place */
function topLevel(place) {
  return place.split("/node_modules/")[0].slice("node_modules/".length);
}

/** Bazel has no label for such a name, or takes it for the start of a package. */
const UNUSABLE = /^(BUILD|WORKSPACE|MODULE|REPO)(\.bazel)?$|[^!-~]|[:\\]/;

/** @type {(from: string, to: string, isTop: boolean) => void} */
function mirror(from, to, isTop) {
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [path.join(from, entry.name), path.join(to, entry.name)];
    if (UNUSABLE.test(entry.name) || isTop && entry.name === "node_modules") continue;
    if (entry.isDirectory()) {
      mirror(source, target, false);
    } else if (entry.isFile() || fs.existsSync(source) && !isDirectory(source)) {
      makeParent(target);
      // To Bazel, another hard link to a file would be a change to this repository.
      fs.copyFileSync(source, target, fs.constants.COPYFILE_FICLONE);
    }
  }
}

/** @type {(name: string, needs: Map<string, Set<string>>) => string[]} */
function closure(name, needs) {
  const all = new Set([name]);
  for (const member of all) needs.get(member)?.forEach(other => all.add(other));
  return [...all].sort();
}

/** @type {(kind: string, attrs: Record<string, string | string[]>) => string} */
function rule(kind, attrs) {
  return `${kind}(\n${Object.entries(attrs).map(([name, value]) => `    ${name} = ${JSON.stringify(value)},\n`).join("")})\n`;
}

/** @type {(dir: string, statements: string[]) => void} */
function writeBuildFile(dir, statements) {
  write(path.join(dir, "BUILD.bazel"), statements.join("\n"));
}

/** @param {string} name */
function programsOf(name) {
  const dir = path.join("node_modules", name);
  const { bin = {}, name: ownName = name } = manifestOf(dir);
  const programs = Object.entries(typeof bin === "string" ? { [path.basename(ownName)]: bin } : bin);
  return programs.map(([program, file]) => [program, path.normalize(file)]).filter(([, file]) => fs.existsSync(path.join(dir, file)));
}

const PUBLIC = 'package(default_visibility = ["//visibility:public"])\n';

function main() {
  const { places, needs } = arrange();
  for (const [place, real] of places) mirror(real, place, true);
  const names = [...needs.keys()].sort();
  /** @param {string} name */
  const filesOf = name => `//node_modules/${name}:vsgen.files`;
  /** @type {Map<string, string>} */
  const programs = new Map();
  for (const name of names) {
    // Each is a package of its own, so Bazel lists the files of only those that are used.
    writeBuildFile(path.join("node_modules", name), [PUBLIC, 'filegroup(name = "vsgen.files", srcs = glob(["**"], exclude = ["BUILD.bazel"], allow_empty = True))\n']);
    for (const [program, file] of programsOf(name)) {
      const attrs = { package: `//:${name}`, script: `node_modules/${name}/${file}` };
      // Several versions of a package, installed under other names, have the same programs.
      programs.set(`${name}/${program}`, rule("npm_program", { name: `${name}/${program}`, ...attrs }));
      if (!programs.has(program) || manifestOf(path.join("node_modules", name)).name === name) {
        programs.set(program, rule("alias", { name: program, actual: `:${name}/${program}` }));
      }
    }
  }
  // A package comes with its declarations, which may be all that is installed of it.
  const labels = new Map(names.map(name => [name, closure(name, needs)]));
  for (const types of names.filter(name => name.startsWith("@types/"))) {
    const name = types.slice("@types/".length).replace(/^(.*)__/, "@$1/");
    labels.set(name, [...new Set([...(labels.get(name) || []), ...closure(types, needs)])]);
  }
  writeBuildFile(".", [
    PUBLIC,
    rule("filegroup", { name: "node_modules", srcs: names.map(filesOf) }),
    ...[...labels].map(([name, packages]) => rule("filegroup", { name, srcs: packages.map(filesOf) })),
  ]);
  writeBuildFile("bin", [`load(${JSON.stringify(defs)}, "npm_program")\n`, PUBLIC, ...programs.values()]);
}

main();
