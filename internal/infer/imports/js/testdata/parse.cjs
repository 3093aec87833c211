// Prints, as JSON, the imports that TypeScript's own parser finds in the files that are named on standard input.
"use strict";

const fs = require("fs");
const ts = require(process.argv[2]);

function specifierOf(node) {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.moduleSpecifier;
  if (ts.isExternalModuleReference(node)) return node.expression;
  if (ts.isImportTypeNode(node)) return node.argument.literal;
  const callee = ts.isCallExpression(node) || ts.isNewExpression(node) ? node.expression : undefined;
  const isImport = callee?.kind === ts.SyntaxKind.ImportKeyword || callee && ts.isIdentifier(callee) && callee.text === "require";
  return isImport ? node.arguments?.[0] : undefined;
}

function parse(name) {
  const file = ts.createSourceFile(name, ts.sys.readFile(name), ts.ScriptTarget.Latest);
  if (file.parseDiagnostics.length > 0) return null;
  const found = [
    ...file.referencedFiles.map(({ fileName }) => (fileName.startsWith(".") ? fileName : "./" + fileName)),
    ...file.typeReferenceDirectives.map(({ fileName }) => fileName),
  ];
  for (const pending = [file]; pending.length > 0;) {
    const node = pending.pop();
    const specifier = specifierOf(node);
    if (specifier && ts.isStringLiteralLike(specifier) && specifier.text) found.push(specifier.text);
    ts.forEachChild(node, child => void pending.push(child));
  }
  return found;
}

const names = fs.readFileSync(0, "utf8").split("\n");
console.log(JSON.stringify(Object.fromEntries(names.map(name => [name, parse(name)]))));
