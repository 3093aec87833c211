package compdb

import (
	"cmp"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/oldbuild"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/cc"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/internal/base/relpath"
)

// objectDir matches the directory that CMake and Meson have for the objects of one target.
var objectDir = regexp.MustCompile(`(?:^|/)(?:CMakeFiles/([^/]+)\.dir|(?:lib([^/]+?)(?:\.a|\.so[\d.]*|[\d.]*\.dylib)|([^/]+))\.p)/`)

// addTargets groups the files, and has each program link the libraries.
func (r *reader) addTargets(all []compilation) {
	byKey, times := map[string]*oldbuild.Target{}, map[string]int{}
	for _, c := range all {
		hasMain := cc.HasMain(r.tree.Read(c.Path))
		times[c.Path]++
		key, name := groupOf(c, hasMain, times[c.Path])
		t := byKey[key]
		if t == nil {
			t = &oldbuild.Target{Name: name}
			if c.isPIC && times[c.Path] > 1 || strings.Contains(key, ".so") {
				t.Kind = oldbuild.Shared
			}
			byKey[key], r.Targets = t, append(r.Targets, t)
		}
		if hasMain {
			t.Kind = oldbuild.Program
		}
		t.Sources = append(t.Sources, c.Source)
	}
	r.nameApart()
	libraries, owners := r.librariesToLink()
	for _, t := range r.Targets {
		if t.Kind != oldbuild.Program {
			continue
		}
		isTest := slices.ContainsFunc(t.Files(), tree.IsTest)
		for _, library := range libraries {
			if !mayUse(t, library) {
				continue
			}
			compilesItself := slices.ContainsFunc(t.Sources, func(s oldbuild.Source) bool { return owners[s.Path] == library })
			if (isTest || !tree.IsTest(library.Sources[0].Path)) && !compilesItself {
				t.Links = append(t.Links, library)
			}
		}
		if isTest {
			r.Tests = append(r.Tests, oldbuild.Test{Name: t.Name, Command: []string{oldbuild.ProgramMark + t.Name + oldbuild.ProgramMark}})
		}
	}
}

// mayUse is false for a library in a directory of its own, if it has that on the include path and the program does not.
func mayUse(program, library *oldbuild.Target) bool {
	home, _ := relpath.Split(path.Dir(library.Sources[0].Path))
	looksThere := func(t *oldbuild.Target) bool {
		return slices.ContainsFunc(t.Sources[0].Includes, func(dir string) bool { return relpath.Within(home, dir) })
	}
	return home == "" || !looksThere(library) || looksThere(program) || relpath.Within(home, program.Sources[0].Path) ||
		slices.ContainsFunc(program.Sources[0].Includes, func(dir string) bool { return relpath.Within(dir, home) })
}

// groupOf returns what a compilation has in common with the others of its target, and a name for that.
func groupOf(c compilation, hasMain bool, time int) (key, name string) {
	if found := objectDir.FindStringSubmatchIndex(c.output); found != nil {
		return c.output[:found[1]], string(objectDir.ExpandString(nil, "$1$2$3", c.output, found))
	}
	switch {
	case hasMain:
		return fmt.Sprint(c.Path, time), tree.StemOf(c.Path)
	case tree.IsTest(c.Path):
		name = "test_support"
	case tree.IsAside(c.Path):
		name = tree.TopOf(c.Path)
	}
	return fmt.Sprint(name, time), cmp.Or(name, "main")
}

func (r *reader) nameApart() {
	counts := map[string]int{}
	for _, t := range r.Targets {
		if counts[t.Name]++; counts[t.Name] > 1 {
			t.Name += fmt.Sprint("_", counts[t.Name])
		}
	}
}

// librariesToLink returns the first library that has each file. Since their order is unknown, several are linked whole.
func (r *reader) librariesToLink() (libraries []*oldbuild.Target, owners map[string]*oldbuild.Target) {
	owners = map[string]*oldbuild.Target{}
	for _, t := range r.Targets {
		if t.Kind == oldbuild.Program || slices.ContainsFunc(t.Sources, func(s oldbuild.Source) bool { return owners[s.Path] != nil }) {
			continue
		}
		libraries = append(libraries, t)
		for _, s := range t.Sources {
			owners[s.Path] = t
		}
	}
	for _, t := range libraries {
		t.IsWhole = len(libraries) > 1
	}
	return libraries, owners
}
