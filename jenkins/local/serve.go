package local

import (
	"fmt"
	"net"
	"net/http"
	"path"
	"strconv"
	"strings"
	"time"

	"github.com/rosfarm/rosfarm/jenkins/local/internal/aptrepo"
)

// The server takes the first free port from firstPort on. Its address is in an
// early layer of each image, so keeping to one port keeps Docker's cache warm.
const (
	firstPort = 28470
	ports     = 100
)

func listen() (net.Listener, error) {
	var err error
	for port := firstPort; port < firstPort+ports; port++ {
		var listener net.Listener
		listener, err = net.Listen("tcp", "127.0.0.1:"+strconv.Itoa(port))
		if err == nil {
			return listener, nil
		}
	}
	return nil, fmt.Errorf("no port from %d to %d is free on loopback: %w", firstPort, firstPort+ports-1, err)
}

// serve hands out the apt repository and the mirrored files, until the server is closed.
func (s *site) serve(listener net.Listener) *http.Server {
	apt := http.StripPrefix("/apt/", http.FileServer(http.Dir(s.work.path("apt"))))
	mux := http.NewServeMux()
	mux.HandleFunc("GET /apt/", func(w http.ResponseWriter, request *http.Request) {
		// Containers trust the repository without a key, so that their layers do not depend on one.
		if aptrepo.IsSignature(path.Base(request.URL.Path)) {
			http.NotFound(w, request)
			return
		}
		// File times count whole seconds, and a cached layer may have seen another work folder.
		request.Header.Del("If-Modified-Since")
		apt.ServeHTTP(w, request)
	})
	mux.HandleFunc("GET /", func(w http.ResponseWriter, request *http.Request) {
		data, ok := s.mirror.Files[strings.TrimPrefix(request.URL.Path, "/")]
		if !ok {
			http.NotFound(w, request)
			return
		}
		w.Header().Set("Content-Length", strconv.Itoa(len(data)))
		_, _ = w.Write(data) // the client sees a short answer
	})

	server := &http.Server{Handler: mux, ReadHeaderTimeout: time.Minute}
	go func() { _ = server.Serve(listener) }() // it ends with Close
	return server
}
