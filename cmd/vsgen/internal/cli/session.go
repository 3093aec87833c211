package cli

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/pipeline"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/diag"
	"github.com/vsgen/vsgen/starlark"
)

// A session is the interpreter wired to the generator, for one run over the workspace.
type session struct {
	*pipeline.Generator
	in   *invocation
	base string // the directory that typed paths start from
}

// baseDir is where the user is: under "bazel run", the process itself is elsewhere.
func (in *invocation) baseDir() string { return cmp.Or(in.Getenv("BUILD_WORKSPACE_DIRECTORY"), in.Dir) }

func absolute(base, typed string) string {
	typed = filepath.FromSlash(strings.ReplaceAll(typed, `\`, "/"))
	if filepath.IsAbs(typed) {
		return filepath.Clean(typed)
	}
	return filepath.Join(base, typed)
}

func (in *invocation) root() (string, error) {
	if in.repoRoot != "" {
		return absolute(in.baseDir(), in.repoRoot), nil
	}
	if root := in.Getenv("BUILD_WORKSPACE_DIRECTORY"); root != "" {
		return root, nil
	}
	// A directory that is named decides, so that vsgen can be pointed at a
	// workspace from outside it, or at one that is nested in another.
	if len(in.operands) > 0 {
		if _, err := os.Stat(absolute(in.Dir, in.operands[0])); err == nil {
			if root, err := pipeline.FindRoot(absolute(in.Dir, in.operands[0])); err == nil {
				return root, nil
			}
		}
	}
	return pipeline.FindRoot(in.Dir)
}

func (in *invocation) newSession() (*session, error) {
	root, err := in.root()
	if err != nil {
		return nil, err
	}
	s := &session{in: in, base: in.baseDir()}
	evaluator := starlark.NewEvaluator(starlark.Config{
		ReadFile: func(path string) ([]byte, error) { return s.ReadFile(path) },
		Stuck: func(d *diag.Diagnostic) {
			in.printDiagnostics(diag.List{d})
			in.Exit(ExitError)
		},
	})
	s.Generator, err = pipeline.New(pipeline.Config{
		Root: root, BuildFileNames: in.buildFileNames, Exclude: in.exclude, Force: in.force, Adopt: in.adopt, Drafts: in.drafts,
		Evaluate: func(file string, source []byte, disk model.Disk) pipeline.Evaluation {
			return pipeline.Evaluation(evaluator.EvaluateWith(file, source, disk))
		},
		EvaluateUnits: func(file string, source []byte, disk model.Disk) pipeline.Evaluation {
			return pipeline.Evaluation(evaluator.EvaluateUnits(file, source, disk))
		},
		Engine: in.nextEngine(root), Program: program,
	})
	return s, err
}

// path returns the path in the workspace of what the user typed. From outside a
// workspace that -repo_root names, a relative path may also start at its root.
func (s *session) path(typed string) (string, error) {
	path, err := s.Rel(absolute(s.base, typed))
	if err == nil || s.in.repoRoot == "" {
		return path, err
	}
	if _, outside := s.Rel(s.base); outside != nil {
		return s.Rel(absolute(s.Abs(""), typed))
	}
	return path, err
}

// dirs returns the directories that the operands name, or the current one.
// A package may also be named as Bazel does, //dir or //dir/...
func (s *session) dirs() ([]string, error) {
	operands := s.in.operands
	if len(operands) == 0 {
		operands = []string{"."}
	}
	paths := make([]string, len(operands))
	for i, typed := range operands {
		if strings.HasSuffix(typed, "/...") {
			typed = strings.TrimSuffix(typed, "...")
		}
		var err error
		if rest, isLabel := strings.CutPrefix(typed, "//"); isLabel {
			paths[i], err = relpath.Clean("", rest, "workspace")
		} else {
			paths[i], err = s.path(typed)
		}
		if err != nil {
			return nil, err
		}
	}
	return paths, nil
}

// enclosing returns the nearest package with a VARIANTS.star at or above dir, or nil.
func (s *session) enclosing(dir string) (*pipeline.Package, error) {
	for {
		if p, err := s.Open(dir); err != nil || p.HasConfig() {
			return p, err
		}
		if dir == "" {
			return nil, nil
		}
		dir, _ = relpath.Split(dir)
	}
}

func noConfig(dir string) *diag.Diagnostic {
	return diag.Errorf(nil, "there is no %s in %s", pipeline.ConfigName, relpath.Display(dir)).
		Fix(`"vsgen init" writes one. If you have one, check the letter case of its name.`)
}

// checked evaluates a package for a report, or returns nil after an error. It
// prints the errors and what the package printed; the warnings are for update.
func (s *session) checked(p *pipeline.Package) *model.Package {
	found := slices.DeleteFunc(p.Check(), isWarning)
	s.in.printDiagnostics(found)
	if found.Err() != nil {
		return nil
	}
	pkg, _ := p.Model()
	return pkg
}
