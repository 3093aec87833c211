// Package disk is the one place where the workspace is read.
//
// Each way of reading is a [Question] about a path. A [Reader] tells its query of every
// question, with a stamp of the answer. As long as [Stamper] gives the same stamps, whatever
// was made from the answers still holds. The cache and watch both go by that, so a new
// feature cannot forget to tell them.
//
// Paths are relative to the workspace's root, and use forward slashes.
package disk

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/vsgen/vsgen/internal/engine"
)

// A Reader reads the files under a root.
type Reader struct {
	// Root is absolute, and has no symbolic links.
	Root string
	// Query is the one that reads, or nil if nobody needs to know.
	Query *engine.Context
	// Started is when the run began. A file that has changed since, or just before, has no reliable stamp.
	Started time.Time
}

// A Question is a way of reading a path. It is the kind of an [engine.Input].
type Question = uint8

// The questions, with the methods of [Reader] that ask them.
const (
	Listing  Question = iota // List
	Contents                 // Read
	Target                   // Kind
	Name                     // Link
	Route                    // Resolve
)

func (r Reader) records() bool { return r.Query != nil && r.Query.Records() }

func (r Reader) record(question Question, path string, stamp uint64) {
	if r.records() {
		r.Query.Read(engine.Input{Kind: question, Name: path, Stamp: stamp})
	}
}

func (r Reader) recordVersion(question Question, path string, v version, err error) {
	switch {
	case !r.records():
	case v.isBefore(r.Started):
		r.record(question, path, stampOfVersion(v, err))
	default:
		r.record(question, path, engine.Unreliable)
	}
}

// An Entry is one name in a directory.
type Entry struct {
	Name string
	// Kind is that of the target, for a symbolic link.
	Kind Kind
	Link bool
}

// A Kind is what a path leads to.
type Kind uint8

// The kinds.
const (
	Other Kind = iota // such as a socket, or a dangling link
	File
	Directory
	Loop // a link that leads back to itself
)

func kindOf(mode fs.FileMode) Kind {
	switch {
	case mode.IsRegular():
		return File
	case mode.IsDir():
		return Directory
	}
	return Other
}

// Abs returns the name of a path for the operating system.
func (r Reader) Abs(path string) string {
	if path == "" {
		return r.Root
	}
	return strings.TrimSuffix(r.Root, string(filepath.Separator)) + string(filepath.Separator) + filepath.FromSlash(path)
}

// List returns the entries of a directory, sorted by name.
func (r Reader) List(path string) ([]Entry, error) {
	entries, v, err := readDir(r.Abs(path), r.records())
	r.recordVersion(Listing, path, v, err)
	for i := range entries {
		if e := &entries[i]; e.Link {
			e.Kind, _ = r.Kind(strings.TrimPrefix(path+"/"+e.Name, "/"))
		}
	}
	return entries, Cause(err)
}

// Read reads a regular file of at most limit bytes.
func (r Reader) Read(path string, limit int) ([]byte, error) { return r.ReadInto(nil, path, limit) }

// ReadInto is [Reader.Read] for a caller that has some memory to spare. The result lies in buffer if it fits.
func (r Reader) ReadInto(buffer []byte, path string, limit int) ([]byte, error) {
	data, v, err := readFile(r.Abs(path), buffer, limit)
	r.recordVersion(Contents, path, v, err)
	return data, Cause(err)
}

// Kind returns what a path leads to.
func (r Reader) Kind(path string) (Kind, error) {
	kind, err := r.kind(path)
	r.record(Target, path, stampOfKind(kind, err))
	return kind, Cause(err)
}

func (r Reader) kind(path string) (Kind, error) {
	switch info, err := os.Stat(r.Abs(path)); {
	case isLoop(err):
		return Loop, err
	case err != nil:
		return Other, err
	default:
		return kindOf(info.Mode()), nil
	}
}

// Link reports whether a path names anything. For a symbolic link, it returns where that points.
func (r Reader) Link(path string) (target string, exists bool) {
	target, err := r.link(path)
	r.record(Name, path, stampOfText(target, err))
	return target, err == nil
}

func (r Reader) link(path string) (string, error) {
	info, err := os.Lstat(r.Abs(path))
	if err != nil || info.Mode()&(fs.ModeSymlink|fs.ModeIrregular) == 0 {
		return "", err
	}
	target, _ := os.Readlink(r.Abs(path)) // it is there, even if it is no link after all
	return target, nil
}

// Resolve returns the absolute name of an existing path, without symbolic links.
func (r Reader) Resolve(path string) (string, error) {
	name, err := filepath.EvalSymlinks(r.Abs(path))
	r.record(Route, path, stampOfText(name, err))
	return name, Cause(err)
}

// A refusal is why a file that is there is not read.
type refusal struct{ error }

func checkReadable(isRegular bool, size int64, limit int) error {
	switch {
	case !isRegular:
		return refusal{errors.New("it is not a regular file")}
	case size > int64(limit):
		return refusal{fmt.Errorf("it passes the file size limit of %d MiB", limit>>20)}
	}
	return nil
}

// Cause strips from an error of the operating system the absolute path, which
// messages replace with the path in the workspace.
func Cause(err error) error {
	if err == nil {
		return nil
	}
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	if linkError, ok := errors.AsType[*os.LinkError](err); ok {
		return linkError.Err
	}
	return err
}
