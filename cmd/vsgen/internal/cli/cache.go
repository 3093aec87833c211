package cli

import (
	"cmp"
	"os"
	"path/filepath"

	"github.com/vsgen/vsgen/internal/engine"
	"github.com/vsgen/vsgen/internal/workspace/disk"
)

// program is the stamp of this very build, or 0 if there is no telling. It is taken
// at the start, since the file may be replaced while the process runs.
var program = func() uint64 {
	name, err := os.Executable()
	if err != nil {
		return 0
	}
	stamp, err := disk.StampOf(name)
	if err != nil {
		return 0
	}
	return stamp
}()

// caching holds the engine of an invocation's latest session.
type caching struct {
	engine *engine.Engine
	// isShared says that all sessions use the one engine, as they do in watch.
	isShared bool
	// sawAll says that the engine has been asked about the whole workspace.
	sawAll bool
}

// cacheHomeDir returns the directory for the caches of all workspaces, or "" for none.
func (in *invocation) cacheHomeDir() string {
	switch named := cmp.Or(in.cacheHome, in.Getenv("VSGEN_CACHE")); {
	case named == "off" || program == 0:
		return ""
	case named != "":
		return absolute(in.baseDir(), named)
	case in.CacheDir != "":
		return filepath.Join(in.CacheDir, "vsgen")
	}
	return ""
}

// engineConfig says how to keep the results for the workspace at root.
func (in *invocation) engineConfig(root string) engine.Config {
	root, _ = disk.Reader{Root: root}.Resolve("") // the pipeline tells if there is none
	return engine.Config{Home: in.cacheHomeDir(), Project: root}
}

// nextEngine returns the engine for a new session, which starts from what the one before has found out.
func (in *invocation) nextEngine(root string) *engine.Engine {
	if c := &in.caching; !c.isShared {
		c.save()
		*c = caching{engine: engine.New(in.engineConfig(root))}
	}
	return in.caching.engine
}

func (c *caching) save() {
	if c.engine != nil {
		c.engine.Save(c.sawAll)
	}
}
