package setup

import (
	"io"
	"os"
	"path/filepath"

	"github.com/vsgen/vsgen/internal/manifest"
)

// Manifests is the directory at the root of a workspace, as the readers of manifests see it for init and setup.
// Unlike a run, those also look into what is ignored, such as a virtual environment.
type Manifests string

// Read cuts off a huge file.
func (root Manifests) Read(path string) []byte {
	name := filepath.Join(string(root), filepath.FromSlash(path))
	if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() || !filepath.IsLocal(path) {
		return nil
	}
	file, err := os.Open(name)
	if err != nil {
		return nil
	}
	defer func() { _ = file.Close() }() // it was only read

	data, _ := io.ReadAll(io.LimitReader(file, 16*manifest.MaxSize)) // what cannot be read tells nothing
	return data
}

// Subdirs leaves out links.
func (root Manifests) Subdirs(dir string) (names []string) {
	entries, _ := os.ReadDir(filepath.Join(string(root), filepath.FromSlash(dir))) // likewise
	for _, entry := range entries {
		if entry.IsDir() {
			names = append(names, entry.Name())
		}
	}
	return names
}
