package cli

import (
	"cmp"
	"os"
	"path/filepath"

	"github.com/vsgen/vsgen/internal/cache"
	"github.com/vsgen/vsgen/internal/pipeline"
	"github.com/vsgen/vsgen/internal/workspace/disk"
)

// program is the stamp of this very build, or 0 if there is no telling. It is taken
// at the start, since the file may be replaced while the process runs.
var program = func() disk.Stamp {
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

// caching is an invocation's cache, which its sessions use one after another.
type caching struct {
	cache *cache.Cache
	// observe, if set, is as for [pipeline.Config]. It needs a cache, if only one in memory.
	observe func(disk.Inputs)
	latest  *pipeline.Generator
	sawAll  bool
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

// newGenerator ends the one before, and gives the new one the cache.
func (in *invocation) newGenerator(config pipeline.Config) (g *pipeline.Generator, err error) {
	c := &in.caching
	c.finish()
	if home := in.cacheHomeDir(); c.cache == nil && (home != "" || c.observe != nil) {
		root, _ := disk.Reader{Root: config.Root}.Resolve("") // the pipeline tells if there is none
		c.cache = cache.Open(home, root)
	}
	config.Cache, config.Program, config.Observe = c.cache, uint64(program), c.observe
	c.latest, err = pipeline.New(config)
	return c.latest, err
}

func (c *caching) finish() {
	if c.latest != nil {
		c.sawAll = c.latest.Finish() || c.sawAll
		c.latest = nil
	}
}

func (c *caching) save() {
	c.finish()
	if c.cache != nil {
		c.cache.Save(c.sawAll)
	}
}
