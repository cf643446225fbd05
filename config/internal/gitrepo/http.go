package gitrepo

import (
	"errors"
	"io"
	"io/fs"
	"net/http"
	"regexp"
	"sync"

	"github.com/go-git/go-git/v5/plumbing/transport"
	githttp "github.com/go-git/go-git/v5/plumbing/transport/http"

	"github.com/rosfarm/rosfarm/config/internal/auth"
	"github.com/rosfarm/rosfarm/config/internal/web"
)

func isHTTP(scheme string) bool {
	return scheme == "http" || scheme == "https"
}

// httpClient is shared by all fetches, so that they reuse connections.
var httpClient = sync.OnceValue(func() transport.Transport {
	checked := replyChecker{base: web.NewTransport(fetchTimeout)}
	return githttp.NewClient(&http.Client{Transport: checked})
})

// replyChecker keeps from go-git the replies that it would quote in its errors.
type replyChecker struct {
	base http.RoundTripper
}

// RoundTrip implements [http.RoundTripper].
func (c replyChecker) RoundTrip(req *http.Request) (*http.Response, error) {
	resp, err := c.base.RoundTrip(req)
	if err != nil {
		return nil, err
	}

	isRedirect := resp.StatusCode/100 == 3 && resp.Header.Get("Location") != ""
	if isRedirect {
		return resp, nil
	}
	if err := checkReply(resp); err != nil {
		resp.Body.Close()
		return nil, err
	}
	resp.Body = limitSize(resp.Body)
	return resp, nil
}

// dumbRefs matches the file info/refs as a plain web server sends it.
var dumbRefs = regexp.MustCompile(`^[0-9a-f]{40,64}\t`)

func checkReply(resp *http.Response) error {
	err := web.Check(resp)
	if errors.Is(err, fs.ErrNotExist) {
		// Hosts give this answer for a private repository too.
		return errors.New("repository not found; if it is private, " + auth.Advice(resp.Request.URL.Hostname()))
	}
	if err != nil {
		return err
	}

	if dumbRefs.Match(web.Peek(resp)) {
		return needsGit{what: `a repository on a plain web server ("dumb" HTTP)`}
	}
	return nil
}

// sizeLimiter fails once more than maxFetchSize has been read.
type sizeLimiter struct {
	io.ReadCloser
	left int64
}

func limitSize(r io.ReadCloser) io.ReadCloser {
	return &sizeLimiter{ReadCloser: r, left: maxFetchSize}
}

// Read implements [io.Reader].
func (l *sizeLimiter) Read(p []byte) (int, error) {
	n, err := l.ReadCloser.Read(p)
	l.left -= int64(n)
	if l.left < 0 {
		return 0, errTooLarge()
	}
	return n, err
}
