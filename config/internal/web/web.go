// Package web is the HTTP client behind files, archives and git repositories.
//
// It adds each host's credentials and tries again after a passing fault. Its
// errors quote neither the URL, which may hold a secret, nor what a server sent.
package web

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"time"

	"github.com/rosfarm/rosfarm/config/internal/auth"
)

const (
	replyTimeout       = 30 * time.Second
	connectionsPerHost = 16
	// peekSize is how much of a reply is enough to tell what it is.
	peekSize = 512
)

// ErrWebPage says that a server answered with HTML, which is never what was asked for.
var ErrWebPage = errors.New("the server sent a web page, perhaps one to sign in; check the URL and the credentials")

// ErrRefused says that a server wants other credentials than it got.
var ErrRefused = errors.New("access refused")

// ErrForbidden is the [ErrRefused] of HTTP 403, which S3 also answers for a file that it does not have.
var ErrForbidden = fmt.Errorf("%w", ErrRefused)

// NewTransport returns a transport that allows each attempt the given time,
// including that for the reply's body.
func NewTransport(timeout time.Duration) http.RoundTripper {
	network := http.DefaultTransport.(*http.Transport).Clone()
	network.ResponseHeaderTimeout = replyTimeout
	network.MaxConnsPerHost = connectionsPerHost
	return auth.Transport{Base: retrying(network, timeout)}
}

// Get returns the content at a URL, which may travel compressed. The error for
// an absent file matches [fs.ErrNotExist].
func Get(ctx context.Context, transport http.RoundTripper, address string) (io.ReadCloser, error) {
	return get(ctx, transport, address, http.Header{})
}

// GetAsStored is [Get] for bytes that must match a checksum. Some servers label a .gz
// file with Content-Encoding, and Get would unpack that.
func GetAsStored(ctx context.Context, transport http.RoundTripper, address string) (io.ReadCloser, error) {
	return get(ctx, transport, address, http.Header{"Accept-Encoding": {"identity"}})
}

func get(ctx context.Context, transport http.RoundTripper, address string, header http.Header) (io.ReadCloser, error) {
	ctx, cancel := context.WithCancel(ctx)
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		cancel()
		return nil, errors.New("the URL is not valid")
	}
	req.Header = header
	req.Header.Set("User-Agent", "rosfarm")

	client := http.Client{Transport: transport}
	resp, err := client.Do(req)
	if err != nil {
		cancel()
		return nil, Cause(err)
	}
	resp.Body = &watchedBody{body: resp.Body, cancel: cancel}
	if err := Check(resp); err != nil {
		resp.Body.Close()
		return nil, err
	}
	return resp.Body, nil
}

var webPage = regexp.MustCompile(`(?is)^\x{feff}?\s*(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)*` +
	`<(!doctype\s+html|html|head|body|title|meta|script|h1|div|p)[\s>]`)

// Check returns an error unless a reply brings the content that was asked for.
func Check(resp *http.Response) error {
	if resp.StatusCode != http.StatusOK {
		return statusError(resp)
	}
	if webPage.Match(Peek(resp)) {
		return ErrWebPage
	}
	return nil
}

// Peek returns the start of a reply's body, which can still be read whole.
func Peek(resp *http.Response) []byte {
	buffered := bufio.NewReader(resp.Body)
	resp.Body = readCloser{Reader: buffered, Closer: resp.Body}
	// The body's reader meets any error again.
	start, _ := buffered.Peek(peekSize)
	return start
}

type readCloser struct {
	io.Reader
	io.Closer
}

func statusError(resp *http.Response) error {
	// resp.Status is not used, since it has the server's own words.
	status := strings.TrimSpace(fmt.Sprintf("HTTP %d %s", resp.StatusCode, http.StatusText(resp.StatusCode)))

	switch resp.StatusCode {
	case http.StatusNotFound, http.StatusGone:
		return fmt.Errorf("%s: %w", status, fs.ErrNotExist)
	case http.StatusForbidden:
		return fmt.Errorf("%s: %w; %s", status, ErrForbidden, auth.Advice(resp.Request.URL.Hostname()))
	case http.StatusUnauthorized, http.StatusNonAuthoritativeInfo:
		// Azure DevOps sends its sign-in page with 203.
		return fmt.Errorf("%s: %w; %s", status, ErrRefused, auth.Advice(resp.Request.URL.Hostname()))
	}
	if wait, ok := retryAfter(resp); ok && wait > longestWait {
		return fmt.Errorf("%s: the server asks to try again in %s", status, wait.Round(time.Second))
	}
	return errors.New(status)
}

// Cause returns the reason why a request failed, without the URL and without
// any bytes that net/http quotes from the reply.
func Cause(err error) error {
	for {
		withURL, ok := errors.AsType[*url.Error](err)
		if !ok {
			break
		}
		err = withURL.Err
	}

	for _, sign := range []string{"malformed", "failed to parse Location", "bad Content-Length", "transfer encoding"} {
		if strings.Contains(err.Error(), sign) {
			return errors.New("the server's reply is not valid HTTP; check the URL's scheme and port")
		}
	}
	return err
}
