package atomicfile

import (
	"os"
	"time"
)

// patience is the longest that a rename is tried for.
const patience = 2 * time.Second

// rename waits out a virus scanner, an indexer or an editor: on Windows, a file
// cannot be replaced while one of those has it open.
func rename(from, to string) error {
	return retry(func() error { return os.Rename(from, to) }, isInUse, time.Sleep)
}

// retry repeats an action while its error is a passing one, with ever longer pauses.
func retry(action func() error, passes func(error) bool, pause func(time.Duration)) error {
	var waited time.Duration
	for next := time.Millisecond; ; next *= 2 {
		err := action()
		if err == nil || !passes(err) || waited+next > patience {
			return err
		}
		pause(next)
		waited += next
	}
}
