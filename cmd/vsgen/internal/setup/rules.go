package setup

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/internal/workspace"
	"github.com/vsgen/vsgen/internal/workspace/bzlmod"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/rules"
)

// vsgen is the module that has our rules. It is in no registry, so a workspace gets a copy of them.
const vsgen = "vsgen"

const (
	usualCopyDir = "third_party/vsgen"
	// sumFile lists what setup has copied, in the format of sha256sum. By that it tells an edit from an earlier release's text.
	sumFile = "vsgen.sum"
)

const moduleOfCopy = `"""The Bazel rules of vsgen. "vsgen setup" has copied them here, and keeps them up to date."""

module(
    name = "vsgen",
    version = %q,
)

vsgen = use_extension("//rules:extensions.bzl", "vsgen")
use_repo(vsgen, "vsgen_binary")
`

// addRules supplies @vsgen if that is wanted and nothing else does, and refreshes a copy that is there.
func (p *planner) addRules() error {
	if p.IsManual {
		if p.wants(vsgen) && !p.has(vsgen) {
			p.dependencies = append(p.dependencies, `local_repository(name = "vsgen", path = "PATH/TO/YOUR/CLONE/OF/vsgen")`)
		}
		return nil
	}
	dir := copyDir(p.workspace, p.module)
	if _, isOverridden := p.module.Overrides[vsgen]; p.wants(vsgen) {
		// A bazel_dep alone needs a registry of one's own, or a flag in the place of an override.
		isSupplied := p.has(vsgen) && (p.module.Deps[vsgen] == "" || p.mentions(workspace.RCFile, "--registry", "override_module=vsgen="))
		if !p.has(vsgen) {
			p.added[vsgen] = true
			p.dependencies = append(p.dependencies, `bazel_dep(name = "vsgen")`)
		}
		if !isOverridden && !isSupplied {
			dir = usualCopyDir
			p.dependencies = append(p.dependencies, "local_path_override(", `    module_name = "vsgen",`, fmt.Sprintf("    path = %q,", dir), ")")
		}
	}
	if dir == "" {
		return nil
	}
	p.ignored = append(p.ignored, dir)
	return p.copyRules(dir)
}

// copyDir returns the directory of the module's override for vsgen, if that is for setup to fill, or else "".
func copyDir(w *workspace.Workspace, module *bzlmod.Module) string {
	dir, err := relpath.Clean("", module.Overrides[vsgen], "workspace")
	if err != nil || dir == "" {
		return ""
	}
	if w.Exists(relpath.Join(dir, sumFile)) || dir == usualCopyDir && !w.Exists(dir) {
		return dir
	}
	return ""
}

// filesOfCopy returns what a copy holds, less its sumFile.
func filesOfCopy(release string) map[string][]byte {
	files := map[string][]byte{bzlmod.File: fmt.Appendf(nil, moduleOfCopy, release)}
	_ = fs.WalkDir(rules.Files, ".", func(path string, e fs.DirEntry, _ error) error { // what is embedded can be read
		if !e.IsDir() {
			files["rules/"+path], _ = rules.Files.ReadFile(path)
		}
		return nil
	})
	return files
}

// sumOf takes CRLF for LF, since git may check a file out either way.
func sumOf(data []byte) string {
	return fmt.Sprintf("%x", sha256.Sum256(bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))))
}

func formatSums(files map[string][]byte) []byte {
	var text []byte
	for _, path := range slices.Sorted(maps.Keys(files)) {
		text = fmt.Appendf(text, "%s  %s\n", sumOf(files[path]), path)
	}
	return text
}

// parseSums returns the sum of each path. It passes over a line that has none, or that leads out of the copy.
func parseSums(data []byte) map[string]string {
	sums := map[string]string{}
	for line := range strings.Lines(string(data)) {
		if sum, path, _ := strings.Cut(strings.TrimSpace(line), "  "); fs.ValidPath(path) && !strings.Contains(path, `\`) {
			sums[path] = sum
		}
	}
	return sums
}

// copyRules plans to make dir hold this release's rules. It leaves the files that setup has not put there.
func (p *planner) copyRules(dir string) error {
	if err := p.checkInside(dir); err != nil {
		return err
	}
	wanted := filesOfCopy(p.Release)
	listed, _ := p.workspace.Read(relpath.Join(dir, sumFile), workspace.MaxConfigSize) // without it, any other text is an edit
	sums := parseSums(listed)
	paths := slices.Compact(slices.Sorted(slices.Values(slices.Concat(slices.Collect(maps.Keys(wanted)), slices.Collect(maps.Keys(sums))))))
	// The sums come last, so that they never vouch for a text which is not there yet.
	wanted[sumFile] = formatSums(wanted)
	var edited []string
	for _, path := range append(paths, sumFile) {
		c := change{path: relpath.Join(dir, path), new: wanted[path], removes: wanted[path] == nil}
		var err error
		c.old, err = p.workspace.Read(c.path, workspace.MaxConfigSize)
		c.exists = err == nil
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return leftAlone(diag.Errorf(&diag.Site{File: c.path}, "cannot read the file: %v", err))
		}
		if c.removes && !c.exists || !c.removes && c.exists && sumOf(c.old) == sumOf(c.new) {
			continue
		}
		if c.exists && path != sumFile && sumOf(c.old) != sums[path] {
			edited = append(edited, c.path)
		}
		p.CopyDir, p.changes = dir, append(p.changes, c)
	}
	if edited != nil && !p.Force {
		d := diag.Errorf(&diag.Site{File: edited[0]}, "this is not what setup has copied here, so an edit would be lost")
		if len(edited) > 1 {
			d.See(nil, "The same goes for %s.", spell.List(edited[1:]))
		}
		return d.Fix("Pass -force to overwrite it. To keep the edit, delete %s: setup then leaves the directory alone.", relpath.Join(dir, sumFile))
	}
	return nil
}

// checkInside refuses a directory that a symbolic link leads out of the workspace.
func (p *planner) checkInside(dir string) error {
	for ; dir != ""; dir, _ = relpath.Split(dir) {
		if _, err := p.workspace.Resolve(dir); err != nil && p.workspace.Exists(dir) {
			return leftAlone(diag.Errorf(&diag.Site{File: dir}, "cannot copy the rules there: %v", err))
		}
	}
	return nil
}

// CheckCopy warns if the workspace has a copy of the rules that another release has made.
func CheckCopy(w *workspace.Workspace, release string) diag.List {
	module := w.Repositories().Module
	if module == nil {
		return nil
	}
	dir := copyDir(w, module)
	if dir == "" {
		return nil
	}
	listed, err := w.Read(relpath.Join(dir, sumFile), workspace.MaxConfigSize)
	if err == nil && sumOf(listed) == sumOf(formatSums(filesOfCopy(release))) {
		return nil
	}
	d := diag.Warningf(&diag.Site{File: dir}, "this copy of the rules is from another release of vsgen than %s", release)
	if err != nil {
		d.Message = "the copy of vsgen's rules is missing"
	}
	return diag.List{d.Fix(`Run "vsgen setup" to bring it up to date.`)}
}
