package workspace

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/vsgen/vsgen/internal/base/glob"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/text"
	"github.com/vsgen/vsgen/model/diag"
)

// The files that say what to ignore.
const (
	IgnoreFile = ".bazelignore"
	RepoFile   = "REPO.bazel"
)

// An Ignore is one rule for leaving paths alone.
type Ignore struct {
	Pattern string
	// Site is nil for the -exclude flag.
	Site *diag.Site
	// OursAlone says that Bazel does not go by the rule, or not on every system.
	OursAlone bool
}

func (i *Ignore) String() string {
	if i.Site == nil {
		return fmt.Sprintf("-exclude=%s", i.Pattern)
	}
	return fmt.Sprintf("%q in %s", i.Pattern, i.Site)
}

type ignores struct {
	paths       map[string]*Ignore
	directories []*Ignore
	excluded    []*Ignore
}

// Ignored returns the rule that ignores an entry of d, or nil.
func (d *Dir) Ignored(e *Entry) *Ignore {
	rules := &d.workspace.ignores
	if len(rules.paths)+len(rules.directories)+len(rules.excluded) == 0 {
		return nil
	}
	return d.workspace.Ignored(relpath.Join(d.Path, e.Name), e.Kind != File)
}

// Ignored returns the rule that names path itself, or nil.
func (w *Workspace) Ignored(path string, isDir bool) *Ignore {
	if rule := w.ignores.paths[path]; rule != nil {
		return rule
	}
	for _, rule := range w.ignores.directories {
		if isDir && glob.Ignores(rule.Pattern, path) {
			return rule
		}
	}
	for _, rule := range w.ignores.excluded {
		if doublestar.MatchUnvalidated(rule.Pattern, path) {
			return rule
		}
	}
	return nil
}

func (w *Workspace) readIgnores(exclude []string) error {
	w.settings = append(w.settings, fmt.Sprintf("%q", exclude))
	for _, typed := range exclude {
		pattern, err := relpath.Clean("", typed, "workspace")
		if err != nil {
			return fmt.Errorf("-exclude: %w", err)
		}
		if !doublestar.ValidatePattern(pattern) {
			return fmt.Errorf("-exclude: %q is not a valid pattern", typed)
		}
		w.ignores.excluded = append(w.ignores.excluded, &Ignore{Pattern: pattern, OursAlone: true})
	}
	for _, file := range []struct {
		name  string
		parse func([]byte) error
	}{{IgnoreFile, w.parseIgnoreFile}, {RepoFile, w.parseRepoFile}} {
		data, err := w.readSetting(file.name)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err == nil {
			err = file.parse(data)
		}
		if err != nil {
			return diag.From(err, &diag.Site{File: file.name})
		}
	}
	return nil
}

// parseIgnoreFile trims nothing, as Bazel does not: a space is part of a name.
func (w *Workspace) parseIgnoreFile(data []byte) error {
	decoded, err := text.Decode(data)
	if err != nil {
		return err
	}
	isUTF16 := bytes.IndexByte(data, 0) >= 0
	w.ignores.paths = map[string]*Ignore{}
	for i, line := range strings.Split(string(decoded), "\n") {
		leaves := relpath.Within("..", path.Clean(strings.ReplaceAll(line, `\`, "/")))
		if line == "" || line[0] == '#' || leaves {
			continue
		}
		site := &diag.Site{File: IgnoreFile, Line: i + 1}
		ignored, err := relpath.Clean("", line, "workspace")
		if err != nil {
			return diag.From(err, site)
		}
		// Bazel takes a byte-order mark for part of the first name, and cannot read UTF-16 at all.
		isMisread := i == 0 && text.Marked(data) != "" || isUTF16
		w.ignores.paths[ignored] = &Ignore{Pattern: ignored, Site: site, OursAlone: isMisread || strings.Contains(line, `\`)}
	}
	return nil
}
