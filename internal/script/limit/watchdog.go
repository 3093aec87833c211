package limit

import (
	"fmt"
	"runtime/metrics"
	"sync"
	"sync/atomic"
	"time"

	"go.starlark.net/starlark"

	"github.com/vsgen/vsgen/model/diag"
)

const (
	tick = 10 * time.Millisecond
	// longestTick keeps a suspended or starved process from being charged for the gap.
	longestTick = 250 * time.Millisecond
	// grace is how long a cancelled evaluation has to stop.
	grace = time.Second
	// suspicious is how long an evaluation must have run to be blamed for the
	// memory of the process. An ordinary one takes under a millisecond.
	suspicious  = 3 * tick
	longestRest = time.Minute
	maxStack    = 128 << 20
)

// A Watchdog stops evaluations that pass the limits of time or memory. Its
// goroutine runs only while some do. The zero value is ready to use.
type Watchdog struct {
	// Stuck, if set, is called when an evaluation has passed a limit inside a
	// builtin, where nothing short of ending the process can stop it.
	Stuck func(*diag.Diagnostic)

	mu       sync.Mutex
	meters   map[*Meter]struct{}
	watching bool
	wasted   atomic.Int64
}

// A Meter accounts for the evaluation of one file.
type Meter struct {
	watchdog *Watchdog
	file     string

	// Guarded by the watchdog's mutex.
	threads   []*starlark.Thread
	spent     time.Duration
	paused    bool
	rested    time.Duration
	refusedAt time.Duration
	refusal   string
}

// Start begins to watch the evaluation of a file. The caller must Stop the meter.
func (w *Watchdog) Start(file string) *Meter {
	m := &Meter{watchdog: w, file: file}
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.meters == nil {
		w.meters = map[*Meter]struct{}{}
	}
	w.meters[m] = struct{}{}
	if !w.watching {
		w.watching = true
		go w.watch()
	}
	return m
}

// Wasted returns the time that went into evaluations which were refused.
func (w *Watchdog) Wasted() time.Duration { return time.Duration(w.wasted.Load()) }

// Stop ends the watch.
func (m *Meter) Stop() {
	m.watchdog.mu.Lock()
	defer m.watchdog.mu.Unlock()
	delete(m.watchdog.meters, m)
	if m.refusal != "" {
		m.watchdog.wasted.Add(int64(m.spent))
	}
}

// Pause stops the clock until the returned function is called. That lasts for a
// minute in all, so a loop around the pause still ends.
func (m *Meter) Pause() (resume func()) {
	set := func(paused bool) {
		m.watchdog.mu.Lock()
		defer m.watchdog.mu.Unlock()
		m.paused = paused
	}
	set(true)
	return func() { set(false) }
}

// NewThread returns a thread that stops when the evaluation passes a limit.
// Threads that take turns share the limit on steps by handing on Steps.
func (m *Meter) NewThread() *starlark.Thread {
	thread := &starlark.Thread{OnMaxSteps: m.outOfSteps}
	thread.SetMaxExecutionSteps(Steps)
	m.watchdog.mu.Lock()
	defer m.watchdog.mu.Unlock()
	m.threads = append(m.threads, thread)
	if m.refusal != "" {
		thread.Cancel(m.refusal)
	}
	return thread
}

func (m *Meter) outOfSteps(*starlark.Thread) {
	m.watchdog.mu.Lock()
	defer m.watchdog.mu.Unlock()
	m.refuse(fmt.Sprintf("%d Starlark steps", Steps))
}

// Refusal returns the error for the limit that was passed, or nil.
func (m *Meter) Refusal(site *diag.Site) *diag.Diagnostic {
	m.watchdog.mu.Lock()
	defer m.watchdog.mu.Unlock()
	return m.diagnostic(site)
}

func (m *Meter) diagnostic(site *diag.Site) *diag.Diagnostic {
	if m.refusal == "" {
		return nil
	}
	return diag.Errorf(site, "evaluation passes the limit of %s", m.refusal).Fix("Look for a runaway loop, or a value that keeps growing.")
}

func (m *Meter) refuse(limit string) {
	if m.refusal == "" {
		m.refusal, m.refusedAt = limit, m.spent
	}
	for _, thread := range m.threads {
		thread.Cancel(m.refusal)
	}
}

func (w *Watchdog) watch() {
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	samples := []metrics.Sample{
		{Name: "/gc/heap/live:bytes"}, {Name: "/memory/classes/heap/objects:bytes"}, {Name: "/memory/classes/heap/stacks:bytes"},
	}
	for last := time.Now(); ; {
		<-ticker.C
		elapsed := min(time.Since(last), longestTick)
		last = time.Now()
		metrics.Read(samples)
		live, total, stacks := samples[0].Value.Uint64(), samples[1].Value.Uint64(), samples[2].Value.Uint64()
		stuck, done := w.inspect(elapsed, live > Memory || total > 2*Memory, total > 3*Memory || stacks > maxStack)
		if stuck != nil && w.Stuck != nil {
			w.Stuck(stuck)
		}
		if done {
			return
		}
	}
}

func (w *Watchdog) inspect(elapsed time.Duration, overMemory, urgent bool) (stuck *diag.Diagnostic, done bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for m := range w.meters {
		if m.paused && m.rested < longestRest {
			m.rested += elapsed
			continue
		}
		m.spent += elapsed
		switch {
		case m.spent < suspicious:
			continue
		case overMemory || urgent:
			m.refuse(fmt.Sprintf("%d MiB of memory", Memory>>20))
		case m.spent > Time:
			m.refuse(fmt.Sprintf("%d seconds", Time/time.Second))
		}
		if m.refusal != "" && (urgent || m.spent > m.refusedAt+grace) {
			stuck = m.diagnostic(&diag.Site{File: m.file})
		}
	}
	w.watching = len(w.meters) > 0
	return stuck, !w.watching
}
