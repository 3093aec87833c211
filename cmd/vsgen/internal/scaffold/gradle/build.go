package gradle

import (
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/manifest"
)

// pluginDirs are those in which a build has scripts that are plugins.
var pluginDirs = []string{"buildSrc", "build-logic", "build-logic/convention", "convention-plugins", "gradle/plugins", "gradle/build-logic"}

// gradleScript returns the build script, after those that it applies and the plugins that are scripts of the build.
func gradleScript(t tree.Tree) (all block) {
	seen := map[string]bool{}
	var read func(file string)
	read = func(file string) {
		text := t.Read(file)
		if seen[file] || text == "" {
			return
		}
		seen[file] = true
		own, _ := parse(tokenize(text), 0)
		own.each(func(s statement) {
			names := s.strings()
			if len(s.head) == 1 { // as Kotlin has it for the build's own plugins
				names = []string{s.head[0].text}
			}
			for _, name := range names {
				for _, other := range appliedBy(s, name, len(manifest.Upwards(t.Package))) {
					read(other)
				}
			}
		})
		all = append(all, own...)
	}
	for _, file := range Scripts {
		read(file)
	}
	return all
}

var ofRoot = regexp.MustCompile(`^\$\{?(project\.)?root(Dir|Project\.projectDir)\}?/`)

// appliedBy returns the files that a name in a statement may stand for, in a module with some directories at and above it.
func appliedBy(s statement, name string, depth int) (files []string) {
	for up := range depth {
		above := strings.Repeat("../", up)
		switch {
		case s.has("apply") && s.has("from") && (up == 0 || ofRoot.MatchString(name) || s.has("rootProject")):
			files = append(files, above+ofRoot.ReplaceAllString(name, ""))
		case s.startsWith("id") || s.has("apply") && s.has("plugin") || len(s.head) == 1 && strings.Contains(name, "-"):
			for _, dir := range pluginDirs {
				files = append(files, above+dir+"/src/main/kotlin/"+name+".gradle.kts", above+dir+"/src/main/groovy/"+name+".gradle")
			}
		}
	}
	return files
}

// membersOf is block.members for a container of the script, and tells of any logic there.
func (p *gradleProject) membersOf(container string, visit func(name string, body block)) {
	isConditional := false
	p.script.each(func(s statement) {
		isConditional = isConditional || (s.isBranch() || s.isLoop()) && s.body.within(container) != nil
	})
	visitValid := func(name string, body block) {
		if tree.ValidName.MatchString(name) {
			visit(name, body)
		}
	}
	if p.script.within(container).members(visitValid) || isConditional {
		p.doubtLogic(container)
	}
}

func (p *gradleProject) doubtLogic(container string) {
	p.Caveat("The build script has logic in %s, which init cannot run. It has taken every branch and no loop, so check the variants.", container)
}

// Members returns the modules of a build at the top of a tree.
func Members(t tree.Tree) (dirs, patterns []string) {
	if !t.Has("settings.gradle") && !t.Has("settings.gradle.kts") {
		return nil, nil
	}
	for _, file := range t.Files {
		dir, name := relpath.Split(file)
		isBuild := func(dir string) bool {
			return t.Has(dir+"/settings.gradle") || t.Has(dir+"/settings.gradle.kts") || dir == "buildSrc"
		}
		if dir != "" && slices.Contains(Scripts, name) && t.HasDir(dir+"/src") && !slices.ContainsFunc(manifest.Upwards(dir), isBuild) &&
			!strings.Contains("/"+dir+"/", "/src/") {
			dirs = append(dirs, dir)
		}
	}
	return strs.Sorted(dirs), nil
}
