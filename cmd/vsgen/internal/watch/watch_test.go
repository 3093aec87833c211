package watch

import (
	"fmt"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/fsnotify/fsnotify"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/testenv"
	"github.com/vsgen/vsgen/internal/workspace/disk"
)

func TestOnlyAnEventOnAnInputCallsForAnUpdate(t *testing.T) {
	ws := testenv.NewWorkspace(t, "-- a/src/x --\n-- tools/t.star --\n-- shared/real.star --\n-- other/file --\n")
	ws.Link("../shared/real.star", "a/link.star")
	record := disk.NewRecord(time.Now())
	reader := disk.Reader{Root: ws.Root, Record: record}
	_, err := reader.List("a/src")
	require.NoError(t, err)
	for _, path := range []string{"tools/t.star", "a/link.star", "absent/deep/file"} {
		_, _ = reader.Read(path, 100) // a missing file is an input too
	}
	inputs, _ := record.Inputs("a")
	n, err := newNotifier()
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, n.Close()) })
	update := func(observe func(disk.Inputs)) { observe(inputs) }
	w := &watcher{Config: Config{Root: ws.Root, Update: update}, notifier: n, concerns: map[string]concern{}, isPending: true}

	for _, c := range []struct {
		op      fsnotify.Op
		path    string
		matters bool
	}{
		{fsnotify.Create, "a/src/y", true},
		{fsnotify.Write, "a/src/x", false},
		{fsnotify.Create, "a/src/.vsgen-123", false},
		{fsnotify.Write, "tools/t.star", true},
		{fsnotify.Create, "tools/unrelated.star", false},
		{fsnotify.Rename, "tools", true},
		{fsnotify.Write, "shared/real.star", true},
		{fsnotify.Remove, "a/link.star", true},
		{fsnotify.Create, "absent", true},
		{fsnotify.Remove, "other", false},
	} {
		w.settle()
		assert.True(t, n.watched[filepath.Dir(ws.Path(c.path))], c.path)
		w.note(fsnotify.Event{Name: ws.Path(c.path), Op: c.op})
		assert.Equal(t, c.matters, w.isPending, "%s %s", c.op, c.path)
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
