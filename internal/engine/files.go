package engine

import (
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"time"
	"unsafe"

	"github.com/cespare/xxhash/v2"
)

// Each record says by itself what it was made from, so any may be missing or old. That is why
// the files need no lock: runs that meet overwrite each other's, which costs only time. A file
// that is torn, or of another version, counts as empty. Nothing here is ever an error.

// The limits on the size of one project's files, and on that of all in one home.
const (
	mostInFile = 256 << 20 / shards
	mostInAll  = 512 << 20
	// mostProjects is for machines on which checkouts come and go.
	mostProjects = 100
)

// prefix hides a project's directory, in case the home is inside the project.
const prefix = ".vsgen-"

var dirName = regexp.MustCompile(`^` + regexp.QuoteMeta(prefix) + `[0-9a-f]{16}$`)

func (e *Engine) dir() string {
	return filepath.Join(e.config.Home, fmt.Sprintf("%s%016x", prefix, xxhash.Sum64String(e.config.Project)))
}

func (e *Engine) fileOf(shard int) string {
	if e.config.Home == "" {
		return ""
	}
	return filepath.Join(e.dir(), fmt.Sprintf("%02d", shard))
}

// A file ends in a checksum of its contents and the version.
const checksumSize = 8

func (s *shard) checksum(data []byte) uint64 { return xxhash.Sum64(data) ^ s.version }

// read returns the contents of the shard's file, or "".
func (s *shard) read() string {
	if info, err := os.Stat(s.file); err != nil || !info.Mode().IsRegular() || info.Size() > mostInFile+checksumSize {
		return ""
	}
	data, _ := os.ReadFile(s.file) // after an error the checksum is wrong
	end := len(data) - checksumSize
	if end < 0 || s.checksum(data[:end]) != binary.LittleEndian.Uint64(data[end:]) {
		return ""
	}
	return unsafe.String(unsafe.SliceData(data), end) // nothing changes data
}

func (s *shard) write(data []byte) {
	dir, name := filepath.Split(s.file)
	_ = os.MkdirAll(dir, 0o700) // or else the next call fails
	f, err := os.CreateTemp(dir, name)
	if err != nil {
		return
	}
	_, err = f.Write(data)
	err = errors.Join(err, binary.Write(f, binary.LittleEndian, s.checksum(data)), f.Close())
	if err != nil || os.Rename(f.Name(), s.file) != nil {
		_ = os.Remove(f.Name()) // or else trim does
	}
}

// trim removes the files of the projects that were written longest ago, until home is within its limits. It spares own.
func trim(home, own string, most int64) {
	var others []os.FileInfo
	entries, _ := os.ReadDir(home) // what cannot be listed cannot be removed
	for _, entry := range entries {
		info, err := entry.Info()
		if err == nil && entry.IsDir() && dirName.MatchString(entry.Name()) && entry.Name() != filepath.Base(own) {
			others = append(others, info)
		}
	}
	slices.SortFunc(others, func(a, b os.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	total := sweep(own)
	for i, other := range others {
		dir := filepath.Join(home, other.Name())
		total += sweep(dir)
		if total > most || i+1 >= mostProjects {
			_ = os.RemoveAll(dir) // the next run tries again
		}
	}
}

// sweep removes what killed runs have left in a directory, and returns the size of the rest.
func sweep(dir string) (size int64) {
	const shardName, abandoned = len("00"), time.Minute
	files, _ := os.ReadDir(dir) // then it counts as empty
	for _, file := range files {
		info, err := file.Info()
		if err != nil {
			continue
		}
		isLeftover := len(file.Name()) > shardName && time.Since(info.ModTime()) > abandoned
		if !isLeftover || os.Remove(filepath.Join(dir, file.Name())) != nil {
			size += info.Size()
		}
	}
	return size
}
