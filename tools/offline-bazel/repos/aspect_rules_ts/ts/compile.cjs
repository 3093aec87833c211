// Compiles for ts_project, and first refuses the directories in a tsconfig that the real one does.
const { execFileSync } = require("child_process");
const path = require("path");

const [tsc, config, packageDir, outDir] = process.argv.slice(2);
const run = (stdout, ...args) =>
  execFileSync(tsc, ["-p", config, ...args], { env: { ...process.env, BAZEL_BINDIR: "." }, stdio: [0, stdout, 2] });

const options = JSON.parse(run("pipe", "--showConfig")).compilerOptions;
for (const [name, allowed] of Object.entries({ declarationDir: outDir, outDir, rootDir: "./" })) {
  if (options[name] && path.normalize(options[name]) !== allowed) throw new Error(`${name} is set in the tsconfig, and not so in the rule`);
}
run(2, "--declaration", "--rootDir", packageDir, "--outDir", path.join(path.dirname(config), outDir));
