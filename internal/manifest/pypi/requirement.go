package pypi

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/manifest"
)

// A Requirement is one distribution that a project asks for.
type Requirement struct {
	// Name is as [Canonical] gives it, and Text is all of it, as pip would take it.
	Name, Text string
	// Group is the extra or the group that it is in, or "" if the project always needs it.
	Group string
	// File is the one that it is in, and Flag what makes uv lock it from there. IsPiped says that nothing does.
	File, Flag string
	IsPiped    bool
}

// HasMarker reports whether it holds only for some systems or versions of Python.
func (r Requirement) HasMarker() bool { return strings.Contains(r.Text, ";") }

var (
	requirementName = regexp.MustCompile(`^([A-Za-z0-9][\w.-]*)\s*($|[\[(<>=!~;@])`)
	separators      = regexp.MustCompile(`[-_.]+`)
	comment         = regexp.MustCompile(`(^|\s)#.*`)
	// namesProject matches one that installs a directory, which no lock file for Bazel can have.
	namesProject = regexp.MustCompile(`(?m)^\s*(-e|--editable|\.)`)
	// included matches a line of a requirements file that brings in another.
	included = regexp.MustCompile(`^(?:-r\s*|--requirement[\s=]+)(\S+)`)
)

// Canonical returns the one spelling of a distribution's name that rules_python has.
func Canonical(name string) string { return separators.ReplaceAllString(strings.ToLower(name), "_") }

// add takes those of some texts that are requirements, and not paths or options.
func (p *Project) add(like Requirement, texts ...string) {
	for _, text := range texts {
		text, _, _ = strings.Cut(strings.TrimSpace(comment.ReplaceAllString(text, "")), " --") // such as --hash
		if found := requirementName.FindStringSubmatch(text); found != nil {
			like.Name, like.Text = Canonical(found[1]), text
			p.Requirements = append(p.Requirements, like)
		}
	}
}

// readRequirements reads a file for pip, and those that it names. within holds the ones that led to it.
func (p *Project) readRequirements(like Requirement, file string, within []string) {
	if slices.Contains(within, file) || len(within) > manifest.MaxDepth {
		return
	}
	p.Decode(file, func(data []byte) error {
		like.IsPiped = like.IsPiped || namesProject.Match(data)
		for line := range strings.Lines(strings.NewReplacer("\\\r\n", " ", "\\\n", " ").Replace(string(data))) {
			if found := included.FindStringSubmatch(strings.TrimSpace(line)); found != nil {
				p.readRequirements(like, manifest.Join(path.Dir(file), found[1]), append(within, file))
			}
			p.add(like, line)
		}
		return nil
	})
}

// requirementFiles holds the usual ones, each with its group.
var requirementFiles = func() (files [][2]string) {
	files = [][2]string{{"requirements", ""}, {"requirements/base", ""}, {"requirements/main", ""}, {"requirements/prod", ""}}
	for _, group := range []string{"test", "tests", "testing", "dev"} {
		for _, form := range []string{"requirements-%", "requirements_%", "%-requirements", "%_requirements", "requirements/%", "%/requirements"} {
			files = append(files, [2]string{strings.Replace(form, "%", group, 1), group})
		}
	}
	return files
}()

// readRequirementFiles prefers the file that pip-compile makes to its input, since that has the versions.
func (p *Project) readRequirementFiles(dir string) {
	for _, usual := range requirementFiles {
		for _, extension := range []string{".txt", ".in"} {
			if file := manifest.Join(dir, usual[0]+extension); p.Has(file) {
				p.readRequirements(Requirement{Group: usual[1], File: file}, file, nil)
				break
			}
		}
	}
}
