package npm

import (
	"bytes"
	"encoding/json"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/internal/manifest"
)

// A Target is a value of exports, imports or browser: a path, or else more targets by their keys, in order.
type Target struct {
	Path    string
	Entries []Entry
}

// An Entry has a subpath or a condition for its key. The items of a list all have "default".
type Entry struct {
	Key string
	Target
}

// UnmarshalJSON keeps the order of keys, by which conditions are tried.
func (t *Target) UnmarshalJSON(data []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	token, err := decoder.Token()
	t.Path, _ = token.(string)
	for opening, isCompound := token.(json.Delim); isCompound && err == nil && decoder.More(); {
		entry := Entry{Key: "default"}
		if opening == '{' {
			token, _ = decoder.Token() // the text is known to be JSON
			entry.Key, _ = token.(string)
		}
		err = decoder.Decode(&entry.Target)
		t.Entries = append(t.Entries, entry)
	}
	return err
}

// always holds the conditions that need not be asked for.
var always = []string{"default", "import", "module", "require", "types"}

// Under returns the paths that a target leads to under some conditions. Without any, that is as for Node.js.
// There are several if it depends on how the package is loaded.
func (t Target) Under(conditions []string) (paths []string) {
	if t.Path != "" {
		return []string{t.Path}
	}
	if !slices.Contains(conditions, "browser") {
		conditions = append(slices.Clip(conditions), "node")
	}
	for _, entry := range t.Entries {
		isAsked := slices.Contains(conditions, entry.Key)
		if !isAsked && !slices.Contains(always, entry.Key) && !isSubpath(entry.Key) {
			continue
		}
		found := entry.Under(conditions)
		if paths = append(paths, found...); found != nil && (isAsked || entry.Key == "default") {
			break
		}
	}
	return paths
}

// Mentions reports whether a target has a condition anywhere.
func (t Target) Mentions(condition string) bool {
	return slices.ContainsFunc(t.Entries, func(entry Entry) bool { return entry.Key == condition || entry.Mentions(condition) })
}

func isSubpath(key string) bool { return strings.HasPrefix(key, ".") || strings.HasPrefix(key, "#") }

// Resolve returns the paths for a subpath such as ".", "./a" or "#a".
func (t Target) Resolve(subpath string, conditions []string) (paths []string) {
	if len(t.Entries) == 0 || !isSubpath(t.Entries[0].Key) {
		t = Target{Entries: []Entry{{".", t}}}
	}
	longest := -1
	for _, entry := range t.Entries {
		if entry.Key == subpath {
			return entry.Under(conditions)
		}
		prefix, suffix, isPattern := strings.Cut(entry.Key, "*")
		rest, hasPrefix := strings.CutPrefix(subpath, prefix)
		if middle, hasSuffix := strings.CutSuffix(rest, suffix); isPattern && hasPrefix && hasSuffix && len(prefix) > longest {
			paths, longest = entry.Under(conditions), len(prefix)
			for i := range paths {
				paths[i] = strings.ReplaceAll(paths[i], "*", middle)
			}
		}
	}
	return paths
}

// Entries returns the paths that the package leads to under some conditions, from any entry point.
func (p *Package) Entries(conditions []string) []string {
	paths := slices.Concat(p.Exports.Under(conditions), p.Imports.Under(conditions))
	isBrowser := slices.Contains(conditions, "browser")
	if isBrowser && p.Browser.Path != "" {
		return append(paths, p.Browser.Path)
	}
	for _, entry := range p.Browser.Entries {
		if isBrowser {
			paths = append(paths, entry.Path)
		} else {
			paths = append(paths, entry.Key)
		}
	}
	return slices.DeleteFunc(append(paths, p.Main, p.Module), func(name string) bool { return name == "" })
}

// Particular returns the entry points that some conditions lead to, and those of the other kind of host do not.
func (p *Package) Particular(conditions []string) []string {
	other := []string{"browser"}
	if slices.Contains(conditions, "browser") {
		other = nil
	}
	usual := p.Entries(other)
	return slices.DeleteFunc(p.Entries(conditions), func(entry string) bool {
		return slices.Contains(usual, entry) || strings.Contains(entry, "*") || !strings.HasPrefix(entry, ".") && entry != p.Browser.Path
	})
}

var scriptEnding = regexp.MustCompile(`(\.d)?\.[cm]?[jt]sx?$`)

// Origins returns the paths from which an entry point such as ./dist/esm/a.mjs may have been built, the likeliest first.
// They have no extension.
func (p *Package) Origins(entry string) (stems []string) {
	segments := strings.Split(path.Clean(scriptEnding.ReplaceAllString(entry, "")), "/")
	for i := range segments {
		rest := path.Join(segments[i:]...)
		stems = append(stems, manifest.Join(p.Dir, "src", rest), manifest.Join(p.Dir, "source", rest), manifest.Join(p.Dir, rest))
	}
	return stems
}

// Extensions are those of code, with TypeScript's first.
var Extensions = []string{".ts", ".tsx", ".mts", ".cts", ".js", ".jsx", ".mjs", ".cjs"}

// SourceOf returns the file from which an entry point of the project's own package is built, or "".
func (p *Project) SourceOf(entry string) string {
	if entry == "" || strings.Contains(entry, "*") {
		return ""
	}
	stems := p.Own().Origins(entry)
	// What a build has left at the entry point itself comes last.
	for _, stem := range append(slices.Concat(stems[:2], stems[3:]), stems[2]) {
		for _, extension := range Extensions {
			if p.Has(stem + extension) {
				return stem + extension
			}
		}
	}
	return ""
}
