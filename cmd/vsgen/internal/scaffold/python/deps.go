package python

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/draft"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/star"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/internal/infer/imports"
	"github.com/vsgen/vsgen/internal/infer/imports/python"
)

// distributions holds the modules whose packages are called otherwise.
var distributions = map[string]string{
	"attr": "attrs", "bs4": "beautifulsoup4", "cv2": "opencv_python", "dateutil": "python_dateutil", "dotenv": "python_dotenv",
	"git": "gitpython", "google": "protobuf", "jwt": "pyjwt", "markdown_it": "markdown_it_py", "OpenSSL": "pyopenssl", "PIL": "pillow",
	"pkg_resources": "setuptools", "serial": "pyserial", "skimage": "scikit_image", "sklearn": "scikit_learn", "yaml": "pyyaml",
	"zmq": "pyzmq", "_pytest": "pytest",
}

// A pyproject has the places where a pyproject.toml lists packages. An item of a group may also be a table.
type pyproject struct {
	Project struct {
		Dependencies []string            `toml:"dependencies"`
		Optional     map[string][]string `toml:"optional-dependencies"`
	} `toml:"project"`
	Groups map[string][]any `toml:"dependency-groups"`
	Tool   struct {
		Poetry struct {
			Dependencies map[string]any `toml:"dependencies"`
		} `toml:"poetry"`
	} `toml:"tool"`
}

var (
	anyName         = regexp.MustCompile(`[A-Za-z0-9][A-Za-z0-9._-]*`)
	requirementName = regexp.MustCompile("^" + anyName.String())
	separators      = regexp.MustCompile(`[-_.]+`)
)

// normalized returns the name of a requirement as rules_python has it.
func normalized(requirement string) string {
	return separators.ReplaceAllString(strings.ToLower(requirementName.FindString(requirement)), "_")
}

// declared returns the packages that the product needs, and those that it or its tests may.
func (p *pythonProject) declared() (required, optional []string) {
	var project pyproject
	if err := toml.Unmarshal([]byte(p.Read("pyproject.toml")), &project); err != nil {
		p.Caveat("pyproject.toml was not read: %v.", err)
	}
	required = slices.Concat(project.Project.Dependencies, slices.Collect(maps.Keys(project.Tool.Poetry.Dependencies)))
	optional = slices.Concat(slices.Collect(maps.Values(project.Project.Optional))...)
	for _, item := range slices.Concat(slices.Collect(maps.Values(project.Groups))...) {
		if requirement, ok := item.(string); ok {
			optional = append(optional, requirement)
		}
	}
	for _, file := range tree.WithExtension(p.Files, ".txt", ".in") {
		if strings.Contains(file, "requirements") {
			optional = append(optional, strings.Split(p.Read(file), "\n")...)
		}
	}
	// These have no one place for packages, so any word of theirs may be one.
	for _, file := range []string{"setup.py", "setup.cfg", "tox.ini", "Pipfile"} {
		optional = append(optional, anyName.FindAllString(p.Read(file), -1)...)
	}
	return strs.Distinct(required, normalized), strs.Distinct(optional, normalized)
}

// foreign returns a function for the top-level module of an import, which gives "" unless that may be installed.
func (p *pythonProject) foreign() func(imports.Import) string {
	own := strs.SetOf(strs.Each(p.tests, tree.StemOf))
	inTests := strs.Each(p.tests, func(file string) string { return strings.TrimPrefix(file, tree.TopOf(file)+"/") })
	for _, file := range slices.Concat(tree.Below(p.root, p.main), p.tests, inTests) {
		own[cmp.Or(tree.TopOf(file), tree.StemOf(file))] = p.above == ""
	}
	resolver := python.Language.NewResolver(nil)
	return func(imp imports.Import) string {
		top, _ := resolver.Distribution(imp.Name)
		isStandard, isDropped := resolver.IsStandard(imp)
		// Inference finds what other packages of the workspace have.
		inWorkspace := func(name string) bool { return p.Exists(relpath.Join(strings.TrimPrefix(p.above, "//"), name)) }
		if top == "" || own[top] || isStandard && !isDropped || slices.ContainsFunc(pathsOfModule(imp.Name), inWorkspace) {
			return ""
		}
		return top
	}
}

// imported returns the modules from elsewhere that the project imports, and whether it always needs them.
func (p *pythonProject) imported() map[string]bool {
	foreign, resolver := p.foreign(), python.Language.NewResolver(nil)
	isSure := map[string]bool{}
	for _, file := range slices.Concat(p.main, p.tests) {
		for _, imp := range p.ImportsOf(&python.Language, file) {
			_, isDropped := resolver.IsStandard(imp)
			if top := foreign(imp); top != "" {
				isSure[top] = isSure[top] || imp.Kind&imports.Conditional == 0 && !isDropped
			}
		}
	}
	return isSure
}

// resolve returns the keywords that map imports to packages from PyPI, if there are any.
func (p *pythonProject) resolve() []star.Expr {
	required, optional := p.declared()
	var entries []star.Expr
	var undeclared []string
	imported := p.imported()
	written, others := p.ExternalLabels(&python.Language, p.foreign(), distributions)
	for _, module := range slices.Sorted(maps.Keys(imported)) {
		name := cmp.Or(distributions[module], normalized(module))
		// The modules that Python has dropped live on under such names.
		for _, revived := range []string{"legacy_" + name, "standard_" + name} {
			if slices.Contains(required, revived) {
				name = revived
			}
		}
		switch {
		case written[module] != "":
			entries = append(entries, star.Entry(module, star.Text(written[module])))
		case slices.Contains(required, name), imported[module] && (name == "pytest" || slices.Contains(optional, name)):
			entries = append(entries, star.Entry(module, star.Text("@pypi//"+name)))
		case imported[module]:
			entries, undeclared = append(entries, star.Entry(module, star.Word("None"))), append(undeclared, module)
		}
	}
	if len(undeclared) > 0 {
		p.Caveat("These are imported, but no package is declared for them: %s. If one is needed, put its label in resolve.", spell.List(undeclared))
	}
	return draft.ResolveAndDeps(entries, others)
}
