//go:build unix

package main

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

// watch times how long after a save the build file is up to date.
func (b *bench) watch() (err error) {
	packages := b.packages / 10
	root := filepath.Join(b.dir, "watched")
	if err := errors.Join(writeSources(root, packages), writeModels(root, shared, packages)); err != nil {
		return err
	}
	cmd := exec.Command(filepath.Join(b.dir, "vsgen"), "watch", "-cache=off")
	cmd.Dir = root
	stderr, err := cmd.StderrPipe()
	if err != nil {
		return err
	}
	if err := cmd.Start(); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, cmd.Process.Signal(os.Interrupt), cmd.Wait()) }()
	if line, _ := bufio.NewReader(stderr).ReadString('\n'); !strings.HasPrefix(line, "Watching") {
		return fmt.Errorf("vsgen watch said: %s", line)
	}

	heading("Save to updated", "Packages", "Median", "Slowest")
	for _, c := range []struct {
		what string
		save func(dir, token string) error
	}{
		{"a new source file", func(dir, token string) error { return write(dir, "src/main/ts/"+token+".ts", "") }},
		{"a VARIANTS.star", func(dir, token string) error {
			return write(dir, "VARIANTS.star", strings.Replace(modelText, "TAG", strconv.Quote(token+"_tag"), 1))
		}},
	} {
		var times []time.Duration
		for i := range 4 * b.runs {
			dir, token := filepath.Join(root, packagePath((i+1)*packages/(4*b.runs+1))), fmt.Sprintf("saved%d_%d", len(c.what), i)
			time.Sleep(300 * time.Millisecond) // so that each save is a burst of its own
			start := time.Now()
			if err := errors.Join(c.save(dir, token), await(filepath.Join(dir, "BUILD.bazel"), token)); err != nil {
				return err
			}
			times = append(times, time.Since(start))
		}
		row(c.what, strconv.Itoa(packages), sample{time: median(times)}.String(), sample{time: slices.Max(times)}.String())
	}
	return nil
}

func await(name, token string) error {
	for deadline := time.Now().Add(10 * time.Second); time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		if data, err := os.ReadFile(name); err != nil || strings.Contains(string(data), token) {
			return err
		}
	}
	return fmt.Errorf("%s was not updated", name)
}
