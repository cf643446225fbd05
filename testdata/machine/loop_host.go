package machine

import (
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// The folders of the host, each of which can be down on its own.
const (
	cacheFolder    = "/cache/"
	archivesFolder = "/archives/"
	stagesFolder   = "/apt/"
)

// host serves the cache, the releases' archives and the package repositories from memory.
type host struct {
	*httptest.Server
	// stalls tells of a download that has stalled.
	stalls chan chan<- struct{}

	mu    sync.Mutex
	files ft.Files
	// down is the folder that is out of service, or "".
	down string
	// stallsAt counts down the downloads of the cache to the one that stalls.
	stallsAt int
}

func newHost() *host {
	h := &host{stalls: make(chan chan<- struct{})}
	h.Server = httptest.NewServer(http.HandlerFunc(h.serve))
	return h
}

func (h *host) serve(w http.ResponseWriter, r *http.Request) {
	h.mu.Lock()
	content, exists := h.files[r.URL.Path]
	isDown := h.down != "" && strings.HasPrefix(r.URL.Path, h.down)
	stalls := false
	if r.URL.Path == cachePath && h.stallsAt > 0 {
		h.stallsAt--
		stalls = h.stallsAt == 0
	}
	h.mu.Unlock()

	if stalls {
		resume := make(chan struct{})
		h.stalls <- resume
		<-resume
	}

	switch {
	case isDown:
		// rosfarm does not wait that long, so it does not try again.
		w.Header().Set("Retry-After", "3600")
		w.WriteHeader(http.StatusServiceUnavailable)
	case !exists:
		w.WriteHeader(http.StatusNotFound)
	default:
		_, _ = io.WriteString(w, content) // the client may be gone
	}
}

// reset ends all trouble, and serves just those files.
func (h *host) reset(files ft.Files) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.files = maps.Clone(files)
	h.down = ""
	h.stallsAt = 0
}

func (h *host) snapshot() ft.Files {
	h.mu.Lock()
	defer h.mu.Unlock()
	return maps.Clone(h.files)
}

func (h *host) put(path, content string) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.files[path] = content
}

// takeDown puts one folder out of service, or none.
func (h *host) takeDown(folder string) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.down = folder
}

// outage returns the folder that is out of service, or "".
func (h *host) outage() string {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.down
}

// stallAt makes the nth download of the cache from now stall, or none if n is 0.
func (h *host) stallAt(n int) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.stallsAt = n
}
