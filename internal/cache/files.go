package cache

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"time"
	"unsafe"

	"github.com/cespare/xxhash/v2"

	"github.com/vsgen/vsgen/internal/workspace/disk"
)

// The bounds on the size of one workspace's files, and on that of all in one home.
const (
	mostInOne = 256 << 20
	mostInAll = 512 << 20
	// mostWorkspaces is for machines on which checkouts come and go.
	mostWorkspaces = 100
)

// prefix hides a workspace's directory, so that no set takes it if the home is in the workspace.
const prefix = ".vsgen-"

var dirName = regexp.MustCompile(`^` + regexp.QuoteMeta(prefix) + `[0-9a-f]{16}$`)

// A file is the fields of its entries, each after its length, and then a digest of those and of the key.
const lengthSize, digestSize = 4, 8

func (s *shard) newDigest() *xxhash.Digest { return xxhash.NewWithSeed(s.key) }

func (e *entry) fields() (all [1 + parts]*string) {
	all[0] = &e.path
	for i := range e.parts {
		all[1+i] = &e.parts[i]
	}
	return all
}

func (e *entry) size() (size int) {
	for _, field := range e.fields() {
		size += lengthSize + len(*field)
	}
	return size
}

func (s *shard) load() {
	s.entries = map[string]*entry{}
	if s.file == "" {
		return
	}
	data, err := disk.Reader{Root: s.file}.Read("", mostInOne/shards+digestSize)
	if err != nil || len(data) < digestSize {
		return
	}
	data, sum := data[:len(data)-digestSize], data[len(data)-digestSize:]
	digest := s.newDigest()
	_, _ = digest.Write(data)
	if digest.Sum64() != binary.LittleEndian.Uint64(sum) { // a hash takes anything
		return
	}
	for len(data) > 0 {
		e := &entry{}
		for _, field := range e.fields() {
			if len(data) < lengthSize || int(binary.LittleEndian.Uint32(data)) > len(data)-lengthSize {
				return
			}
			length := binary.LittleEndian.Uint32(data)
			data = data[lengthSize:]
			*field, data = unsafe.String(unsafe.SliceData(data), length), data[length:] // nothing changes data
		}
		s.entries[e.path] = e
	}
}

func (c *Cache) makeDir() bool { return os.MkdirAll(c.dir, 0o700) == nil }

func (s *shard) save() {
	s.isChanged = false
	f, err := os.CreateTemp(filepath.Split(s.file))
	if err != nil {
		return
	}
	err = errors.Join(s.writeTo(f), f.Close())
	if err != nil || os.Rename(f.Name(), s.file) != nil {
		_ = os.Remove(f.Name()) // or else trim does
	}
}

// writeTo leaves out what passes the bound, beginning with the entries that were not used.
func (s *shard) writeTo(file io.Writer) error {
	rank := map[bool]int{false: 1}
	entries := slices.SortedFunc(maps.Values(s.entries), func(a, b *entry) int { return rank[a.isUsed] - rank[b.isUsed] })
	digest := s.newDigest()
	w := bufio.NewWriterSize(io.MultiWriter(file, digest), 64<<10)
	total := 0
	for _, e := range entries {
		total += e.size()
		if total > mostInOne/shards {
			break
		}
		for _, field := range e.fields() {
			// The writer keeps an error for Flush.
			_, _ = w.Write(binary.LittleEndian.AppendUint32(w.AvailableBuffer(), uint32(len(*field))))
			_, _ = w.WriteString(*field)
		}
	}
	if err := w.Flush(); err != nil {
		return err
	}
	return binary.Write(file, binary.LittleEndian, digest.Sum64())
}

// A tenant is the directory of one workspace in a home.
type tenant struct {
	dir     string
	written time.Time
}

// trim removes the caches of the workspaces that were written longest ago, until the home is within its bounds.
func (c *Cache) trim(most int64) {
	var others []tenant
	names, _ := os.ReadDir(c.home) // what cannot be listed cannot be removed
	for _, name := range names {
		dir := filepath.Join(c.home, name.Name())
		if info, err := name.Info(); err == nil && name.IsDir() && dirName.MatchString(name.Name()) && dir != c.dir {
			others = append(others, tenant{dir, info.ModTime()})
		}
	}
	slices.SortFunc(others, func(a, b tenant) int { return b.written.Compare(a.written) })
	total := sweep(c.dir)
	for i, other := range others {
		total += sweep(other.dir)
		if total > most || i+1 >= mostWorkspaces {
			_ = os.RemoveAll(other.dir) // the next run tries again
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
