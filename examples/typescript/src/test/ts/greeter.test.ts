import { match } from "node:assert";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { greet } from "./greeter";

test("joins every layer", () => {
  match(greet("Ada"), /^Hello, ADA, from greeter \d+\.\d+\.\d+ on node$/);
});

test("has its resources beside it", () => {
  match(readFileSync(`${__dirname}/NOTICE.txt`, "utf8"), /example of vsgen/);
});
