package cli

import (
	"runtime"
	"runtime/debug"
	"strings"
)

// release is set by the linker in a release build. Any other build reports what
// the go command stamped on it.
var release string

// upcoming is the release that this source leads up to.
const upcoming = "v0.3.0"

// rulesRelease returns the version of the embedded rules. Builds from one source agree on it, however they were made.
func rulesRelease() string { return strings.TrimPrefix(upcoming, "v") }

func version(in *invocation) (int, error) {
	info, _ := debug.ReadBuildInfo()
	in.Stdout.printf("vsgen %s %s %s/%s\n", describeBuild(release, info), runtime.Version(), runtime.GOOS, runtime.GOARCH)
	return ExitOK, nil
}

func describeBuild(release string, info *debug.BuildInfo) string {
	switch {
	case release != "":
		return release
	case info != nil && strings.HasPrefix(info.Main.Version, "v"):
		return info.Main.Version // a tag, or a date and a commit
	}
	return upcoming + "-dev (no commit recorded; build with -buildvcs=true)"
}
