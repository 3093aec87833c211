// Package oracle is what the tests of the languages share. Each holds its scanner
// against small cases, and against the language's own parser on real code.
package oracle

import (
	"encoding/json"
	"flag"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/infer/imports"
	"github.com/vsgen/vsgen/internal/manifest"
	"github.com/vsgen/vsgen/model/value"
)

var corpus = flag.String("corpus", "",
	"directories of real code, with "+string(filepath.ListSeparator)+" between them, to scan whole in place of a sample")

// Sample returns files of a language: all under the directories of -corpus, or else so many from under dir.
func Sample(t *testing.T, language *imports.Language, dir string, most int) []string {
	t.Helper()
	dirs := []string{dir}
	if *corpus != "" {
		dirs = filepath.SplitList(*corpus)
	}
	var files []string
	for _, dir := range dirs {
		require.NoError(t, filepath.WalkDir(dir, func(name string, e fs.DirEntry, err error) error {
			if err == nil && e.Type().IsRegular() && slices.Contains(language.Extensions, filepath.Ext(name)) {
				files = append(files, name)
			}
			return err
		}))
	}
	require.NotEmpty(t, files)
	if *corpus != "" || len(files) <= most {
		return files
	}
	sample := make([]string, most)
	for i := range sample {
		sample[i] = files[i*len(files)/most]
	}
	return sample
}

// Scan returns what a text has.
func Scan(language *imports.Language, name, text string) *imports.Found {
	found := &imports.Found{}
	language.Scan(found, name, text)
	return found
}

// Describe returns the imports of a text. A system one is in <>, a member has
// ":" after it, and a conditional one "?". A declaration has "=" before it.
func Describe(language *imports.Language, name string, data []byte) []string {
	text, err := language.Decode(data)
	if err != nil {
		return []string{err.Error()}
	}
	return describe(language.Anywhere(Scan(language, name, text)))
}

func describe(found []imports.Import) []string {
	described := []string{}
	for _, imp := range found {
		word := imp.Name
		if imp.Kind&imports.Declared != 0 {
			word = "=" + word
		}
		if imp.Kind&imports.System != 0 {
			word = "<" + word + ">"
		}
		if imp.Kind&imports.Member != 0 {
			word += ":"
		}
		if imp.Kind&imports.Conditional != 0 {
			word += "?"
		}
		described = append(described, word)
	}
	return described
}

// Compare requires the imports that a parser found in each file, in any order.
// A file that the parser refused has nil. Even those in a false branch count.
// With loosely, it does not matter which are conditional.
func Compare(t *testing.T, language *imports.Language, parsed map[string][]string, loosely bool) {
	t.Helper()
	files, found := 0, 0
	for name, want := range parsed {
		data, err := os.ReadFile(name)
		require.NoError(t, err)
		text, err := language.Decode(data)
		if want == nil || err != nil {
			continue
		}
		all := slices.DeleteFunc(Scan(language, name, text).Imports, func(imp imports.Import) bool { return imp.Kind&imports.Declared != 0 })
		for i := range all {
			if all[i].Condition != 0 {
				all[i].Kind |= imports.Conditional
			}
		}
		got := describe(all)
		for i := range got {
			if loosely {
				got[i] = strings.TrimSuffix(got[i], "?")
			}
		}
		assert.Equal(t, slices.Sorted(slices.Values(want)), slices.Sorted(slices.Values(got)), name)
		files, found = files+1, found+len(want)
	}
	t.Logf("%d imports in %d files; %d more are no valid code", found, files, len(parsed)-files)
	assert.Greater(t, files, len(parsed)/2)
	assert.Positive(t, found)
}

// A Case is a text, and its imports as from [Describe] with spaces between them.
type Case struct{ Text, Want string }

// Check runs cases as files of some name.
func Check(t *testing.T, language *imports.Language, name string, cases []Case) {
	t.Helper()
	for _, c := range cases {
		assert.Equal(t, c.Want, strings.Join(Describe(language, name, []byte(c.Text)), " "), c.Text)
	}
}

// Fuzz requires that any text gives imports which have names, lie within it, and can be looked for.
func Fuzz(f *testing.F, language *imports.Language, name string, cases []Case) {
	f.Helper()
	for _, c := range cases {
		f.Add([]byte(c.Text))
	}
	resolver := language.NewResolver(Unit{})
	f.Fuzz(func(t *testing.T, data []byte) {
		text, _ := language.Decode(data)
		found := Scan(language, name, text)
		Truths(language, found, imports.File{Path: name}, On("linux", "x86_64"))
		for _, imp := range found.Imports {
			require.NotEmpty(t, imp.Name)
			require.Less(t, int(imp.Offset), len(text))
			require.NotEmpty(t, resolver.Places(nil, imports.File{Path: name, Relative: name}, imp))
		}
	})
}

// On returns a target for a system and a processor, either of which may be "", with more attributes.
func On(system, processor string, attrs ...value.Entry) imports.Target {
	constraints := value.Strings("@platforms//os:"+system, "@platforms//cpu:"+processor)
	return imports.Target{Attrs: append(attrs, value.Entry{Key: "target_compatible_with", Value: constraints})}
}

// Truths returns what the conditions around each import come to in a target, by its name.
func Truths(language *imports.Language, found *imports.Found, file imports.File, target imports.Target) map[string]imports.Truth {
	var truths imports.Truths
	if branches := found.Keep(); branches != nil {
		truths, _ = branches.Evaluate(language.NewConditions(target), file)
	}
	byName := map[string]imports.Truth{}
	for _, imp := range found.Imports {
		byName[imp.Name] = truths.Of(imp.Condition)
	}
	return byName
}

// A Unit is the root package, with no files and no settings.
type Unit struct{}

// Package returns "".
func (Unit) Package() string { return "" }

// Setting returns nil.
func (Unit) Setting(_, _ string) value.Value { return nil }

// Attr returns nil.
func (Unit) Attr(string) []string { return nil }

// Conditions returns nil.
func (Unit) Conditions() []string { return nil }

// Manifests returns the unit itself.
func (u Unit) Manifests() manifest.Disk { return u }

// Subdirs returns nil.
func (Unit) Subdirs(string) []string { return nil }

// Read returns nil.
func (Unit) Read(string) []byte { return nil }

// Parse runs a program that reads the names of files, and prints the imports of each as JSON.
func Parse(t *testing.T, files []string, program string, args ...string) (parsed map[string][]string) {
	t.Helper()
	cmd := exec.Command(program, args...)
	cmd.Stdin, cmd.Stderr = strings.NewReader(strings.Join(files, "\n")), os.Stderr
	output, err := cmd.Output()
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(output, &parsed))
	return parsed
}
