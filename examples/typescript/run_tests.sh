#!/usr/bin/env bash
# Runs the tests in an assembled directory.
set -euo pipefail
for test in "$1"/*.test.js; do node "$test"; done
