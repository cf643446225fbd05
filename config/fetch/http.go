package fetch

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"net/url"
	"time"

	"github.com/hashicorp/go-retryablehttp"

	"github.com/rosfarm/rosfarm/config/internal/auth"
)

const (
	retries         = 3
	replyTimeout    = 30 * time.Second
	downloadTimeout = 5 * time.Minute
	longestWait     = 10 * time.Second
)

func newClient() *http.Client {
	transport := http.DefaultTransport.(*http.Transport).Clone()
	transport.ResponseHeaderTimeout = replyTimeout
	transport.MaxConnsPerHost = 16

	c := retryablehttp.NewClient()
	c.HTTPClient = &http.Client{Transport: auth.Transport{Base: transport}, Timeout: downloadTimeout}
	c.Logger = nil
	c.RetryMax = retries
	c.RetryWaitMin, c.RetryWaitMax = 200*time.Millisecond, longestWait
	c.Backoff = func(shortest, longest time.Duration, attempt int, resp *http.Response) time.Duration {
		return min(retryablehttp.DefaultBackoff(shortest, longest, attempt, resp), longest) // Retry-After may ask for hours
	}
	c.ErrorHandler = retryablehttp.PassthroughErrorHandler
	return c.StandardClient()
}

func (f *Fetcher) get(ctx context.Context, address string) (io.ReadCloser, error) {
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return nil, errors.New(auth.Redact(err.Error()))
	}
	req.Header.Set("User-Agent", "rosfarm")
	resp, err := f.client.Do(req)
	if err != nil {
		for e, ok := errors.AsType[*url.Error](err); ok; e, ok = errors.AsType[*url.Error](err) {
			err = e.Err // a url.Error repeats the URL, secrets and all
		}
		return nil, err
	}
	if resp.StatusCode == http.StatusOK {
		return resp.Body, nil
	}
	resp.Body.Close()
	switch resp.StatusCode {
	case http.StatusNotFound, http.StatusGone:
		return nil, fmt.Errorf("HTTP %s: %w", resp.Status, fs.ErrNotExist)
	case http.StatusUnauthorized, http.StatusForbidden:
		return nil, fmt.Errorf("HTTP %s; give credentials in ~/.netrc or %s", resp.Status, auth.EnvName(req.URL.Hostname()))
	}
	return nil, fmt.Errorf("HTTP %s", resp.Status)
}
