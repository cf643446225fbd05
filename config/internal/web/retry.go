package web

import (
	"context"
	"net/http"
	"strconv"
	"time"

	"github.com/hashicorp/go-retryablehttp"
)

// Retries is how often a request is repeated after its first attempt.
const Retries = 3

const (
	// firstWait is doubled for each further attempt.
	firstWait = 200 * time.Millisecond
	// longestWait is the longest Retry-After that is waited for. A server that
	// asks for more is left alone.
	longestWait = 2 * time.Minute
)

// retrying repeats a request after a network error, 429 or 5xx. It leaves
// redirects to its caller, so that each step gets its own host's credentials.
func retrying(network http.RoundTripper, timeout time.Duration) http.RoundTripper {
	client := retryablehttp.NewClient()
	client.HTTPClient = &http.Client{
		Transport:     network,
		Timeout:       timeout,
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
	client.Logger = nil
	client.RetryMax = Retries
	client.CheckRetry = shouldRetry
	client.Backoff = backoff
	client.ErrorHandler = retryablehttp.PassthroughErrorHandler
	return &retryablehttp.RoundTripper{Client: client}
}

func shouldRetry(ctx context.Context, resp *http.Response, err error) (bool, error) {
	if wait, ok := retryAfter(resp); ok && wait > longestWait {
		return false, nil
	}
	return retryablehttp.DefaultRetryPolicy(ctx, resp, err)
}

func backoff(_, _ time.Duration, attempt int, resp *http.Response) time.Duration {
	wait := firstWait << attempt
	if asked, ok := retryAfter(resp); ok {
		return max(wait, asked)
	}
	return wait
}

// retryAfter returns the pause that a reply asks for, in seconds or as a date. resp may be nil.
func retryAfter(resp *http.Response) (time.Duration, bool) {
	if resp == nil {
		return 0, false
	}

	value := resp.Header.Get("Retry-After")
	if seconds, err := strconv.ParseUint(value, 10, 32); err == nil {
		return time.Duration(seconds) * time.Second, true
	}
	if date, err := http.ParseTime(value); err == nil {
		return time.Until(date), true
	}
	return 0, false
}
