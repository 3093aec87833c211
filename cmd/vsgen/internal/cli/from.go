package cli

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/oldbuild"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/oldbuild/cmake"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/oldbuild/compdb"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/oldbuild/fold"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/oldbuild/proof"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/model/diag"
)

// An origin is one value of -from.
type origin struct {
	variant, typed string
	read           func(tree.Tree) (*oldbuild.Build, error)
}

// originOf looks at what a value of -from names, and runs nothing yet.
func (s *session) originOf(value, pkg string) (origin, error) {
	name, typed, isNamed := strings.Cut(value, "=")
	if _, err := os.Stat(absolute(s.in.Dir, value)); !isNamed || err == nil {
		name, typed = "", value
	} else if name == "" || fold.Name(name) != name {
		return origin{}, diag.Errorf(nil, "-from %s: %q is no name for a variant", value, name).Fix("Use letters, digits, _ and -.")
	}
	file := absolute(s.in.baseDir(), typed)
	dir := filepath.Dir(file)
	info, err := os.Stat(file)
	if err != nil {
		return origin{}, diag.Errorf(nil, "%s is no build directory: it does not exist", typed).
			Fix(`Configure one first, as in "cmake -B %s", or name a %s.`, typed, compdb.FileName)
	} else if info.IsDir() {
		dir, file = file, filepath.Join(file, compdb.FileName)
	}
	o := origin{variant: cmp.Or(name, fold.Name(filepath.Base(dir))), typed: typed}
	if o.variant == "" || name == "" && dir == pkg {
		o.variant = "default"
	}
	if _, err := os.Stat(filepath.Join(dir, cmake.CacheFile)); info.IsDir() && err == nil || !isFile(file) {
		opened, err := cmake.Open(typed, dir, pkg)
		o.read = func(t tree.Tree) (*oldbuild.Build, error) {
			s.in.Stderr.printf("Asking CMake about %s, which it configures once more.\n", typed)
			return opened.Read(t)
		}
		return o, err
	}
	o.read = func(t tree.Tree) (*oldbuild.Build, error) { return compdb.Read(typed, file, pkg, t) }
	return o, nil
}

func isFile(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.Mode().IsRegular()
}

// readBuilds returns those that -from names.
func (s *session) readBuilds(t tree.Tree) ([]*oldbuild.Build, error) {
	var origins []origin
	for _, value := range s.in.from {
		o, err := s.originOf(value, s.Abs(t.Package))
		if err != nil {
			return nil, err
		}
		if i := slices.IndexFunc(origins, func(other origin) bool { return strings.EqualFold(other.variant, o.variant) }); i >= 0 {
			return nil, diag.Errorf(nil, "%s and %s would both be the variant %s", origins[i].typed, o.typed, o.variant).
				Fix(`Give one another name, as in "-from NAME=%s".`, o.typed)
		}
		origins = append(origins, o)
	}
	var builds []*oldbuild.Build
	for _, o := range origins {
		b, err := o.read(t)
		if err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(b.Targets, func(t *oldbuild.Target) bool { return len(t.Sources) > 0 }) {
			return nil, diag.Errorf(nil, "%s compiles no C or C++ file of this package", o.typed).
				Fix("If the project has only headers, configure it with its tests. Or run init without -from.")
		}
		b.Variant, builds = o.variant, append(builds, b)
	}
	return builds, nil
}

// fromBuilds returns the model of the builds that -from names, with its proof.
func (s *session) fromBuilds(t tree.Tree) (*candidate, error) {
	t.SortOut()
	builds, err := s.readBuilds(t)
	if err != nil {
		return nil, err
	}
	t = fold.Project(t, builds)
	c, err := s.in.firstThatHolds(t.Package, fold.Models(t, builds))
	if err != nil {
		return nil, err
	}
	c.files = t.Files
	plan, found := c.pkg.Plan()
	if plan == nil {
		return nil, found.Err()
	}
	pkg, _ := c.pkg.Model()
	variants, err := proof.Variants(pkg, plan.New)
	if err != nil {
		return nil, err
	}
	for _, b := range builds {
		c.proof = append(c.proof, proof.Check(t, b, variants[b.Variant]))
	}
	return c, nil
}
