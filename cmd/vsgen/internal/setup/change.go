package setup

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/aymanbagabas/go-udiff"

	"github.com/vsgen/vsgen/internal/base/atomicfile"
	"github.com/vsgen/vsgen/internal/workspace"
	"github.com/vsgen/vsgen/internal/workspace/disk"
	"github.com/vsgen/vsgen/model/diag"
)

// A change creates, replaces or removes one file.
type change struct {
	// target is path with symbolic links resolved, or "" for the same.
	path, target    string
	old, new        []byte
	exists, removes bool
}

// Changes reports whether there is anything to write.
func (p *Plan) Changes() bool { return len(p.changes) > 0 }

// Diff returns the changes as a unified diff, for patch -p0 at the workspace's root.
func (p *Plan) Diff() string {
	var b strings.Builder
	for _, c := range p.changes {
		from, to := c.path, c.path
		if !c.exists {
			from = "/dev/null"
		}
		if c.removes {
			to = "/dev/null"
		}
		b.WriteString(udiff.Unified(from, to, string(c.old), string(c.new)))
	}
	return b.String()
}

// Write makes the changes, each atomically. It stops at a file that has been edited since the plan was made.
func (p *Plan) Write(w *workspace.Workspace) error {
	for _, c := range p.changes {
		if err := c.write(w.Abs(cmp.Or(c.target, c.path))); err != nil {
			d := diag.Errorf(&diag.Site{File: c.path}, "cannot write the file: %v", disk.Cause(err))
			if errors.Is(err, atomicfile.ErrChanged) {
				return d.Fix("The change is intact. Run setup again.")
			}
			return d.Fix("The file is as it was. Once that is mended, run setup again to do the rest.")
		}
	}
	return nil
}

func (c change) write(name string) error {
	switch {
	case c.removes:
		return os.Remove(name)
	case c.exists:
		return atomicfile.Replace(name, c.old, c.new)
	}
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		return err
	}
	return atomicfile.Create(name, c.new)
}
