package watch

import (
	"fmt"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/fsnotify/fsnotify"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/engine"
	"github.com/vsgen/vsgen/internal/testenv"
	"github.com/vsgen/vsgen/internal/workspace/disk"
)

func TestAnEventHasOnlyItsReadersRunAgain(t *testing.T) {
	ws := testenv.NewWorkspace(t, "-- a/src/x --\n-- tools/t.star --\n-- shared/real.star --\n-- other/file --\n")
	ws.Link("../shared/real.star", "a/link.star")
	const all = "a/src tools/t.star a/link.star absent/deep/file" // a missing file is an input too
	var ran []string
	update := func(e *engine.Engine) {
		query := engine.Define(e, "read", func(ctx *engine.Context, path string) bool {
			ran = append(ran, path)
			reader := disk.Reader{Root: ws.Root, Query: ctx}
			if path == "a/src" {
				_, err := reader.List(path)
				return err == nil
			}
			_, err := reader.Read(path, 100)
			return err == nil
		})
		e.Begin(0, func(uint8, string) uint64 { return engine.Unreliable })
		ran = nil
		for path := range strings.FieldsSeq(all) {
			query.Get(e.Root(), path)
		}
	}
	n, err := newNotifier()
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, n.Close()) })
	w := newWatcher(Config{Root: ws.Root, Update: update}, n)

	for _, c := range []struct {
		op         fsnotify.Op
		path, want string
	}{
		{fsnotify.Create, "a/src/y", "a/src"},
		{fsnotify.Write, "a/src/x", ""},
		{fsnotify.Create, "a/src/.vsgen-123", ""},
		{fsnotify.Write, "tools/t.star", "tools/t.star"},
		{fsnotify.Create, "tools/unrelated.star", ""},
		{fsnotify.Rename, "tools", "tools/t.star"},
		{fsnotify.Write, "shared/real.star", "a/link.star"},
		{fsnotify.Remove, "a/link.star", all},
		{fsnotify.Create, "absent", "absent/deep/file"},
		{fsnotify.Remove, "other", ""},
	} {
		w.settle()
		assert.True(t, n.watched[filepath.Dir(ws.Path(c.path))], c.path)
		if c.path == "absent" {
			ws.Write("absent/deep/other", "")
		}
		w.note(fsnotify.Event{Name: ws.Path(c.path), Op: c.op})
		assert.Equal(t, c.want != "", w.isPending, "%s %s", c.op, c.path)
		ran = nil
		w.settle()
		assert.Equal(t, c.want, strings.Join(ran, " "), "%s %s", c.op, c.path)
	}
}

func TestTheSystemsLimitsComeWithTheirRemedy(t *testing.T) {
	assert.ErrorContains(t, describe("watch", fmt.Errorf("add: %w", syscall.ENOSPC)), "sysctl fs.inotify.max_user_watches")
	assert.ErrorContains(t, describe("watch", syscall.EMFILE), "ulimit -n")
}

func TestTheIndexOfGitIsFoundFromBelowAndFromAWorktree(t *testing.T) {
	ws := testenv.NewWorkspace(t, "-- .git/HEAD --\n-- sub/dir/file --\n-- tree/.git --\ngitdir: ../.git/worktrees/tree\n")
	assert.Equal(t, ws.Path(".git"), gitDir(ws.Path("sub/dir")))
	assert.Equal(t, ws.Path(".git/worktrees/tree"), gitDir(ws.Path("tree")))
}
