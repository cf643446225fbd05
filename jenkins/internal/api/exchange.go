package api

import (
	"bytes"
	"context"
	"fmt"
	"net/http"
	"sync/atomic"
	"time"
)

// A request that a proxy's limit or a starting Jenkins turns away has not been tried:
// nothing ran. It is sent again here, below the counting of tries.

// longestStart is how long a client waits for Jenkins to start.
const longestStart = 5 * time.Minute

// loginPage needs no permission, and is outside the API, which a proxy may block.
const loginPage = "/login"

var errStillStarting = &statusError{
	status: http.StatusServiceUnavailable,
	detail: fmt.Sprintf("Jenkins has not finished starting in %.0f minutes", longestStart.Minutes()),
}

// exchange makes one try. A reply of any status is a success here.
func (c *Client) exchange(ctx context.Context, r request) (reply, error) {
	seenRunning := false
	for {
		answer, err := c.sendPaced(ctx, r)
		if err != nil {
			return answer, err
		}
		if seenRunning || !c.mayBeStarting(answer) {
			c.start.reset()
			return answer, nil
		}

		// Even if it is running now, it may have been starting a moment ago.
		waited, err := c.awaitStart(ctx)
		if err != nil {
			return reply{}, err
		}
		seenRunning = !waited
	}
}

// mayBeStarting reports whether Jenkins gives such a reply while it starts. As long as
// it loads its jobs, it takes good credentials for wrong ones.
func (c *Client) mayBeStarting(r reply) bool {
	if r.status == http.StatusUnauthorized {
		return c.opts.Credentials.User != ""
	}
	return r.status == http.StatusServiceUnavailable && bytes.Contains(r.body, []byte("Jenkins"))
}

// awaitStart returns once a request without credentials is not answered with 503.
func (c *Client) awaitStart(ctx context.Context) (waited bool, err error) {
	for polls := 1; ; polls++ {
		page, err := c.visit(ctx)
		if err != nil || page.status != http.StatusServiceUnavailable {
			return polls > 1, err
		}
		if c.start.isOverdue() {
			return true, errStillStarting
		}

		c.note(fmt.Sprintf("Jenkins is starting; waiting for up to %.0f minutes", longestStart.Minutes()))
		if err := sleep(ctx, c.opts.Pause*time.Duration(min(polls, 8))); err != nil {
			return true, err
		}
	}
}

// startClock times a start for all of a client's workers, so that their waits do not add up.
type startClock struct {
	since atomic.Pointer[time.Time]
}

// isOverdue starts the clock if it is not running.
func (s *startClock) isOverdue() bool {
	now := time.Now()
	s.since.CompareAndSwap(nil, &now)
	since := s.since.Load()
	return since != nil && now.Sub(*since) > longestStart
}

func (s *startClock) reset() { s.since.Store(nil) }

// visit asks for the login page as a stranger.
func (c *Client) visit(ctx context.Context) (reply, error) {
	return c.sendPaced(ctx, request{method: http.MethodGet, path: loginPage, anonymous: true})
}

// sendPaced sends a request in its turn, and again for as long as a 429 may pass.
func (c *Client) sendPaced(ctx context.Context, r request) (reply, error) {
	for {
		round, err := c.pace.wait(ctx)
		if err != nil {
			return reply{}, err
		}
		answer, err := c.send(ctx, r)
		if err != nil {
			return answer, err
		}

		if answer.status != http.StatusTooManyRequests {
			c.pace.passed(round)
			return answer, nil
		}
		if !c.pace.refused(round, backoff(0, 1, answer)) {
			return answer, nil
		}
		c.note("a proxy limits the rate of requests, so this run slows down; " + directHint)
	}
}
