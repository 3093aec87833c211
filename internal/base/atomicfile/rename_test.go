package atomicfile

import (
	"errors"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestRetry(t *testing.T) {
	inUse, full := errors.New("in use"), errors.New("full")
	try := func(outcomes ...error) (calls int, waited time.Duration, err error) {
		action := func() error {
			calls++
			return outcomes[min(calls, len(outcomes))-1]
		}
		err = retry(action, func(err error) bool { return errors.Is(err, inUse) }, func(pause time.Duration) { waited += pause })
		return calls, waited, err
	}

	calls, _, err := try(inUse, inUse, nil)
	assert.NoError(t, err)
	assert.Equal(t, 3, calls)

	calls, _, err = try(full)
	assert.ErrorIs(t, err, full)
	assert.Equal(t, 1, calls)

	_, waited, err := try(inUse)
	assert.ErrorIs(t, err, inUse)
	assert.Greater(t, waited, patience/2)
	assert.LessOrEqual(t, waited, patience)
}
