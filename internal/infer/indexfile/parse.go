package indexfile

import (
	"errors"
	"io/fs"
	"slices"
	"strconv"
	"strings"

	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/text"
	"github.com/vsgen/vsgen/internal/workspace"
	"github.com/vsgen/vsgen/model/diag"
)

const maxSize = 256 << 20

// ErrLaterVersion is among the errors for a file that a later release has written.
var ErrLaterVersion = errors.New("a later version")

const writeAgain = `Run "vsgen index" to write the file again.`

// Read reads the index of a workspace. If there is none, the error is [fs.ErrNotExist].
func Read(w *workspace.Workspace) (File, error) {
	data, err := w.Read(Name, maxSize)
	if err == nil {
		data, err = text.Decode(data)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		err = diag.Errorf(&diag.Site{File: Name}, "cannot read the file: %v", err).Fix(writeAgain)
	}
	if err != nil {
		return File{}, err
	}
	return Parse(string(data))
}

// Parse takes the lines in any order and any number of times, as a merge may leave them.
func Parse(text string) (File, error) {
	f := File{Versions: map[string]string{}, Entries: make([]Entry, 0, strings.Count(text, "\n"))}
	site, hasHeading := diag.Site{File: Name, Column: 1}, false
	for line := range strings.Lines(text) {
		site.Line++
		line = strings.TrimSpace(line)
		written, isHeading := strings.CutPrefix(line, heading)
		switch {
		case isHeading && written != version:
			d := diag.Errorf(&site, "this release reads only %s of the index, not %s", version, written).Fix("Upgrade vsgen.")
			return File{}, errors.Join(d, ErrLaterVersion)
		case isHeading:
			hasHeading = true
		case line == "" || line[0] == '#':
		case strings.ContainsAny(line[:1], "<=>|"):
			return File{}, diag.Errorf(&site, "this is a conflict marker of git's").Fix(writeAgain)
		case !hasHeading:
			return File{}, diag.Errorf(&site, "the file must start with %q", heading+version).Fix(writeAgain)
		case !f.add(strings.Fields(line)):
			return File{}, diag.Errorf(&site, `cannot read this line: it must be like "@fmt c fmt/core.h //:fmt"`).Fix(writeAgain)
		}
	}
	return f, nil
}

// add adds what the words of a line say, and reports whether they can be read.
func (f *File) add(words []string) bool {
	for i, word := range words {
		if i > 1 && word[0] == '"' {
			words[i], _ = strconv.Unquote(word)
		}
	}
	repository, isNamed := strings.CutPrefix(words[0], "@")
	isTestOnly := len(words) == 5 && words[4] == testOnly
	switch {
	case !isNamed || slices.Contains(words, ""):
		return false
	case len(words) == 3 && words[1] == atWord:
		f.Versions[repository] = words[2]
		return true
	case len(words) != 4 && !isTestOnly || !strings.HasPrefix(words[3], "//"):
		return false
	}
	f.Entries = append(f.Entries, Entry{words[1], words[2], Target{repository, words[3], isTestOnly}})
	_, err := label.Parse(words[0] + words[3])
	return err == nil
}
