//go:build unix

package main

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// A save changes a package so that its build file comes to hold a token, which it returns.
type save struct {
	what string
	do   func(root string, pkg, round int) (token string, err error)
}

var (
	shapeSaves = []save{
		{"a new source file", func(root string, pkg, round int) (string, error) {
			token := fmt.Sprintf("saved%d.ts", round)
			return token, write(root, packagePath(pkg)+"/src/main/ts/"+token, "")
		}},
		{"a VARIANTS.star", func(root string, pkg, round int) (string, error) {
			token := strconv.Quote(fmt.Sprintf("saved%d_tag", round))
			return token, write(root, packagePath(pkg)+"/VARIANTS.star", strings.Replace(modelText, "TAG", token, 1))
		}},
	}
	inferSaves = []save{{"a new import", func(root string, pkg, _ int) (string, error) {
		return "//" + packagePath(pkg-1), write(root, packagePath(pkg)+"/f1.c", fmt.Sprintf("#include \"%s/f0.h\"\n", packagePath(pkg-1)))
	}}}
)

// watch times how long after a save the build file is up to date, in a small workspace and a large one.
func (b *bench) watch() error {
	heading("Save to updated", "Packages", "Median", "With ten times as many", "Growth", "Peak, with those")
	for i, c := range []struct {
		write func(root string, packages int) error
		saves []save
	}{
		{func(root string, n int) error {
			return errors.Join(writeSources(root, n), writeModels(root, shared, n))
		}, shapeSaves},
		{func(root string, n int) error {
			return importGraph{packages: n, imports: 5, neighbours: 8}.writeC(root)
		}, inferSaves},
	} {
		var samples [2][]sample
		for size, packages := range []int{b.packages / 10, b.packages} {
			root := filepath.Join(b.dir, fmt.Sprintf("watched%d-%d", i, packages))
			err := c.write(root, packages)
			if err == nil {
				samples[size], err = b.timeSaves(root, packages, c.saves)
			}
			if err != nil {
				return err
			}
		}
		for j, s := range c.saves {
			small, large := samples[0][j], samples[1][j]
			row(s.what, strconv.Itoa(b.packages/10), small.String(), large.String(), ratio(large, small), large.memory())
		}
	}
	return nil
}

// timeSaves returns the median time of each save, with the peak of the one process that watches them all.
func (b *bench) timeSaves(root string, packages int, saves []save) ([]sample, error) {
	if _, _, err := b.cold(root).run(); err != nil {
		return nil, err
	}
	cmd := exec.Command(filepath.Join(b.dir, "vsgen"), "watch", "-cache=off")
	cmd.Dir = root
	stderr, err := cmd.StderrPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return nil, err
	}
	if line, _ := bufio.NewReader(stderr).ReadString('\n'); !strings.HasPrefix(line, "Watching") {
		err = fmt.Errorf("vsgen watch said: %s", line)
	}
	samples := make([]sample, len(saves))
	for i := 0; i < len(saves) && err == nil; i++ {
		samples[i].time, err = b.timeSave(root, packages, saves[i])
	}
	err = errors.Join(err, cmd.Process.Signal(os.Interrupt), cmd.Wait())
	for i := range samples {
		samples[i].mib = peakOf(cmd)
	}
	return samples, err
}

func (b *bench) timeSave(root string, packages int, s save) (time.Duration, error) {
	var times []time.Duration
	for round := range 4 * b.runs {
		pkg := (round + 1) * packages / (4*b.runs + 1)
		time.Sleep(time.Second / 2) // so that each save is a burst of its own
		start := time.Now()
		token, err := s.do(root, pkg, round)
		if err := errors.Join(err, await(filepath.Join(root, packagePath(pkg), ourFile), token)); err != nil {
			return 0, err
		}
		times = append(times, time.Since(start))
	}
	return median(times), nil
}

func await(name, token string) error {
	for deadline := time.Now().Add(10 * time.Second); time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		if data, err := os.ReadFile(name); err != nil || strings.Contains(string(data), token) {
			return err
		}
	}
	return fmt.Errorf("%s was not updated", name)
}
