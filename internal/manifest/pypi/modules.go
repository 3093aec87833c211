package pypi

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/vsgen/vsgen/internal/base/once"
	"github.com/vsgen/vsgen/internal/base/relpath"
	"github.com/vsgen/vsgen/internal/manifest"
)

// Aliases holds the distributions of the modules whose names give no hint of those.
var Aliases = map[string][]string{
	"_pytest": {"pytest"}, "attr": {"attrs"}, "bs4": {"beautifulsoup4"}, "Crypto": {"pycryptodome"}, "fitz": {"pymupdf"},
	"cv2": {"opencv_python", "opencv_python_headless", "opencv_contrib_python", "opencv_contrib_python_headless"},
	"git": {"gitpython"}, "google.protobuf": {"protobuf"}, "grpc": {"grpcio"}, "grpc_tools": {"grpcio_tools"}, "MySQLdb": {"mysqlclient"},
	"PIL": {"pillow"}, "pkg_resources": {"setuptools"}, "rest_framework": {"djangorestframework"}, "skimage": {"scikit_image"},
	"sklearn": {"scikit_learn"}, "xdist": {"pytest_xdist"},
}

// affixes matches what a distribution's name has around that of its module.
var affixes = regexp.MustCompile(`^(python_|py_?|legacy_|standard_|django_)|_(api|binary|cffi|py|python)$`)

// readLock reads the nearest lock file, and the nearest manifest of Gazelle's.
func (p *Project) readLock(dir string) {
	if file := relpath.Join(dir, LockFile); p.locked == nil && p.Has(file) {
		p.locked = p.Locked(file)
	}
	var gazelle struct {
		Manifest struct {
			Modules map[string]string `yaml:"modules_mapping"`
		}
	}
	if p.modules == nil {
		p.Decode(relpath.Join(dir, "gazelle_python.yaml"), func(data []byte) error { return yaml.Unmarshal(data, &gazelle) })
		p.modules = gazelle.Manifest.Modules
	}
}

// Locked returns the distributions in a lock file. Those that it has on every system are true.
func (p *Project) Locked(file string) map[string]bool {
	lock, all := &Project{Reader: p.Reader}, map[string]bool{}
	for line := range strings.Lines(string(p.Read(file))) { // its hashes may take it past the limit of a manifest
		lock.add(Requirement{}, strings.TrimSuffix(strings.TrimSpace(line), `\`))
	}
	for _, r := range lock.Requirements {
		all[r.Name] = all[r.Name] || !r.HasMarker()
	}
	return all
}

// IsLocal reports whether a distribution is one of the workspace.
func (p *Project) IsLocal(name string) bool { return p.isLocal[name] }

// Names returns those of all distributions from elsewhere that the project asks for, each once.
func (p *Project) Names() (names []string) {
	for _, r := range p.Requirements {
		if !p.isLocal[r.Name] {
			names = append(names, r.Name)
		}
	}
	return once.Each(names)
}

// DistributionOf returns the one that has a module, or "". isSure says that it is installed on every system.
// It goes by Gazelle's manifest, then by the names of what is asked for, and then by those of all that is locked.
func (p *Project) DistributionOf(module string) (name string, isSure bool) {
	for prefix := module; prefix != "" && name == ""; prefix = prefix[:max(0, strings.LastIndexByte(prefix, '.'))] {
		name = Canonical(p.modules[prefix])
	}
	if name == "" {
		name = likeliest(module, p.Names())
	}
	if name == "" { // its tests are run with that, whether or not the project says so
		name = likeliest(module, []string{"pytest"})
	}
	if name == "" && p.locked != nil {
		name = likeliest(module, slices.Sorted(maps.Keys(p.locked)))
	}
	return name, p.isSure(name)
}

func (p *Project) isSure(name string) bool {
	if p.locked != nil {
		return p.locked[name]
	}
	return slices.ContainsFunc(p.Requirements, func(r Requirement) bool {
		return r.Name == name && !r.HasMarker() && (r.Group == "" || IsForTests(r.Group))
	})
}

// likeliest returns the name that fits the longest start of a module's.
func likeliest(module string, names []string) string {
	squeezed := func(name string) string { return strings.ReplaceAll(name, "_", "") }
	for prefix := module; prefix != ""; prefix = prefix[:max(0, strings.LastIndexByte(prefix, '.'))] {
		wanted := Canonical(prefix)
		for _, fits := range []func(name string) bool{
			func(name string) bool { return name == wanted || slices.Contains(Aliases[prefix], name) },
			func(name string) bool { return squeezed(name) == squeezed(wanted) },
			func(name string) bool { return squeezed(affixes.ReplaceAllString(name, "")) == squeezed(wanted) },
		} {
			if i := slices.IndexFunc(names, fits); i >= 0 {
				return names[i]
			}
		}
	}
	return ""
}

var (
	groupForTests = regexp.MustCompile(`^(dev(elop(ment)?)?|default|hatch-test|(.*[-_])?test(s|ing)?)$`)
	// tools are the distributions in such a group that no test needs.
	tools = regexp.MustCompile(`^(autoflake|bandit|basedpyright|black|build|bump.*|codespell|flake8.*|flit|furo|hatch|ipdb|ipython|isort|jupyter.*|` +
		`mkdocs.*|mypy.*|myst_parser|nox|pdoc|pip|pip_tools|poetry|pre_commit.*|prek|pydocstyle|pyflakes|pylint|pyrefly|pyright|ruff|sphinx.*|` +
		`towncrier|tox.*|twine|ty|types_.*|.*_stubs|uv|wheel|zizmor)$`)
)

// IsForTests reports whether a group or an extra is one that is installed to run the tests.
func IsForTests(group string) bool { return groupForTests.MatchString(group) }

// ForTests returns the distributions that are installed when the project's tests run, sorted. A test may need any of those
// with no import that names it: a plugin, a driver, or one without which it is skipped.
func (p *Project) ForTests() (names []string) {
	groups := p.GroupsForTests()
	for _, r := range p.Requirements {
		isInstalled := p.locked[r.Name] || p.locked == nil && !r.HasMarker()
		if (r.Group == "" || slices.Contains(groups, r.Group) && !tools.MatchString(r.Name)) && isInstalled && !p.isLocal[r.Name] {
			names = append(names, r.Name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

var extras = regexp.MustCompile(`\[(.*?)\]`)

// GroupsForTests returns those, with the extras of its own that they ask for.
func (p *Project) GroupsForTests() (groups []string) {
	for _, r := range p.Requirements {
		if IsForTests(r.Group) {
			groups = append(groups, r.Group)
		}
	}
	for count := 0; count < len(groups); groups = once.Each(groups) {
		count = len(once.Each(groups))
		for _, r := range p.Requirements {
			if found := extras.FindStringSubmatch(r.Text); found != nil && r.Name == Canonical(p.Name) && slices.Contains(groups, r.Group) {
				groups = append(groups, strings.Split(strings.ReplaceAll(found[1], " ", ""), ",")...)
			}
		}
	}
	return groups
}

// Installed returns the distribution of each module that the project's virtual environment has, by the records of what is installed there.
func (p *Project) Installed() map[string]string {
	owners := map[string]string{}
	for _, dir := range manifest.Upwards(p.Dir) {
		for _, site := range p.sitesIn(dir) {
			for _, name := range p.Subdirs(site) {
				if distribution, _, _ := strings.Cut(name, "-"); strings.HasSuffix(name, ".dist-info") {
					noteModules(owners, Canonical(distribution), string(p.Read(site+"/"+name+"/RECORD")))
				}
			}
		}
	}
	return owners
}

func (p *Project) sitesIn(dir string) (sites []string) {
	for _, name := range []string{".venv", "venv", "env"} {
		lib := relpath.Join(dir, name+"/lib")
		for _, python := range p.Subdirs(lib) {
			sites = append(sites, lib+"/"+python+"/site-packages")
		}
	}
	return sites
}

var moduleFile = regexp.MustCompile(`(?m)^([\w/]+?)(?:/__init__)?(?:\.[\w-]+)?\.(?:py|so|pyd),`)

func noteModules(owners map[string]string, distribution, record string) {
	for _, found := range moduleFile.FindAllStringSubmatch(record, -1) {
		if module := strings.ReplaceAll(found[1], "/", "."); owners[module] == "" {
			owners[module] = distribution
		}
	}
}
