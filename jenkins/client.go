// Package jenkins brings a controller in line with a plan, and starts builds.
//
// A [Client] only speaks HTTP. [Compare] reads one listing, checks the marker in
// each description against that of the planned job, and returns a [Comparison]:
// the list of changes, each with its reason, and what it left alone. A dry run
// prints that list; [Comparison.Apply] carries it out.
//
// All state is on the controller, in the markers, and every change is safe to
// repeat. So a run may die at any point and the next one finishes the work.
// Deleting a job erases its history, so nothing without our marker is touched,
// and nothing is retired on the strength of what could not be read.
package jenkins

import (
	"bytes"
	"cmp"
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"os"
	"strings"
	"sync"
	"time"
)

const (
	maxReplySize = 512 << 20
	attempts     = 6
)

// ClientOptions configure a [Client]. The zero value is an anonymous client.
type ClientOptions struct {
	Credentials Credentials
	// CAFile holds PEM certificates to trust beside the system's.
	CAFile string
	// Timeout bounds one request; 0 means two minutes.
	Timeout time.Duration
	// Pause is the wait before the first retry, and doubles; 0 means a quarter second.
	Pause time.Duration
}

// Client talks to one controller. It is safe for concurrent use.
type Client struct {
	url   string
	opts  ClientOptions
	http  *http.Client
	crumb struct {
		sync.Mutex
		current *crumb
	}
}

// NewClient returns a client for the controller at address, which may have a
// context path. Credentials in the address are used if opts has none.
func NewClient(address string, opts ClientOptions) (*Client, error) {
	u, err := url.Parse(strings.TrimRight(address, "/"))
	if err != nil || u.Host == "" || u.Scheme != "http" && u.Scheme != "https" {
		return nil, errors.New("the controller's address must be an http or https URL")
	}
	if secret, ok := u.User.Password(); ok && opts.Credentials.User == "" {
		opts.Credentials = Credentials{u.User.Username(), secret}
	}
	u.User, u.RawQuery, u.Fragment = nil, "", ""
	opts.Timeout, opts.Pause = cmp.Or(opts.Timeout, 2*time.Minute), cmp.Or(opts.Pause, 250*time.Millisecond)

	transport := http.DefaultTransport.(*http.Transport).Clone()
	transport.MaxIdleConnsPerHost = 128
	if opts.CAFile != "" {
		roots, err := trust(opts.CAFile)
		if err != nil {
			return nil, err
		}
		transport.TLSClientConfig = &tls.Config{RootCAs: roots, MinVersion: tls.VersionTLS12}
	}
	jar, _ := cookiejar.New(nil) // never fails; a crumb is bound to the session's cookie
	return &Client{url: u.String(), opts: opts, http: &http.Client{
		Transport: transport, Jar: jar, Timeout: opts.Timeout,
		// Following would turn a POST into a GET, and could carry the credentials away.
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}}, nil
}

func trust(file string) (*x509.CertPool, error) {
	pem, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	roots, err := x509.SystemCertPool()
	if err != nil {
		roots = x509.NewCertPool()
	}
	if !roots.AppendCertsFromPEM(pem) {
		return nil, fmt.Errorf("%s holds no PEM certificate", file)
	}
	return roots, nil
}

// URL returns the controller's address, without credentials.
func (c *Client) URL() string { return c.url }

// request is one call. path starts with a slash and is already escaped.
type request struct {
	method, path string
	body         []byte
	crumb        *crumb
}

// reply is a whole response.
type reply struct {
	status int
	header http.Header
	body   []byte
}

// send makes one attempt. Its error is an *unreachableError or the context's.
func (c *Client) send(ctx context.Context, r request) (reply, error) {
	req, err := http.NewRequestWithContext(ctx, r.method, c.url+r.path, bytes.NewReader(r.body))
	if err != nil {
		return reply{}, err
	}
	req.Header.Set("User-Agent", "rosfarm")
	if r.body != nil {
		req.Header.Set("Content-Type", "application/xml; charset=utf-8")
	}
	if r.crumb != nil && r.crumb.Field != "" {
		req.Header.Set(r.crumb.Field, r.crumb.Value)
	}
	if c.opts.Credentials.User != "" {
		req.SetBasicAuth(c.opts.Credentials.User, c.opts.Credentials.Secret)
	}
	resp, err := c.http.Do(req)
	if err == nil {
		defer resp.Body.Close()
		var body bytes.Buffer
		body.Grow(int(min(max(resp.ContentLength, 0), maxReplySize)) + bytes.MinRead)
		if _, err = body.ReadFrom(io.LimitReader(resp.Body, maxReplySize)); err == nil {
			return reply{resp.StatusCode, resp.Header, body.Bytes()}, nil
		}
	}
	if ctx.Err() != nil {
		return reply{}, ctx.Err()
	}
	if e, ok := errors.AsType[*url.Error](err); ok {
		err = e.Err
	}
	return reply{}, &unreachableError{err}
}
