package cli

import (
	"sync/atomic"
	"time"

	"github.com/vsgen/vsgen/internal/base/spell"
)

const (
	progressDelay    = time.Second
	progressInterval = 100 * time.Millisecond
	clearLine        = "\r\x1b[K"
)

// showProgress keeps a count on the last line of a terminal, once a run has
// taken long enough for someone to wonder. The returned function erases it.
func (in *invocation) showProgress(packages *atomic.Int64) (stop func()) {
	if !in.Stderr.Terminal || in.Getenv("TERM") == "dumb" {
		return func() {}
	}
	stopping, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		for wait := progressDelay; ; wait = progressInterval {
			select {
			case <-time.After(wait):
				in.Stderr.printf("%svsgen: %s...", clearLine, spell.Count(int(packages.Load()), "package"))
			case <-stopping:
				if wait == progressInterval {
					in.Stderr.printf("%s", clearLine)
				}
				return
			}
		}
	}()
	return func() {
		close(stopping)
		<-stopped
	}
}
