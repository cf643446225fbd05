package web

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"time"
)

// A download has stalled if leastProgress bytes take longer than stallTimeout.
const (
	leastProgress = 32 << 10
	stallTimeout  = 30 * time.Second
)

var errStalled = fmt.Errorf("the download stalled, with less than %d KiB in %s: %w",
	leastProgress>>10, stallTimeout, os.ErrDeadlineExceeded)

// IsTimeout reports whether a download has used up its time, so that another attempt would be as slow.
func IsTimeout(err error) bool {
	timed, ok := errors.AsType[net.Error](err)
	return ok && timed.Timeout()
}

// watchedBody ends a download that stalls or trickles. Only the time spent waiting
// for the server counts, and not that which the caller takes between reads.
type watchedBody struct {
	body io.ReadCloser
	// cancel ends the request.
	cancel context.CancelFunc
	// received and waited count from the last time that leastProgress was reached.
	received int
	waited   time.Duration
}

// Read implements [io.Reader].
func (w *watchedBody) Read(p []byte) (int, error) {
	if w.waited >= stallTimeout {
		return 0, errStalled
	}

	start := time.Now()
	alarm := time.AfterFunc(stallTimeout-w.waited, w.cancel)
	n, err := w.body.Read(p)
	if !alarm.Stop() {
		w.waited = stallTimeout
		return n, errStalled
	}

	w.waited += time.Since(start)
	w.received += n
	if w.received >= leastProgress {
		w.received = 0
		w.waited = 0
	}
	return n, err
}

// Close implements [io.Closer].
func (w *watchedBody) Close() error {
	defer w.cancel()
	return w.body.Close()
}
