package web

import (
	"context"
	"io"
	"net/http"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

// slowServer sends a piece each second, so many times, and then ends the reply.
type slowServer struct {
	piece  string
	pieces int
}

func (s slowServer) RoundTrip(req *http.Request) (*http.Response, error) {
	body, w := io.Pipe()
	context.AfterFunc(req.Context(), func() { w.CloseWithError(req.Context().Err()) })
	go func() {
		for range s.pieces {
			select {
			case <-time.After(time.Second):
				_, _ = io.WriteString(w, s.piece) // it fails only once the request has ended
			case <-req.Context().Done():
				return
			}
		}
		w.Close()
	}()
	return &http.Response{StatusCode: http.StatusOK, Body: body, Request: req}, nil
}

func TestStalledDownloads(t *testing.T) {
	tests := map[string]struct {
		server slowServer
		stalls bool
	}{
		"silent":          {server: slowServer{pieces: 1000}, stalls: true},
		"trickling":       {server: slowServer{piece: strings.Repeat("x", 100), pieces: 1000}, stalls: true},
		"slow but steady": {server: slowServer{piece: strings.Repeat("x", 2000), pieces: 100}},
	}
	for name, test := range tests {
		synctest.Test(t, func(t *testing.T) {
			start := time.Now()
			body, err := Get(t.Context(), test.server, "http://example.org/")
			if err != nil {
				t.Fatal(err)
			}
			defer body.Close()

			const busyCaller = time.Hour
			time.Sleep(busyCaller)
			_, err = io.ReadAll(body)
			waited := time.Since(start) - busyCaller
			if test.stalls && (!IsTimeout(err) || waited != stallTimeout) || !test.stalls && err != nil {
				t.Errorf("%s: %v after %s", name, err, waited)
			}
		})
	}
}
