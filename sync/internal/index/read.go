package index

import (
	"context"
	"errors"
	"time"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
)

// ErrNoIndex means that a repository does not serve a target at all.
var ErrNoIndex = errors.New("the repository has no such index")

// errReplaced means that an index does not match the file that lists it.
var errReplaced = errors.New("the repository may be in the middle of an update")

// pauses are the waits before reading again an index that is being replaced.
var pauses = []time.Duration{250 * time.Millisecond, time.Second, 3 * time.Second}

// Read reads a target's index, or that of its source packages if it has no architecture.
func Read(ctx context.Context, f *fetch.Fetcher, repository string, t config.Target) (*Index, error) {
	base, err := fetch.Parse(repository)
	if err != nil {
		return nil, err
	}
	read := readApt
	if t.Format() == "rpm" {
		read = readRPM
	}

	for attempt := 0; ; attempt++ {
		index, err := read(ctx, f, base, t)
		if !errors.Is(err, errReplaced) || attempt == len(pauses) {
			return index, err
		}
		select {
		case <-time.After(pauses[attempt]):
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}
