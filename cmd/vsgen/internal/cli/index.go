package cli

import (
	"bytes"
	"errors"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vsgen/vsgen/cmd/vsgen/internal/external"
	"github.com/vsgen/vsgen/internal/base/atomicfile"
	"github.com/vsgen/vsgen/internal/base/label"
	"github.com/vsgen/vsgen/internal/base/spell"
	"github.com/vsgen/vsgen/internal/infer/indexfile"
	"github.com/vsgen/vsgen/internal/workspace/disk"
	"github.com/vsgen/vsgen/model/diag"
)

func indexCommand(in *invocation) (int, error) {
	named := in.operands
	in.operands, in.cacheHome = nil, "off"
	s, err := in.newSession()
	if err != nil {
		return 0, err
	}
	file, err := indexfile.Read(s.Workspace())
	// All of a broken file is written again, unless a part of it is wanted.
	if errors.Is(err, indexfile.ErrLaterVersion) || err != nil && len(named) > 0 && !errors.Is(err, fs.ErrNotExist) {
		return 0, err
	}
	repositories, err := s.toIndex(&file, named)
	if err == nil {
		err = s.askBazel(&file, repositories)
	}
	if err != nil {
		return 0, err
	}
	return ExitOK, s.writeIndex(file)
}

// toIndex returns the repositories that are named, or else all. It drops from the file those that the module no longer has.
func (s *session) toIndex(file *indexfile.File, named []string) ([]string, error) {
	known := s.Workspace().Repositories()
	if known.ModuleErr != nil {
		return nil, known.ModuleErr
	}
	for repository := range file.Versions {
		if known.Lacks(repository) {
			file.Drop(repository)
		}
	}
	repositories := slices.AppendSeq(indexfile.Wanted(known.Module), maps.Keys(file.Versions))
	if len(named) > 0 {
		repositories = nil
	}
	for _, typed := range named {
		repository := strings.TrimSuffix(strings.TrimPrefix(typed, "@"), "//...")
		if _, err := label.Parse("@" + repository + "//:a"); err != nil || repository == "" || repository[0] == '@' || known.Lacks(repository) {
			return nil, diag.Errorf(nil, "the module has no repository @%s%s", repository, spell.Hint(repository, indexfile.Wanted(known.Module))).
				Fix("Name one that it depends on, such as @fmt.")
		}
		if known.Module != nil {
			repository = known.Module.Apparent(repository)
		}
		repositories = append(repositories, repository)
	}
	return slices.Compact(slices.Sorted(slices.Values(repositories))), nil
}

func (s *session) askBazel(file *indexfile.File, repositories []string) error {
	in := s.in
	for i, repository := range repositories {
		program, err := in.findBazel()
		if err != nil {
			return err
		}
		in.Stderr.printf("Asking Bazel about @%s (%d of %d)\n", repository, i+1, len(repositories))
		entries, unloaded, err := external.Bazel{Program: program, Root: s.Abs("")}.Offers(in.ctx, repository)
		if err != nil {
			return append(diag.From(err, nil), diag.Notef(nil, "%s is as it was", indexfile.Name))
		}
		if len(unloaded) > 0 {
			in.printDiagnostics(diag.List{diag.Notef(nil, "Bazel could not load all of @%s: %s", repository, spell.List(unloaded)).
				Fix("Mostly those are its tests. If you need a library from there, name it in resolve.")})
		}
		file.Put(repository, s.Workspace().Repositories().Module, entries)
	}
	return nil
}

func (in *invocation) findBazel() (string, error) {
	names := []string{"bazel", "bazelisk"}
	if strings.ContainsAny(in.bazel, `/\`) {
		return absolute(in.baseDir(), in.bazel), nil
	} else if in.bazel != "" {
		names = []string{in.bazel}
	}
	for _, name := range names {
		for _, dir := range filepath.SplitList(in.Getenv("PATH")) {
			if program, err := exec.LookPath(filepath.Join(absolute(in.Dir, dir), name)); err == nil {
				return program, nil
			}
		}
	}
	return "", diag.Errorf(nil, "there is no %s on the PATH", names[0]).Fix("Install it, or name the program with -bazel.")
}

func (s *session) writeIndex(file indexfile.File) error {
	text, name := file.Text(), s.Abs(indexfile.Name)
	old, err := os.ReadFile(name)
	switch {
	case bytes.Equal(old, text):
		s.in.Stdout.printf("%s is up to date.\n", indexfile.Name)
		return nil
	case err != nil:
		err = atomicfile.Create(name, text)
	default:
		err = atomicfile.Replace(name, old, text)
	}
	if err != nil {
		return diag.Errorf(&diag.Site{File: indexfile.Name}, "cannot write the file: %v", disk.Cause(err))
	}
	s.in.Stdout.printf("Wrote %s, with %s.\n", indexfile.Name, spell.Count(len(file.Entries), "name"))
	return nil
}
