// Fills the repository of npm_packages. Usage: node install.cjs NODE_MODULES DEFS PACKAGE_JSON
//
// It mirrors an installed node_modules in the current directory, in npm's flat
// layout whatever installed it, and writes a target for each package and program.
// A version that only one member of a workspace has lies below that member's path.
"use strict";

const fs = require("fs");
const path = require("path");
const { below, isDirectory, makeParent, write } = require("./tree.cjs");

/**
 * @typedef {object} PackageJSON
 * @property {string} [name]
 * @property {string | Record<string, string>} [bin]
 * @property {Record<string, string>} [dependencies]
 * @property {Record<string, string>} [devDependencies]
 * @property {Record<string, string>} [optionalDependencies]
 * @property {Record<string, string>} [peerDependencies]
 */

const installed = fs.realpathSync(process.argv[2]);
const home = fs.realpathSync(path.dirname(process.argv[2]));
const defs = process.argv[3];
/** The path of home in its workspace. */
const homePath = path.dirname(process.argv[4]);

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

/**
 * Returns the directories that have a package.json, by their paths from home.
 * @type {(dir: string) => string[]}
 */
function membersBelow(dir) {
  const entries = fs.readdirSync(path.join(home, dir), { withFileTypes: true });
  const subdirs = entries.filter(entry => entry.isDirectory() && !/^(\.|node_modules$)/.test(entry.name) && !UNUSABLE.test(entry.name));
  const own = entries.some(entry => entry.name === "package.json") ? [dir] : [];
  return [...own, ...subdirs.flatMap(entry => membersBelow(path.join(dir, entry.name)))];
}

/**
 * Returns the real directory for each place in the mirror, and what each top-level package needs of the others.
 * For each member, it returns the place of each package that it sees.
 */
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
  /**
   * Returns the place from which another finds a package, which is the top unless that has another version.
   * @type {(name: string, real: string, from: string) => string}
   */
  function offer(name, real, from) {
    const found = candidates(name, from).find(candidate => places.has(candidate));
    const chosen = found && places.get(found) === real ? found : path.join(found ? from : "", "node_modules", name);
    if (chosen !== found) put(chosen, real);
    return chosen;
  }
  for (const name of namesIn(installed)) put(path.join("node_modules", name), realPackage(path.join(installed, name)));

  /** @type {Map<string, Map<string, string>>} */
  const members = new Map();
  for (const member of membersBelow(".")) {
    const seen = new Map();
    for (const modules of candidates("", path.join(home, member)).filter(dir => below(home, dir) !== null)) {
      for (const name of namesIn(modules).filter(name => !seen.has(name) && realPackage(path.join(modules, name)))) {
        seen.set(name, offer(name, realPackage(path.join(modules, name)), member === "." ? "." : path.join(homePath, member)));
      }
    }
    members.set(member, seen);
  }

  /** @type {Map<string, Set<string>>} */
  const needs = new Map();
  for (const [place, real] of places) { // which grows
    const needed = needs.get(topLevel(place)) || new Set();
    needs.set(topLevel(place), needed);
    const { dependencies, optionalDependencies, peerDependencies } = manifestOf(real);
    // A link may lead to a store outside the project, such as pnpm's global one.
    const tops = [path.dirname(installed), real.slice(0, real.indexOf("/node_modules/"))];
    for (const name of Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies })) {
      const wanted = candidates(name, real).filter(dir => tops.some(top => below(top, dir) !== null)).map(realPackage).find(Boolean);
      if (wanted) needed.add(topLevel(offer(name, wanted, place)));
    }
  }
  return { places, needs, members };
}

/**
 * Returns the outermost place that holds one.
 * @param {string} place
 */
function topLevel(place) {
  return /^.*?node_modules\/(@[^/]+\/)?[^/]+/.exec(place)?.[0] ?? place;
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

/** @param {string} dir */
function programsOf(dir) {
  const { bin = {}, name: ownName = dir } = manifestOf(dir);
  const programs = Object.entries(typeof bin === "string" ? { [path.basename(ownName)]: bin } : bin);
  return programs.map(([program, file]) => [program, path.normalize(file)]).filter(([, file]) => fs.existsSync(path.join(dir, file)));
}

const PUBLIC = 'package(default_visibility = ["//visibility:public"])\n';

/**
 * Returns the rules for the packages that one directory sees.
 * @param {Map<string, string>} seen The place of each, by its name.
 * @param {Map<string, Set<string>>} needs
 * @param {string} dir The real directory.
 * @param {boolean} isWhole Whether those are wanted too that its package.json does not ask for.
 */
function packageRules(seen, needs, dir, isWhole) {
  const { dependencies, devDependencies, optionalDependencies, peerDependencies } = manifestOf(dir);
  const declared = Object.keys({ ...dependencies, ...devDependencies, ...optionalDependencies, ...peerDependencies });
  const types = [...seen.keys()].filter(name => name.startsWith("@types/"));
  /** @type {Map<string, string[]>} */
  const groups = new Map([["@types", types]]);
  // One that is optional may be missing.
  for (const name of [...declared, "typescript", ...(isWhole ? seen.keys() : types)]) groups.set(name, [name]);
  // A package comes with its declarations, which may be all that is installed of it.
  for (const declarations of types) {
    const name = declarations.slice("@types/".length).replace(/^(.*)__/, "@$1/");
    groups.set(name, [name, declarations]);
  }
  if (isWhole) groups.set("node_modules", [...seen.keys()]);
  return [...groups].filter(([name]) => !UNUSABLE.test(name)).map(([name, members]) => {
    const places = members.flatMap(member => (seen.has(member) ? closure(String(seen.get(member)), needs) : []));
    return rule("filegroup", { name, srcs: [...new Set(places)].map(place => `//${place}:vsgen.files`) });
  });
}

/**
 * Returns the rules for the programs of the packages at the top.
 * @param {Map<string, string>} top
 */
function programRules(top) {
  /** @type {Map<string, string>} */
  const programs = new Map();
  for (const [name, place] of top) {
    for (const [program, file] of programsOf(place)) {
      // Several versions of a package, installed under other names, have the same programs.
      programs.set(`${name}/${program}`, rule("npm_program", { name: `${name}/${program}`, package: `//:${name}`, script: `${place}/${file}` }));
      if (!programs.has(program) || manifestOf(place).name === name) programs.set(program, rule("alias", { name: program, actual: `:${name}/${program}` }));
    }
  }
  return [...programs.values()];
}

function main() {
  const { places, needs, members } = arrange();
  for (const [place, real] of places) mirror(real, place, true);
  // Each is a package of its own, so Bazel lists the files of only those that are used.
  for (const place of needs.keys()) {
    writeBuildFile(place, [PUBLIC, 'filegroup(name = "vsgen.files", srcs = glob(["**"], exclude = ["BUILD.bazel"], allow_empty = True))\n']);
  }
  const atTop = [...needs.keys()].filter(place => place.startsWith("node_modules/")).sort();
  const top = new Map(atTop.map(place => [place.slice("node_modules/".length), place]));
  const head = [`load(${JSON.stringify(defs)}, "npm_program")\n`, PUBLIC];
  /** @type {Map<string, string[]>} */
  const files = new Map([["bin", programRules(top)]]);
  for (const [member, seen] of [...members, /** @type {const} */ (["", top])]) {
    const dir = member ? path.join(homePath, member) : ".";
    const tsc = { name: "typescript.tsc", package: ":typescript", script: `${seen.get("typescript")}/bin/tsc` };
    const ofCompiler = seen.has("typescript") ? [rule("npm_program", tsc)] : [];
    if (dir !== "bin") files.set(dir, [...packageRules(seen, needs, path.join(home, member), dir === "." || member === "."), ...ofCompiler]);
  }
  for (const [dir, rules] of files) writeBuildFile(dir, [...head, ...rules]);
}

main();
