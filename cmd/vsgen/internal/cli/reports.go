package cli

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/report"
	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/pipeline"
	"github.com/vsgen/vsgen/model/diag"
)

// openOperand returns the package in the one directory of the command line.
func (in *invocation) openOperand() (*session, *pipeline.Package, error) {
	s, err := in.newSession()
	if err != nil {
		return nil, nil, err
	}
	dirs, err := s.dirs()
	if err != nil {
		return nil, nil, err
	}
	p, err := s.Open(dirs[0])
	return s, p, err
}

func (in *invocation) style() report.Style {
	return report.Style{Colour: in.Stdout.Terminal && in.Getenv("NO_COLOR") == "" && in.Getenv("TERM") != "dumb", Internal: in.all}
}

func modelCommand(in *invocation) (int, error) {
	s, p, err := in.openOperand()
	if err != nil {
		return 0, err
	}
	described, err := s.enclosing(p.Path())
	if err != nil {
		return 0, err
	}
	if described == nil || described.Path() != p.Path() && len(in.operands) > 0 {
		return 0, noConfig(p.Path())
	}
	if s.checked(described) == nil {
		return ExitError, nil
	}
	subject := report.New(described, s.Lookup)
	if !in.json {
		in.Stdout.printf("%s", subject.Text(in.style()))
		return ExitOK, nil
	}
	text, err := subject.JSON(in.style())
	in.Stdout.printf("%s", text)
	return ExitOK, err
}

func explain(in *invocation) (int, error) {
	if len(in.operands) == 0 {
		return 0, diag.Errorf(nil, "explain needs a label or a file").Fix("Try: vsgen explain :browserMain attrs.tags")
	}
	s, err := in.newSession()
	if err != nil {
		return 0, err
	}
	dir, name, isFile, err := s.subjectOf(in.operands[0])
	if err != nil {
		return 0, err
	}
	if why := s.Skips(dir); isFile && why != "" {
		in.Stdout.printf("%s is in no unit: %s.\n", relpath.Join(dir, name), why)
		return ExitOK, nil
	}
	p, err := s.enclosing(dir)
	switch {
	case err != nil:
		return 0, err
	case p == nil && isFile:
		in.Stdout.printf("%s is in no unit: no directory above it has a %s.\n", relpath.Join(dir, name), pipeline.ConfigName)
		return ExitOK, nil
	case p == nil || !isFile && p.Path() != dir && strings.ContainsAny(strings.TrimPrefix(in.operands[0], ":"), ":/"):
		return 0, noConfig(dir)
	}
	if s.checked(p) == nil {
		return ExitError, nil
	}
	subject, property := report.New(p, s.Lookup), strings.Join(in.operands[1:], "")
	var text string
	if file, _ := relpath.Below(p.Path(), relpath.Join(dir, name)); !isFile {
		text, err = subject.Explain(name, property, in.style())
	} else if property == "" {
		text = subject.ExplainFile(file)
	} else {
		err = diag.Errorf(nil, "%s is a file, and has no properties", in.operands[0])
	}
	in.Stdout.printf("%s", text)
	return ExitOK, err
}

// subjectOf reads a file's path, a label, or a target's bare name.
func (s *session) subjectOf(typed string) (dir, name string, isFile bool, err error) {
	exists := func(path string) bool {
		info, err := os.Stat(s.Abs(path))
		return err == nil && !info.IsDir()
	}
	if path, err := s.path(typed); err == nil && exists(path) {
		dir, name = relpath.Split(path)
		return dir, name, true, nil
	}
	where, name, hasColon := strings.Cut(typed, ":")
	rest, fromRoot := strings.CutPrefix(where, "//")
	switch {
	case fromRoot:
		if dir, err = relpath.Clean("", rest, "workspace"); !hasColon {
			_, name = relpath.Split(dir)
		}
	case hasColon:
		dir, err = s.path(where)
	case strings.ContainsAny(typed, `/\`):
		err = diag.Errorf(nil, "%s is not a file", typed).Fix(`Name a file, or a target as //dir:name. For a directory, use "vsgen model".`)
	default:
		name = typed
		dir, err = s.path(".")
	}
	if path := relpath.Join(dir, name); err == nil && exists(path) {
		dir, name = relpath.Split(path)
		isFile = true
	}
	return dir, name, isFile, err
}

// describe walks the packages that have a VARIANTS.star and no error.
func (s *session) describe(visit func(report.Package) string) (*survey, diag.List, error) {
	return s.walkOperands(visitor{visit: func(p *pipeline.Package) result {
		r := result{found: p.Check()}
		if pkg, _ := p.Model(); pkg != nil && r.found.Err() == nil {
			r.output = visit(report.New(p, s.Lookup))
			// Audit has these among its findings.
			r.found = elsewhereThan(p.ImportWarnings(), r.found)
		}
		return r
	}})
}

func audit(in *invocation) (int, error) {
	s, err := in.newSession()
	if err != nil {
		return 0, err
	}
	var audited sync.Map
	all, found, err := s.describe(func(p report.Package) string {
		audited.Store(p.Model.Path(), true)
		return p.Audit()
	})
	if err != nil {
		return 0, err
	}
	dangling := s.UsesOf(func(ref label.Ref) bool {
		_, isAudited := audited.Load(ref.Package)
		return isAudited && s.Lacks(ref)
	})
	for _, d := range elsewhereThan(found, dangling) {
		all.add(result{output: fmt.Sprintf("%s: %s\n", d.Site, d.Message)})
	}
	status := ExitOK
	for _, r := range all.results {
		in.Stdout.printf("%s", r.output)
		if r.output != "" {
			status = ExitStale
		}
	}
	if in.strict && slices.ContainsFunc(found, isWarning) {
		status = ExitStale
	}
	if found.Err() != nil {
		status = ExitError
	}
	return status, nil
}

func graph(in *invocation) (int, error) {
	s, err := in.newSession()
	if err != nil {
		return 0, err
	}
	var mu sync.Mutex
	var clusters []*report.Cluster
	_, found, err := s.describe(func(p report.Package) string {
		cluster := p.Cluster(in.format == "html")
		mu.Lock()
		defer mu.Unlock()
		clusters = append(clusters, cluster)
		return ""
	})
	if err != nil || found.Err() != nil {
		return ExitError, err
	}
	slices.SortFunc(clusters, func(a, b *report.Cluster) int { return strings.Compare(a.Label, b.Label) })
	g := report.NewGraph(clusters)
	var text string
	switch in.format {
	case "dot":
		text = g.Dot()
	case "mermaid":
		text = g.Mermaid()
	default:
		text, err = g.HTML()
	}
	in.Stdout.printf("%s", text)
	return ExitOK, err
}
