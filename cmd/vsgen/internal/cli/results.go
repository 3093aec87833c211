package cli

import (
	"cmp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/internal/pipeline"
	"github.com/vsgen/vsgen/model/diag"
)

// A result is what one package has to say.
type result struct {
	path   string
	found  diag.List
	output string
	file   string // the build file, if it is out of date
	// These are as [pipeline.Plan] says.
	provisional bool
	removed     []string
}

// A survey is the results of a walk, in the order of their paths. It keeps
// nothing of a package that has nothing to say.
type survey struct {
	mu         sync.Mutex
	results    []result
	configured atomic.Int64 // packages with a VARIANTS.star
}

func (s *survey) add(r result) {
	if len(r.found) == 0 && r.output == "" && r.file == "" {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.results = append(s.results, r)
}

// A visitor says what a walk does with each package. It has either visit or update.
type visitor struct {
	visit func(*pipeline.Package) result
	// update is for a walk that needs only what is out of date, which the cache can tell without evaluating the rest.
	update func(*pipeline.Update) result
	// dir, if set, is told of every directory. It goes with visit.
	dir func(path string)
	// managed, if set, is told of each package that vsgen has anything to write in.
	managed func(path string)
}

// walk visits the packages at paths, with a progress line if that takes long.
func (s *session) walk(paths []string, recursive bool, v visitor) *survey {
	all := &survey{}
	take := func(path string, hasConfig, isManaged bool, work func() result) {
		if hasConfig {
			all.configured.Add(1)
		}
		if isManaged && v.managed != nil {
			v.managed(path)
		}
		var r result
		if fault := pipeline.Guard(path, func() { r = work() }); fault != nil {
			r.found = fault
		}
		r.path = path
		all.add(r)
	}
	stop := s.in.showProgress(&all.configured)
	if v.update != nil {
		isWhole := s.Update(paths, recursive, func(u *pipeline.Update) {
			take(u.Path, u.HasConfig, u.IsManaged, func() result { return v.update(u) })
		})
		s.in.caching.sawAll = s.in.caching.sawAll || isWhole
	} else {
		s.Walk(paths, recursive, pipeline.Visitor{
			Dir: v.dir,
			Package: func(p *pipeline.Package) {
				take(p.Path(), p.HasConfig(), p.IsManaged(), func() result { return v.visit(p) })
			},
			Problem: func(path string, found diag.List) { all.add(result{path: path, found: found}) },
		})
	}
	stop()
	all.sort()
	return all
}

// walkOperands is walk over the packages that the command line stands for. It
// prints the diagnostics.
func (s *session) walkOperands(v visitor) (*survey, diag.List, error) {
	dirs, others, err := s.sortOperands()
	if err != nil {
		return nil, nil, err
	}
	var visited sync.Map
	v.managed = func(path string) { visited.Store(path, true) }
	all := s.walk(dirs, s.in.recursive, v)
	fruitful := map[string]bool{} // the directories with a package in or under them
	for key := range visited.Range {
		for dir, _ := key.(string); !fruitful[dir]; dir, _ = relpath.Split(dir) {
			fruitful[dir] = true
		}
	}
	for _, dir := range dirs {
		if !fruitful[dir] && s.Skips(dir) == "" {
			others = append(others, operand{path: dir})
		}
	}
	packages, found := s.packagesFor(others)
	all.join(s.walk(slices.DeleteFunc(packages, func(path string) bool {
		_, done := visited.Load(path)
		return done
	}), false, v))
	found = append(all.diagnostics(), found...)
	s.in.printDiagnostics(found)
	return all, found, nil
}

func (s *survey) join(other *survey) {
	s.results = append(s.results, other.results...)
	s.configured.Add(other.configured.Load())
	s.sort()
}

func (s *survey) sort() {
	slices.SortFunc(s.results, func(a, b result) int {
		if a.path != b.path {
			return strings.Compare(a.path, b.path)
		}
		return cmp.Compare(a.found.Error(), b.found.Error())
	})
}

func (s *survey) diagnostics() diag.List {
	var found diag.List
	for _, r := range s.results {
		found = append(found, r.found...)
	}
	return found
}

// mostRepeats is how often one fault of a shared file is shown, each time with
// the package that ran into it.
const mostRepeats = 10

// printDiagnostics prints each diagnostic once. What a loaded file printed comes
// with every package that loads it, and one fault may be met for many units.
func (in *invocation) printDiagnostics(found diag.List) {
	printed, seen, repeats := map[*diag.Diagnostic]bool{}, map[string]bool{}, map[string]int{}
	var hidden []string
	var out strings.Builder
	for _, d := range found {
		text := d.Error()
		if d.Site == nil {
			text = "vsgen: " + text
		}
		if printed[d] || seen[text] && d.Severity != diag.Printed {
			continue
		}
		printed[d], seen[text] = true, true
		headline, _, _ := strings.Cut(text, "\n")
		repeats[headline]++
		if repeats[headline] <= mostRepeats || d.Severity == diag.Printed {
			out.WriteString(text + "\n")
		} else if repeats[headline] == mostRepeats+1 {
			hidden = append(hidden, headline)
		}
	}
	for _, headline := range hidden {
		out.WriteString(headline + "\n  The same goes for " + spell.Count(repeats[headline]-mostRepeats, "more caller") + ".\n")
	}
	if out.Len() > 0 {
		in.Stderr.printf("%s", out.String())
	}
}
