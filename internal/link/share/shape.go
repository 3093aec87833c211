package share

import (
	"crypto/sha256"
	"slices"
	"strconv"
	"strings"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/summary"
	"github.com/vsgen/vsgen/internal/workspace/sources"
	"github.com/vsgen/vsgen/model"
	"github.com/vsgen/vsgen/model/value"
)

// A describer writes down what the attributes of a target say besides their
// dependencies. Two texts are equal only if Bazel would read the same in both.
type describer struct {
	glob     bool
	lister   *sources.Lister
	vacant   map[string]bool
	mentions *mentions

	target   *summary.Target
	attr     string
	text     []byte
	referred int // inert dependencies of the attribute so far
}

func (d *describer) describe(summarized *summary.Target, t *model.Target) {
	d.target = summarized
	summarized.Shape = []summary.AttrShape{{Name: "kind", Digest: sha256.Sum256([]byte(t.Kind + " " + t.Bzl))}}
	attrs := slices.SortedFunc(slices.Values(t.Attrs), func(a, b value.Entry) int { return strings.Compare(a.Key, b.Key) })
	for _, attr := range attrs {
		d.attr, d.text, d.referred = attr.Key, d.text[:0], 0
		d.value(attr.Value, false)
		if len(d.text) > 0 {
			summarized.Shape = append(summarized.Shape, summary.AttrShape{Name: attr.Key, Digest: sha256.Sum256(d.text)})
		}
	}
}

func (d *describer) write(words ...string) {
	for _, word := range words {
		d.text = strconv.AppendQuote(d.text, word)
	}
}

// value writes nothing for what is not written in the build file, or only gives dependencies.
func (d *describer) value(v value.Value, nested bool) {
	switch v := v.(type) {
	case *model.Deps:
	case *model.Files:
		d.files(v)
	case value.String:
		d.string(string(v), nested)
	case value.List:
		d.list(v, nested)
	case value.Concat:
		for _, operand := range v {
			d.value(operand, nested)
		}
	case value.Select:
		d.write("select", v.NoMatchError)
		for _, branch := range v.Branches {
			d.write("if", branch.Key)
			d.value(branch.Value, nested)
			d.write(strconv.FormatBool(value.Overrides("", branch.Value)))
		}
	case value.Dict:
		d.dict(v)
	default:
		if v != nil || nested {
			d.write(value.Format(v))
		}
	}
}

func (d *describer) list(list value.List, nested bool) {
	if d.isSearchPath() {
		list = slices.DeleteFunc(slices.Clone(list), d.isVacant)
	}
	if nested {
		d.write("[")
		defer d.write("]")
	}
	for _, item := range list {
		if text, ok := item.(value.String); ok {
			d.string(string(text), nested)
		} else {
			d.value(item, true)
		}
	}
}

func (d *describer) dict(dict value.Dict) {
	for _, entry := range dict {
		if !d.isSearchPath() || !d.isVacant(value.String(entry.Key)) {
			d.write("{")
			d.string(entry.Key, true)
			d.value(entry.Value, true)
			d.write("}")
		}
	}
}

func (d *describer) isSearchPath() bool {
	return slices.Contains([]string{"dir_owners", "imports", "includes", "resource_dirs", "src_dirs"}, d.attr)
}

func (d *describer) isVacant(item value.Value) bool {
	dir, _ := item.(value.String)
	// These two also find the files of other targets, which may be any that the directory has.
	findsOthers := d.attr == "imports" || d.attr == "includes"
	return d.vacant[string(dir)] && (!findsOthers || d.lister.HoldsNothing(string(dir)))
}

// string writes text with a gap for each target that it names. The summary has those
// as dependencies, or gets them here.
func (d *describer) string(text string, inDict bool) {
	reading := label.ReadingOf(d.attr)
	_, isDep := summary.DepOf(d.attr, text)
	d.mentions.note(d.target.Name, d.attr, text)
	switch {
	case !inDict && reading == label.Labels:
	case inDict && reading != label.Text && label.Is(text), !inDict && isDep:
		d.write("label")
	case d.namesOwners() && d.mentions.targets[text]:
		d.write("owner")
		d.refer(text)
	default:
		d.write("text", label.MapLocations(text, func(located string) string {
			d.refer(located)
			return ""
		}))
	}
}

// namesOwners reports whether the attribute has the names of units, which mean nothing outside it.
func (d *describer) namesOwners() bool {
	return d.target.Kind == "vs_assembly" && (d.attr == "overrides" || strings.HasSuffix(d.attr, "_owners"))
}

func (d *describer) refer(text string) {
	d.referred++
	d.target.Deps = append(d.target.Deps, summary.Dep{Label: text, Attr: d.attr, Inert: true, Place: -int32(d.referred)})
}

// files writes what a list would hold, or what decides which files a glob takes.
func (d *describer) files(files *model.Files) {
	if !d.glob {
		d.writeSet(slices.DeleteFunc(d.lister.Files(files), isNamedLabel))
		return
	}
	globbed := d.lister.Globs([]*model.Files{files})
	for _, g := range globbed.Globs {
		d.write("glob")
		d.writeSet(g.Include)
		d.write("exclude")
		d.writeSet(g.Exclude)
	}
	d.writeSet(slices.DeleteFunc(globbed.Rest, isNamedLabel))
}

func (d *describer) writeSet(words []string) {
	d.write(slices.Compact(slices.Sorted(slices.Values(words)))...)
}

// isNamedLabel tells a set's label, which is a dependency, from a file whose name starts with @.
func isNamedLabel(src string) bool { return label.Is(src) && !strings.HasPrefix(src, ":@") }
