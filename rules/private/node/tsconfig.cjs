// Makes the tsconfig that a unit is compiled with.
"use strict";

const fs = require("fs");
const path = require("path");

/** @typedef {Record<string, unknown>} Options */

/** What holds where there is no tsconfig. */
const DEFAULTS = { module: "commonjs", strict: true, target: "es2020" };

/** The options that say where output goes, or whether there is any. */
const WITHDRAWN = ["composite", "declarationDir", "emitDeclarationOnly", "incremental", "noEmit", "out", "outFile", "tsBuildInfoFile"];

/**
 * Reads JSON with comments and trailing commas. What is wrong with it is for the compiler to say.
 * @param {string} file
 * @returns {{extends?: string | string[], compilerOptions?: Options}}
 */
function readLeniently(file) {
  const text = fs.readFileSync(file, "utf8")
    .replace(/("(?:\\.|[^"\\])*")|^\uFEFF|\/\/.*|\/\*[^]*?\*\//g, (_, string) => string || " ")
    .replace(/("(?:\\.|[^"\\])*")|,(?=\s*[\]}])/g, (_, string) => string || "");
  try {
    return JSON.parse(text) || {};
  } catch {
    return {};
  }
}

/**
 * Has the paths of a tsconfig name scripts in place of sources, since there are only declarations of the units below.
 * @param {string} file
 */
function leadPathsToDeclarations(file) {
  const config = readLeniently(file);
  const paths = JSON.stringify(config.compilerOptions?.paths ?? null);
  const changed = paths.replace(/(?<!\.d)\.([cm]?)tsx?"(?!:)/g, '.$1js"');
  if (changed !== paths) fs.writeFileSync(file, JSON.stringify({ ...config, compilerOptions: { ...config.compilerOptions, paths: JSON.parse(changed) } }));
}

/** @type {(name: string, from: string) => string | undefined} */
function findBase(name, from) {
  for (const candidate of [name, `${name}.json`, `${name}/tsconfig.json`]) {
    try {
      const file = require.resolve(candidate, { paths: [path.dirname(from)] });
      if (!/\.[cm]?js$/.test(file)) return file;
    } catch {
      continue;
    }
  }
  return undefined;
}

/**
 * Returns the options of a tsconfig and of those that it extends.
 * @param {string} file
 * @param {string[]} extending The files that led here.
 * @returns {Options}
 */
function optionsOf(file, extending = []) {
  if (extending.includes(file)) return {};
  const config = readLeniently(file);
  const bases = [config.extends || []].flat().map(name => findBase(name, file));
  const options = Object.assign({}, ...bases.map(base => base && optionsOf(base, [...extending, file])), config.compilerOptions);
  return withAbsoluteRoots(options, path.dirname(file));
}

/** @type {(options: Options, dir: string) => Options} */
function withAbsoluteRoots(options, dir) {
  const { rootDirs } = options;
  return Array.isArray(rootDirs) ? { ...options, rootDirs: rootDirs.map(root => path.resolve(dir, root)) } : options;
}

/**
 * Returns the options that are in force before vsgen adds its own.
 * @param {string | null} tsconfig
 * @param {Options} model
 * @param {string[]} args
 * @param {string} dir Where the paths in model start.
 * @returns {Options}
 */
function effectiveOptions(tsconfig, model, args, dir) {
  /** @type {Options} */
  const options = { ...(tsconfig ? optionsOf(tsconfig) : DEFAULTS), ...withAbsoluteRoots(model, dir) };
  args.forEach((arg, i) => {
    if (["--allowJs", "--checkJs"].includes(arg)) options[arg.slice(2)] = args[i + 1] !== "false";
    if (["--mapRoot", "--sourceRoot"].includes(arg)) options[arg.slice(2)] = args[i + 1];
  });
  return options;
}

/**
 * @param {object} unit
 * @param {string | null} unit.tsconfig
 * @param {Options} unit.model
 * @param {Options} unit.effective
 * @param {string[]} unit.files
 * @param {string[]} unit.roots
 * @param {string} unit.top
 * @param {string} unit.outDir
 * @param {string[]} unit.askedTypes Those of the packages in `@types` that the model names.
 * @param {string[]} unit.allTypes
 * @param {string[]} unit.conditions
 * @param {boolean} unit.haveStore
 */
function generate({ tsconfig, model, effective, files, roots, top, outDir, askedTypes, allTypes, conditions, haveStore }) {
  /** @type {Options} */
  const options = { ...(tsconfig ? {} : DEFAULTS), declaration: true, newLine: effective.newLine || "lf", ...model, outDir, rootDir: top };
  for (const name of WITHDRAWN) {
    if (effective[name]) options[name] = null;
  }
  if (effective.allowImportingTsExtensions) {
    options.rewriteRelativeImportExtensions = true; // or else it needs noEmit
  }
  if (roots.length > 1) {
    options.rootDirs = [...new Set([...roots, ...listOf(effective.rootDirs)])];
  }
  if (askedTypes.length > 0) {
    options.types = [...new Set([...listOf(effective.types || allTypes), ...askedTypes])];
  }
  if (conditions.length > 0 && /^(node(1[6-9]|2\d|next)|bundler|preserve)$/i.test(String(effective.moduleResolution || effective.module))) {
    options.customConditions = [...new Set([...listOf(effective.customConditions), ...conditions])];
  }
  // Following a link would lead out of the tree, to packages that were not declared.
  options.preserveSymlinks = !haveStore;
  return { extends: tsconfig || undefined, compilerOptions: options, files, include: [] };
}

/** @type {(value: unknown) => string[]} */
function listOf(value) {
  return Array.isArray(value) ? value : [];
}

module.exports = { effectiveOptions, generate, leadPathsToDeclarations };
