package setup

import (
	"bytes"
	"errors"
	"io/fs"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/once"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/text"
	"github.com/vsgen/vsgen/internal/workspace"
	"github.com/vsgen/vsgen/internal/workspace/bzlmod"
	"github.com/vsgen/vsgen/model/diag"
)

// addLines turns what has been found into additions, and those into changes.
func (p *planner) addLines() error {
	declarations := slices.Concat(p.dependencies, p.extensions)
	if len(declarations) > 0 && declarations[0] == "" {
		declarations = declarations[1:]
	}
	isNew := !p.IsManual && !p.workspace.Exists(bzlmod.File)
	all := []Addition{
		{p.repositoryFile, declarations},
		{workspace.IgnoreFile, p.notYetIgnored()},
		{workspace.RCFile, p.flags()},
	}
	all = append(all, p.exports()...)
	if isNew {
		all = append(all, Addition{workspace.GitIgnoreFile, p.forGit()})
	}
	for _, a := range all {
		if len(a.Lines) == 0 && (a.File != bzlmod.File || !isNew) {
			continue
		}
		p.Additions = append(p.Additions, a)
		if err := p.appendTo(a.File, a.Lines); err != nil {
			return err
		}
	}
	return nil
}

func (p *planner) notYetIgnored() []string {
	return slices.DeleteFunc(once.Each(p.ignored), func(dir string) bool {
		for ; dir != ""; dir, _ = relpath.Split(dir) {
			if rule := p.workspace.Ignored(dir, true); rule != nil && !rule.OursAlone {
				return true
			}
		}
		return false
	})
}

// flags returns the lines for .bazelrc. A flag that the file mentions, if only in a comment, has been decided on.
func (p *planner) flags() (lines []string) {
	if p.IsManual {
		return nil
	}
	kinds := p.needs.kinds
	runsNode := kinds["vs_typescript"] || kinds["vs_node_test"] || kinds["vs_npm_test"] || p.needs.uses(npm)
	if runsNode && !p.has(rulesJS) && !p.mentions(workspace.RCFile, "action_env=PATH", "action_env PATH") {
		lines = append(lines, "# Bazel 9 would look for node only in the system's own directories.", "build --action_env=PATH")
	}
	// A workspace that had the language before may rely on the links.
	isNewRunner := kinds["py_test"] && p.added[rulesPython] ||
		(kinds["vs_node_test"] || kinds["vs_npm_test"]) && (p.added[vsgen] || p.added[npm])
	if isNewRunner && !p.mentions(workspace.RCFile, "convenience_symlinks", "symlink_prefix") {
		lines = append(lines,
			`# Plain pytest or Vitest would follow the bazel-* links. "bazel info bazel-bin" says where the outputs are.`,
			"build --experimental_convenience_symlinks=ignore")
	}
	return lines
}

// forGit keeps Bazel's links, which hold absolute paths, out of a project that is in git.
func (p *planner) forGit() []string {
	isInGit := p.workspace.Exists(".git") || p.workspace.Exists(workspace.GitIgnoreFile)
	if !isInGit || p.mentions(workspace.GitIgnoreFile, "bazel-") {
		return nil
	}
	return []string{"/bazel-*"}
}

func (p *planner) mentions(file string, texts ...string) bool {
	data, _ := p.workspace.Read(file, workspace.MaxConfigSize) // appendTo tells of one that cannot be read
	return slices.ContainsFunc(texts, func(text string) bool { return bytes.Contains(data, []byte(text)) })
}

// appendTo plans to add lines to a file, which need not exist.
func (p *planner) appendTo(file string, lines []string) error {
	if p.IsManual {
		return nil
	}
	site := &diag.Site{File: file}
	old, err := p.workspace.Read(file, workspace.MaxConfigSize)
	if err != nil && (!errors.Is(err, fs.ErrNotExist) || p.workspace.Exists(file)) {
		return leftAlone(diag.Errorf(site, "cannot read the file: %v", err))
	}
	if bytes.IndexByte(old, 0) >= 0 || file == bzlmod.File && text.Marked(old) != "" {
		return leftAlone(diag.Errorf(site, "Bazel cannot read the file in this encoding").Fix("Save it as UTF-8 without a byte-order mark."))
	}
	c := change{path: file, exists: err == nil, old: old, new: appended(old, lines, file != workspace.IgnoreFile)}
	if c.exists {
		if c.target, err = p.workspace.Resolve(file); err != nil {
			return leftAlone(diag.Errorf(site, "cannot write the file: %v", err))
		}
	}
	p.changes = append(p.changes, c)
	return nil
}

// appended returns a text with more lines, which end as its first one does. If asParagraph, an empty line comes between.
func appended(old []byte, lines []string, asParagraph bool) []byte {
	end := "\n"
	if first, _, isEnded := bytes.Cut(old, []byte("\n")); isEnded && bytes.HasSuffix(first, []byte("\r")) {
		end = "\r\n"
	}
	result := string(old)
	if result != "" && !strings.HasSuffix(result, "\n") {
		result += end
	}
	if asParagraph && strings.TrimSpace(result) != "" && !strings.HasSuffix(result, "\n"+end) {
		result += end
	}
	for _, line := range lines {
		result += line + end
	}
	return []byte(result)
}

// leftAlone gives an error about a person's file a remedy, unless it has one.
func leftAlone(err error) error {
	found := diag.From(err, nil)
	if found[0].Remedy == "" {
		found[0].Fix("Mend the file, and run setup again. Nothing has been changed.")
	}
	return found
}
