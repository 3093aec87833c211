//go:build unix

package main

import (
	"cmp"
	"fmt"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"
)

// A job is a command to time.
type job struct {
	dir  string
	argv []string
	// prepare, if set, runs before each time and is not counted.
	prepare func() error
	// reports says that the command may print. Otherwise it must have nothing to change.
	reports bool
}

// A sample is the wall time and the peak resident memory of a run.
type sample struct {
	time time.Duration
	mib  float64
}

func (j job) run() (sample, string, error) {
	if j.prepare != nil {
		if err := j.prepare(); err != nil {
			return sample{}, "", err
		}
		syscall.Sync()
	}
	cmd := exec.Command(j.argv[0], j.argv[1:]...)
	cmd.Dir = j.dir
	start := time.Now()
	output, err := cmd.CombinedOutput()
	s := sample{time: time.Since(start)}
	if err != nil {
		return s, "", fmt.Errorf("%s in %s: %w\n%s", j.argv[0], j.dir, err, output)
	}
	s.mib = peakOf(cmd)
	return s, string(output), nil
}

// peakOf returns the most memory that an ended command has had, in MiB.
func peakOf(cmd *exec.Cmd) float64 {
	usage, _ := cmd.ProcessState.SysUsage().(*syscall.Rusage)
	if runtime.GOOS == "darwin" {
		return float64(usage.Maxrss) / (1 << 20) // there it is in bytes
	}
	return float64(usage.Maxrss) / (1 << 10)
}

// inTurn runs the jobs one after another, so many times over, so that a change
// in the machine's speed hits all alike. For each it returns the median time and
// the highest peak.
func inTurn(runs int, jobs ...job) ([]sample, error) {
	times, results := make([][]time.Duration, len(jobs)), make([]sample, len(jobs))
	for range runs {
		for i, j := range jobs {
			s, output, err := j.run()
			if err != nil {
				return nil, err
			}
			if !j.reports && output != "" {
				return nil, fmt.Errorf("%s had something to do in %s: %s", j.argv[0], j.dir, output)
			}
			times[i], results[i].mib = append(times[i], s.time), max(results[i].mib, s.mib)
		}
	}
	for i := range results {
		results[i].time = median(times[i])
	}
	return results, nil
}

func median[T cmp.Ordered](values []T) T { return slices.Sorted(slices.Values(values))[len(values)/2] }

func (s sample) String() string {
	if s.time < time.Second {
		return fmt.Sprintf("%.1f ms", s.time.Seconds()*1000)
	}
	return fmt.Sprintf("%.2f s", s.time.Seconds())
}

func (s sample) memory() string { return fmt.Sprintf("%.0f MiB", s.mib) }

func ratio(a, b sample) string { return fmt.Sprintf("%.2f×", a.time.Seconds()/b.time.Seconds()) }

// latestHeading lets the rows of several cases share a table.
var latestHeading []string

func heading(columns ...string) {
	if slices.Equal(columns, latestHeading) {
		return
	}
	latestHeading = columns
	fmt.Println()
	row(columns...)
	fmt.Println(strings.Repeat("|---", len(columns)) + "|")
}

func row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }
