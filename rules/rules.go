// Package rules embeds the Bazel rules that generated build files load, for "vsgen setup" to copy.
package rules

import "embed"

// Files holds this directory, less this file. Which files those are, and their text, may change.
//
//go:embed BUILD.bazel *.bzl *.py *.sh private
var Files embed.FS
