import { equal } from "node:assert/strict";
import { test } from "node:test";
import { countdown } from "./countdown.js";

test("counts what is left", () => equal(countdown(new Date(0), new Date(120_000)), "2 minutes to go"));

test("stops at zero", () => equal(countdown(new Date(1), new Date(0)), "time is up"));
