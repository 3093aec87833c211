// The action of vs_typescript. Usage: node compile.cjs MANIFEST
//
// Each source lies in the scratch tree at its path in the workspace, so a tsconfig
// and a package.json mean what they do there. So do the declarations of the units
// below, which rootDirs joins with the sources. The tree is outside the execution
// root, whose node_modules and package.json would otherwise show without a sandbox.
"use strict";

const { spawnSync } = require("child_process");
const fs = require("fs");
const path = require("path");
const { SOURCES, mendEntries, readPackageJSON, retarget } = require("./entries.cjs");
const { placeDependencies, readDependencies } = require("./packages.cjs");
const { changeMap, wayUpFrom } = require("./source_maps.cjs");
const { DECLARATION, locate, moduleOf, placeUnits } = require("./sources.cjs");
const { FOR_RULES_JS, Failure, copy, inScratch, write } = require("./tree.cjs");
const { effectiveOptions, generate, leadPathsToDeclarations } = require("./tsconfig.cjs");

/** @typedef {import("./tree.cjs").Input} Input */
/** @typedef {import("./sources.cjs").Source} Source */
/** @typedef {import("./tsconfig.cjs").Options} Options */

/**
 * What typescript.bzl writes.
 * @typedef {object} Manifest
 * @property {string} dir
 * @property {Input[]} srcs
 * @property {string[]} srcDirs
 * @property {{output: string, files: Input[], dirs: string[]}[]} copies
 * @property {Input[]} declarations Of units that another kind of rule builds.
 * @property {Input[]} configs
 * @property {string | null} tsconfig
 * @property {string} packageType
 * @property {Options} options
 * @property {string} tsc
 * @property {string[]} args
 * @property {import("./tree.cjs").Unit[]} units
 * @property {string} deps
 * @property {string[]} conditions
 * @property {string[]} typeNames
 * @property {string} types
 * @property {Record<string, string>} outputs
 * @property {string} typings
 */

/** @type {Manifest} */
const unit = JSON.parse(fs.readFileSync(process.argv[2], "utf8"));

const TYPESCRIPT = /\.([cm]?ts|tsx)$/;
const JAVASCRIPT = /\.([cm]?js|jsx)$/;

/** @param {string} scratch */
function main(scratch) {
  const top = path.join(scratch, "workspace");
  const outDir = path.join(scratch, "out");
  const sources = locate(unit.srcs, unit.dir, unit.srcDirs);
  for (const file of [...unit.configs, ...sources]) copy(file.path, path.join(top, file.at));
  const packageJSON = placePackageJSON(top);
  const lower = placeUnits(unit, sources, top);
  const dependencies = readDependencies(unit.deps, input => input.path);
  const files = [...sources, ...lower].map(file => path.relative(unit.dir, file.at).replace(/\.d(\.[cm]?ts)$/, "$1"));
  // The compiler looks for a source or a declaration where a script is named.
  mendEntries(path.join(top, unit.dir), unit.conditions, files, target => retarget(target, files, SOURCES)?.replace(/\.([cm]?)tsx?$/, ".$1js"));
  for (const config of unit.configs) leadPathsToDeclarations(path.join(top, config.at));
  placeDependencies({ ...dependencies, files: [...dependencies.files, ...unit.configs] }, top, unit.dir);

  const tsconfig = unit.tsconfig && path.join(top, unit.tsconfig);
  const configDir = tsconfig ? path.dirname(tsconfig) : path.join(top, unit.dir);
  const effective = effectiveOptions(tsconfig, unit.options, unit.args, configDir);
  const compiled = chooseCompiled(sources, effective);
  if (compiled.some(source => !DECLARATION.test(source.at) || effective.skipLibCheck !== true)) {
    const asked = readDependencies(unit.types, input => input.path);
    const config = path.join(configDir, "tsconfig.vsgen.json");
    write(config, JSON.stringify(generate({
      tsconfig, effective, top, outDir,
      model: unit.options,
      files: [...compiled, ...lower.filter(file => DECLARATION.test(file.at))].map(file => path.join(top, file.at)),
      roots: [...new Set([...sources, ...lower].map(file => path.join(top, file.root)))],
      askedTypes: [...typesAmong(asked), ...unit.typeNames.filter(name => asked.packages.has(name) && !name.startsWith("@types/"))],
      conditions: unit.conditions,
      allTypes: typesAmong(dependencies),
      haveStore: dependencies.haveStore,
    }), null, 2));
    const status = runCompiler(config, top, sources);
    if (status !== 0) return status;
  }
  writeOutputs(sources, new Set(compiled), packageJSON, source => collect(source, top, outDir, effective));
  return 0;
}

/**
 * Sees to it that no package.json from outside the tree counts, and returns the own.
 * @param {string} top
 * @returns {import("./entries.cjs").PackageJSON}
 */
function placePackageJSON(top) {
  const own = path.join(top, unit.dir, "package.json");
  if (!fs.existsSync(own)) write(own, JSON.stringify({ type: unit.packageType || undefined }));
  if (!fs.existsSync(path.join(top, "package.json"))) write(path.join(top, "package.json"), "{}");
  return readPackageJSON(path.dirname(own));
}

/** @type {(sources: Source[], options: Options) => Source[]} */
function chooseCompiled(sources, options) {
  const allowJs = options.allowJs ?? options.checkJs;
  const written = sources.filter(source => TYPESCRIPT.test(source.name));
  const modules = new Set(written.filter(source => !DECLARATION.test(source.name)).map(source => moduleOf(source.name)));
  const scripts = sources.filter(source => allowJs && JAVASCRIPT.test(source.name) && !modules.has(moduleOf(source.name)));
  return [...written, ...scripts];
}

/** @param {import("./packages.cjs").Dependencies} dependencies */
function typesAmong(dependencies) {
  return [...dependencies.packages.keys()].filter(name => name.startsWith("@types/")).map(name => name.slice("@types/".length)).sort();
}

/**
 * Runs at the top of the tree, so that messages have the paths of the workspace.
 * @type {(config: string, top: string, sources: Source[]) => number}
 */
function runCompiler(config, top, sources) {
  const env = { ...process.env, ...FOR_RULES_JS };
  const args = ["--project", config, "--pretty", "false", ...unit.args];
  const run = spawnSync(path.resolve(unit.tsc), args, { cwd: top, env, encoding: "utf8", maxBuffer: Infinity });
  if (run.error) throw new Failure(`cannot run ${unit.tsc}: ${run.error.message}`);
  const paths = new Map(sources.map(source => [source.at, source.path]));
  const messages = (run.stdout + run.stderr).split(top + "/").join("");
  process.stderr.write(messages.replace(/^.+?(?=\(\d+,\d+\): )/gm, at => paths.get(at) || at));
  return run.status ?? 1;
}

/**
 * Returns what the compiler has made of a source: each file's name and text.
 * @type {(source: Source, top: string, outDir: string, options: Options) => [string, string][]}
 */
function collect(source, top, outDir, options) {
  const [, stem, flavour, extension] = /^(.*)\.([cm]?)(\w+)$/.exec(source.name) || [];
  const made = extension === "json" ? [".json"] : [`.${flavour}js`, ".jsx", `.d.${flavour}ts`].flatMap(ending => [ending, `${ending}.map`]);
  return made.map(ending => stem + ending).flatMap(name => {
    const file = path.join(outDir, source.root, name);
    if (!fs.existsSync(file)) return [];
    // With react-jsxdev, a script holds the path of its source.
    const text = fs.readFileSync(file, "utf8").split(top + "/").join("");
    return [[name, changeMap(name, text, map => {
      const isRooted = options.sourceRoot || options.mapRoot;
      map.sources = [isRooted ? source.name : source.path];
      if (!isRooted) map.sourceRoot = wayUpFrom(path.join(unit.outputs.js, name));
    })]];
  });
}

/**
 * @param {Source[]} sources
 * @param {Set<Source>} compiled
 * @param {import("./entries.cjs").PackageJSON} packageJSON
 * @param {(source: Source) => [string, string][]} madeOf
 */
function writeOutputs(sources, compiled, packageJSON, madeOf) {
  /** @type {import("./sources.cjs").Typings} */
  const typings = { packageJSON, files: [], modules: {} };
  const declared = new Set(sources.filter(source => DECLARATION.test(source.name)).map(source => source.name));
  /** @type {Map<string, string>} */
  const makers = new Map();
  /** @type {(output: string, name: string, source: Source) => string} */
  const claim = (output, name, source) => {
    const file = path.join(unit.outputs[output], name);
    if (makers.has(file)) throw new Failure(`two files for ${name}:\n  ${makers.get(file)}\n  ${source.path}`);
    makers.set(file, source.path);
    return file;
  };
  for (const source of sources) {
    const isCompiled = compiled.has(source) && !DECLARATION.test(source.name);
    const made = isCompiled || source.name.endsWith(".json") ? madeOf(source) : [];
    for (const [name, text] of made.filter(([name]) => !declared.has(name.replace(/\.map$/, "")))) {
      write(claim(DECLARATION.test(name.replace(/\.map$/, "")) ? "dts" : "js", name, source), text);
      if (DECLARATION.test(name)) typings.files.push({ root: source.root, name, text });
    }
    if (!isCompiled && made.length === 0) copy(source.path, claim(DECLARATION.test(source.name) ? "dts" : "js", source.name, source));
    if (DECLARATION.test(source.name) || source.name.endsWith(".json")) {
      typings.files.push({ root: source.root, name: source.name, text: fs.readFileSync(source.path, "utf8") });
    }
    const script = isCompiled ? made.find(([name]) => JAVASCRIPT.test(name))?.[0] : source.name;
    if (script && JAVASCRIPT.test(script)) typings.modules[source.at] = { root: source.root, name: script };
  }
  for (const { output, files, dirs } of unit.copies) {
    for (const file of locate(files, unit.dir, dirs)) copy(file.path, claim(output, file.name, file));
  }
  write(unit.typings, JSON.stringify(typings));
}

for (const dir of Object.values(unit.outputs)) fs.mkdirSync(dir, { recursive: true });
inScratch(main);
