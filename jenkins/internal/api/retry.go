package api

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"time"

	"github.com/hashicorp/go-retryablehttp"
)

const (
	maxTries     = 6
	longestPause = 30 * time.Second
)

var errInDoubt = errors.New("whether it took effect is unknown")

// Get returns the body at path.
func (c *Client) Get(ctx context.Context, path string) ([]byte, error) {
	return c.fetch(ctx, request{method: http.MethodGet, path: path})
}

// fetch makes a request that changes nothing, trying again where that may help.
func (c *Client) fetch(ctx context.Context, read request) ([]byte, error) {
	r, err := c.retry(ctx, func() (reply, error) {
		r, err := c.exchange(ctx, read)
		if err == nil && r.status != http.StatusOK {
			return r, c.refusal(r)
		}
		return r, err
	})
	if r.status == http.StatusServiceUnavailable && strings.Contains(read.path, "/api/json") {
		return nil, c.explainUnavailableAPI(ctx, err)
	}
	return r.body, err
}

// explainUnavailableAPI tells a proxy that blocks the API from a controller that is down.
func (c *Client) explainUnavailableAPI(ctx context.Context, err error) error {
	page, visitErr := c.visit(ctx)
	if visitErr != nil || page.status >= http.StatusInternalServerError {
		return err
	}
	return fmt.Errorf("%w: other pages answer, so a proxy seems to block /api/json; "+
		"exempt this machine there; %s", err, directHint)
}

// Write posts until it succeeds. After a try that may have taken effect unseen,
// it asks tookEffect before it sends again or gives up.
func (c *Client) Write(ctx context.Context, path string, body []byte, tookEffect func() (bool, error)) error {
	// The doubt lasts for all later tries: a lost write may land just after we
	// looked, and then make the next try fail.
	inDoubt := false

	_, err := c.retry(ctx, func() (reply, error) {
		r, err := c.post(ctx, path, body)
		if err == nil {
			return r, nil
		}
		if mayHaveTakenEffect(err) {
			inDoubt = true
		}
		if !inDoubt || ctx.Err() != nil {
			return r, err
		}

		done, readErr := tookEffect()
		if readErr != nil {
			return r, fmt.Errorf("%w (%w)", err, errInDoubt)
		}
		if done {
			return r, nil
		}
		return r, err
	})
	return err
}

// mayHaveTakenEffect reports whether Jenkins may have carried out a write that failed with err.
func mayHaveTakenEffect(err error) bool {
	status := StatusOf(err)
	noReply := status == 0
	brokeMidway := status >= 500 && status != http.StatusServiceUnavailable
	return noReply || brokeMidway
}

// retry repeats try while its error is temporary. A 500 is usually for good, and
// gets one more try. The loop is ours because a write must be settled by
// reading between tries, which a retrying transport cannot do.
func (c *Client) retry(ctx context.Context, try func() (reply, error)) (reply, error) {
	serverErrors := 0
	for tries := 1; ; tries++ {
		r, err := try()

		again := IsTemporary(err) && !wasAwaited(err)
		if StatusOf(err) == http.StatusInternalServerError {
			serverErrors++
			again = serverErrors == 1
		}
		if !again || errors.Is(err, errInDoubt) || tries == maxTries {
			return r, err
		}

		if err := sleep(ctx, backoff(c.opts.Pause, tries, r)); err != nil {
			return r, err
		}
	}
}

// wasAwaited reports whether a try has already waited for the end of that trouble, in vain.
func wasAwaited(err error) bool {
	return StatusOf(err) == http.StatusTooManyRequests || errors.Is(err, errStillStarting)
}

// backoff returns the wait after some failed tries. It doubles with each try,
// unless the last reply names a time in Retry-After.
func backoff(first time.Duration, tries int, last reply) time.Duration {
	response := &http.Response{StatusCode: last.status, Header: last.header}
	pause := retryablehttp.DefaultBackoff(first, longestPause, tries-1, response)
	return min(pause, longestPause)
}

// sleep returns the context's error if it ends first.
func sleep(ctx context.Context, duration time.Duration) error {
	select {
	case <-time.After(duration):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
