package archive

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"sync"
	"time"

	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/internal/auth"
	"github.com/rosfarm/rosfarm/config/internal/web"
)

const downloadTimeout = 10 * time.Minute

// transport is shared by all downloads, so that they reuse connections.
var transport = sync.OnceValue(func() http.RoundTripper {
	return web.NewTransport(downloadTimeout)
})

func openOrDownload(ctx context.Context, via http.RoundTripper, url string) (*os.File, error) {
	loc, err := fetch.Parse(url)
	if err != nil {
		return nil, err
	}
	if path, ok := loc.DiskPath(); ok {
		return os.Open(path)
	}

	// Without its name, the file is gone once it is closed, however the program ends.
	file, err := os.CreateTemp("", "rosfarm-tar-")
	if err != nil {
		return nil, err
	}
	err = os.Remove(file.Name())
	if err == nil {
		err = download(ctx, via, url, file)
	}
	if err != nil {
		file.Close()
		return nil, err
	}
	return file, nil
}

// download tries again when the reply breaks off.
func download(ctx context.Context, via http.RoundTripper, url string, file *os.File) error {
	for attempt := 0; ; attempt++ {
		body, err := web.Get(ctx, via, url)
		if err != nil {
			return err
		}
		size, err := io.Copy(io.NewOffsetWriter(file, 0), io.LimitReader(body, maxStoredSize+1))
		body.Close()

		switch {
		case size > maxStoredSize:
			return fmt.Errorf("it is larger than the limit of %d MiB", maxStoredSize>>20)
		case err == nil:
			return file.Truncate(size)
		case attempt == web.Retries || !errors.Is(err, io.ErrUnexpectedEOF):
			return web.Cause(err)
		}
	}
}

// pythonCredentials sends TAR_USER and TAR_PASSWORD as Python's rosdistro does,
// except that they do not follow a redirect to another host.
type pythonCredentials struct {
	base http.RoundTripper
}

// RoundTrip implements [http.RoundTripper].
func (t pythonCredentials) RoundTrip(req *http.Request) (*http.Response, error) {
	user := os.Getenv("TAR_USER")
	password := os.Getenv("TAR_PASSWORD")
	if password == "" || req.URL.Host != firstRequest(req).URL.Host || auth.LeavesTLS(req) {
		return t.base.RoundTrip(req)
	}

	req = req.Clone(req.Context())
	if user == "" {
		req.Header.Set("Private-Token", password)
	} else {
		req.SetBasicAuth(user, password)
	}
	return t.base.RoundTrip(req)
}

// firstRequest goes back along a chain of redirects.
func firstRequest(req *http.Request) *http.Request {
	for req.Response != nil {
		req = req.Response.Request
	}
	return req
}
