package npm

import (
	"cmp"
	"encoding/json"
	"maps"
	"path"
	"regexp"
	"strconv"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/draft"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/star"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/strs"
	"github.com/vsgen/vsgen/cmd/vsgen/internal/scaffold/tree"
	"github.com/vsgen/vsgen/internal/base/jsonc"
	"github.com/vsgen/vsgen/internal/base/relpath"
)

// npm is what the package.json and the tsconfig say.
type npm struct {
	manifest
	config tsconfig
	// packages holds the versions of all that are asked for, here or above.
	packages map[string]string
}

type manifest struct {
	Type    string            `json:"type"`
	Main    string            `json:"main"`
	Module  string            `json:"module"`
	Exports json.RawMessage   `json:"exports"`
	Scripts map[string]string `json:"scripts"`
	Plain   map[string]string `json:"dependencies"`
	Dev     map[string]string `json:"devDependencies"`
}

type tsconfig struct {
	Extends json.RawMessage `json:"extends"`
	Include []string        `json:"include"`
	Options struct {
		Module     string `json:"module"`
		Target     string `json:"target"`
		Resolution string `json:"moduleResolution"`
		IsVerbatim bool   `json:"verbatimModuleSyntax"`
	} `json:"compilerOptions"`
}

// readJSON adds what a file says to into. What is wrong with it is for npm and tsc to say.
func readJSON[T manifest | tsconfig](t tree.Tree, file string, into *T) {
	if data, err := jsonc.Standardize([]byte(t.Read(file))); err == nil {
		_ = json.Unmarshal(data, into) // a field of the wrong type is left out
	}
}

func readNPM(d *draft.Draft) npm {
	n := npm{packages: map[string]string{}}
	readJSON(d.Tree, "package.json", &n.manifest)
	if _, err := jsonc.Standardize([]byte(d.Read("package.json"))); err != nil && d.Has("package.json") {
		d.Caveat("package.json was not read: %v.", err)
	}
	for up, dir := "", d.Package; ; up += "../" {
		var m manifest
		readJSON(d.Tree, up+"package.json", &m)
		maps.Copy(n.packages, m.Plain)
		maps.Copy(n.packages, m.Dev)
		if dir == "" {
			break
		}
		dir, _ = relpath.Split(dir)
	}
	n.readConfig(d.Tree, "tsconfig.json", 0)
	return n
}

func (n *npm) readConfig(t tree.Tree, file string, depth int) {
	const deepest = 10
	var own tsconfig
	var base string
	readJSON(t, file, &own)
	if json.Unmarshal(own.Extends, &base) == nil && depth < deepest {
		if strings.HasPrefix(base, ".") {
			base = path.Join(path.Dir(file), base)
		} else {
			base = "node_modules/" + base
		}
		for _, ending := range []string{"", ".json", "/tsconfig.json"} {
			n.readConfig(t, base+ending, depth+1)
		}
	}
	readJSON(t, file, &n.config)
}

var versionNumbers = regexp.MustCompile(`(\d+)(?:\.(\d+))?`)

// compilerIsFrom reports whether the compiler that is asked for is of some version or later. With none it is the latest.
func (n *npm) compilerIsFrom(major, minor int) bool {
	m := versionNumbers.FindStringSubmatch(n.packages["typescript"])
	if m == nil {
		return true
	}
	hasMajor, _ := strconv.Atoi(m[1])
	hasMinor, _ := strconv.Atoi(m[2]) // none is 0
	return cmp.Or(hasMajor-major, hasMinor-minor) >= 0
}

// types returns the option for those of some packages of @types that are asked for.
func (n *npm) types(names ...string) []star.Expr {
	names = strs.Where(names, func(name string) bool { return n.packages["@types/"+name] != "" })
	if len(names) == 0 {
		return nil
	}
	return []star.Expr{star.Entry("types", star.Texts(strs.Each(names, func(name string) string { return "@npm//:@types/" + name })))}
}

// The formats of modules, which are also the names of variants.
const (
	esm = "esm"
	cjs = "cjs"
)

// ownFormat is what Node.js takes the package's .js files for.
func (n *npm) ownFormat() string {
	if n.Type == "module" {
		return esm
	}
	return cjs
}

// compiledFormat is what the tsconfig gives.
func (n *npm) compiledFormat() string {
	switch module := strings.ToLower(n.config.Options.Module); {
	case strings.HasPrefix(module, "node"):
		return n.ownFormat()
	case module == "commonjs":
		return cjs
	case module == "":
		return "" // it goes by the target and the version
	}
	return esm
}

func (n *npm) isDual() bool {
	exports := string(n.Exports)
	return strings.Contains(exports, `"import"`) && strings.Contains(exports, `"require"`) || n.Module != "" && n.Main != "" && n.Module != n.Main
}

// declareFormats declares a variant for each format that the package is published in, or that its tests need.
func (p *scriptProject) declareFormats(r runner) []draft.Variant {
	tested := cmp.Or(r.format, p.ownFormat())
	if !p.isTyped || !p.isDual() {
		v := draft.UsualVariant(tested, len(p.tests) > 0)
		if !p.isTyped || r.format != "" {
			v.Name = "default"
		}
		p.DeclareSole(v)
		return []draft.Variant{v}
	}
	variants := []draft.Variant{
		draft.UsualVariant(esm, len(p.tests) > 0 && tested == esm),
		draft.UsualVariant(cjs, len(p.tests) > 0 && tested == cjs),
	}
	p.Declare("A variant for each format that package.json publishes. The tests run in the one that their runner takes.", variants...)
	return variants
}

// formatOptions returns what makes the compiler give a variant's format, unless it does so anyway.
func (p *scriptProject) formatOptions(format string) []star.Expr {
	module := map[string]string{esm: "esnext", cjs: "commonjs"}[format]
	if module == "" || format == p.compiledFormat() {
		return nil
	}
	return p.asModule(module)
}

// asModule returns the option module, with those that must change along with it.
func (n *npm) asModule(module string) []star.Expr {
	options := []star.Expr{star.Entry("module", star.Text(module))}
	if resolution := strings.ToLower(n.config.Options.Resolution); n.compilerIsFrom(6, 0) && module != "amd" {
		if resolution != "bundler" {
			options = append(options, star.Entry("module_resolution", star.Text("bundler")))
		}
	} else if resolution != "node" && (resolution != "bundler" || module == "commonjs" || module == "amd") {
		options = append(options, star.Entry("module_resolution", star.Text("node")))
	}
	if n.config.Options.IsVerbatim && !strings.HasPrefix(module, "es") {
		options = append(options, star.Entry("switches", star.Dict(star.Entry("verbatimModuleSyntax", star.Word("False")))))
	}
	return options
}
