// Package api speaks HTTP to one Jenkins controller, and knows nothing of plans.
//
// A [Client] tries again where that may help. A write whose reply was lost is
// settled by reading, so that nothing is done twice. No error shows a secret.
package api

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
	"sync/atomic"
	"time"

	"github.com/rosfarm/rosfarm/config/fetch"
)

const (
	maxReplySize   = 512 << 20
	defaultTimeout = 2 * time.Minute
	defaultPause   = 250 * time.Millisecond
)

// Options are those that jenkins.ClientOptions describes.
type Options struct {
	Credentials Credentials
	CAFile      string
	Timeout     time.Duration
	Pause       time.Duration
	Notes       io.Writer
}

// Client talks to one controller. It is safe for concurrent use.
type Client struct {
	// url names the controller, and base is where the requests go.
	url, base string
	opts      Options
	http      *http.Client
	crumbs    crumbCache
	pace      pacer
	start     startClock
	// version is the last one that the controller has given.
	version atomic.Value
	// noted holds the notes so far, and is guarded by noting.
	noted map[string]bool
	// logins counts the requests that carried the credentials.
	logins atomic.Int64
}

// New returns a client for the controller at address, which may have a
// context path. Credentials in the address are used if opts has none.
func New(address string, opts Options) (*Client, error) {
	location, err := ParseAddress(address)
	if err != nil {
		return nil, err
	}

	secret, hasSecret := location.User.Password()
	if hasSecret && opts.Credentials.User == "" {
		opts.Credentials = Credentials{User: location.User.Username(), Secret: secret}
	}
	opts.Timeout = cmp.Or(opts.Timeout, defaultTimeout)
	opts.Pause = cmp.Or(opts.Pause, defaultPause)

	httpClient, err := newHTTPClient(opts)
	if err != nil {
		return nil, err
	}
	return &Client{
		url:    withoutSecrets(location),
		base:   withoutSecrets(location),
		opts:   opts,
		http:   httpClient,
		crumbs: crumbCache{turn: make(chan struct{}, 1)},
		noted:  map[string]bool{},
	}, nil
}

// ParseAddress checks a controller's address. Its errors do not quote the
// address, which may hold a password.
func ParseAddress(address string) (*url.URL, error) {
	if err := fetch.CheckURL(address); err != nil {
		return nil, fmt.Errorf("the controller's address: %w", err)
	}

	notHTTP := errors.New("the controller's address must be an http or https URL")
	location, err := url.Parse(strings.TrimRight(address, "/"))
	if err != nil || location.Host == "" {
		return nil, notHTTP
	}
	if location.Scheme != "http" && location.Scheme != "https" {
		return nil, notHTTP
	}
	return location, nil
}

// withoutSecrets returns a URL without the parts that may hold a secret.
func withoutSecrets(location *url.URL) string {
	public := url.URL{
		Scheme:  location.Scheme,
		Host:    location.Host,
		Path:    location.Path,
		RawPath: location.RawPath,
	}
	return public.String()
}

func newHTTPClient(opts Options) (*http.Client, error) {
	transport := http.DefaultTransport.(*http.Transport).Clone()
	transport.MaxIdleConnsPerHost = 128
	if opts.CAFile != "" {
		roots, err := rootsWith(opts.CAFile)
		if err != nil {
			return nil, err
		}
		transport.TLSClientConfig = &tls.Config{RootCAs: roots, MinVersion: tls.VersionTLS12}
	}

	// A crumb is valid only together with the cookie of its session.
	jar, err := cookiejar.New(nil)
	if err != nil {
		return nil, err
	}

	return &http.Client{
		Transport: transport,
		Jar:       jar,
		Timeout:   opts.Timeout,
		// Following would turn a POST into a GET, and could carry the credentials away.
		CheckRedirect: func(*http.Request, []*http.Request) error {
			return http.ErrUseLastResponse
		},
	}, nil
}

// rootsWith returns the system's certificate authorities and those in a PEM file.
func rootsWith(file string) (*x509.CertPool, error) {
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

// Version returns the version of Jenkins, or "" if no reply has given it yet. Those of the API do.
func (c *Client) Version() string {
	version, _ := c.version.Load().(string)
	return c.Printable(version)
}

// request is one call.
type request struct {
	method string
	// base, unless empty, replaces the client's.
	base string
	// path starts with a slash and is already escaped.
	path  string
	body  []byte
	crumb *crumb
	// anonymous leaves out the credentials and the cookies.
	anonymous bool
	// stream, if not nil, gets the body of each reply with status 200, which is then not kept.
	stream func(io.Reader)
}

// reply is a whole response.
type reply struct {
	status int
	header http.Header
	body   []byte
}

// send sends a request once. A reply of any status is a success here: when there
// is none, the error is an *unreachableError or the context's.
func (c *Client) send(ctx context.Context, r request) (reply, error) {
	req, err := c.newRequest(ctx, r)
	if err != nil {
		return reply{}, err
	}

	client := *c.http
	if r.anonymous {
		client.Jar = nil
	}
	resp, err := client.Do(req)
	if err != nil {
		return reply{}, unreachable(ctx, err)
	}
	defer resp.Body.Close()
	if version := resp.Header.Get("X-Jenkins"); version != "" {
		c.version.Store(version)
	}

	body, err := r.readBody(resp)
	if err != nil {
		return reply{}, unreachable(ctx, err)
	}
	return reply{status: resp.StatusCode, header: resp.Header, body: body}, nil
}

func (c *Client) newRequest(ctx context.Context, r request) (*http.Request, error) {
	address := cmp.Or(r.base, c.base) + r.path
	req, err := http.NewRequestWithContext(ctx, r.method, address, bytes.NewReader(r.body))
	if err != nil {
		return nil, err
	}

	req.Header.Set("User-Agent", "rosfarm")
	if r.body != nil {
		req.Header.Set("Content-Type", "application/xml; charset=utf-8")
	}
	if r.crumb != nil && r.crumb.Field != "" {
		req.Header.Set(r.crumb.Field, r.crumb.Value)
	}
	if c.opts.Credentials.User != "" && !r.anonymous {
		req.SetBasicAuth(c.opts.Credentials.User, c.opts.Credentials.Secret)
		c.countLogin()
	}
	return req, nil
}

// readBody returns a reply's body, unless the request streams it. Its error is that of the connection.
func (r request) readBody(resp *http.Response) ([]byte, error) {
	body := &watchedReader{Reader: io.LimitReader(resp.Body, maxReplySize)}
	if r.stream == nil || resp.StatusCode != http.StatusOK {
		return io.ReadAll(body)
	}
	r.stream(body)
	return nil, body.failure
}

// watchedReader remembers an error, which a decoder would not tell apart from its own.
type watchedReader struct {
	io.Reader
	failure error
}

func (r *watchedReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		r.failure = err
	}
	return n, err
}
