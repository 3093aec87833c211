package watch

import (
	"fmt"
	"syscall"
	"testing"

	"github.com/fsnotify/fsnotify"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/vsgen/vsgen/internal/testenv"
)

func TestAnEventAffectsOnlyThoseWhoReadItsFile(t *testing.T) {
	ws := testenv.NewWorkspace(t, "-- a/BUILD --\nwritten\n-- a/src/x --\n-- b/BUILD --\nedited\n-- c/VARIANTS.star --\n-- tools/t.star --\n-- fresh/file --\n")
	n, err := newNotifier()
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, n.Close()) })
	w := &watcher{Config: Config{Root: ws.Root, Dirs: []string{""}, Recursive: true, BuildFileNames: []string{"BUILD"}}, notifier: n, index: newIndex()}
	w.record(Package{Path: "a", Listed: []string{"a", "a/src"}, Inputs: []string{"a/VARIANTS.star", "tools/t.star"}, BuildFile: "a/BUILD", Contents: []byte("written\n")})
	w.record(Package{Path: "b", Listed: []string{"b"}, Inputs: []string{"b/VARIANTS.star", "a/VARIANTS.star"}, BuildFile: "b/BUILD", Contents: []byte("written\n")})
	w.record(Package{Path: "c", Listed: []string{"c"}, Inputs: []string{"c/VARIANTS.star", "tools/t.star"}})
	w.takeJob()

	for _, c := range []struct {
		op          fsnotify.Op
		path        string
		dirs, trees []string
	}{
		{fsnotify.Create, "a/src/x", []string{"a"}, nil},
		{fsnotify.Write, "a/src/x", nil, nil},
		{fsnotify.Write, "a/VARIANTS.star", []string{"a", "b"}, nil},
		{fsnotify.Write, "tools/t.star", []string{"a", "c"}, nil},
		{fsnotify.Create, "tools/unrelated.star", nil, nil},
		{fsnotify.Create, "a/.vsgen-123", nil, nil},
		{fsnotify.Create, "a/BUILD", nil, nil},
		{fsnotify.Write, "b/BUILD", []string{"b"}, nil},
		{fsnotify.Create, "fresh", nil, []string{"fresh"}},
		{fsnotify.Rename, "tools", []string{"a", "c"}, []string{"tools"}},
		{fsnotify.Write, ".bazelignore", nil, []string{""}},
	} {
		w.note(fsnotify.Event{Name: ws.Path(c.path), Op: c.op})
		job := w.takeJob()
		assert.Equal(t, fmt.Sprintf("%q %q", c.dirs, c.trees), fmt.Sprintf("%q %q", job.Dirs, job.Trees), "%s %s", c.op, c.path)
	}
}

func TestTheSystemsLimitsComeWithTheirRemedy(t *testing.T) {
	assert.ErrorContains(t, describe("watch", fmt.Errorf("add: %w", syscall.ENOSPC)), "sysctl fs.inotify.max_user_watches")
	assert.ErrorContains(t, describe("watch", syscall.EMFILE), "ulimit -n")
}
