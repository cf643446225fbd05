package jenkinstest

import (
	"net/http"
	"time"
)

// Flaws are lasting troubles of a controller. The zero value has none.
type Flaws struct {
	// Unloadable names elements or classes that vanish with a 200, although their
	// plugins are listed as active, as after an upgrade.
	Unloadable []string
	// NoRead takes Job/Read and View/Read from the user, who may still create.
	NoRead bool
}

// SetFlaws replaces the controller's flaws. What it has loaded stays until it is saved.
func (s *Server) SetFlaws(flaws Flaws) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.flaws = flaws
}

// RateLimit returns a choice for [Server.SetFaults] that acts as nginx's limit_req
// with nodelay: it admits perSecond requests a second, and burst more at once.
func RateLimit(perSecond float64, burst int) func(*http.Request) Fault {
	var last time.Time
	excess := 0.0

	return func(*http.Request) Fault {
		now := time.Now()
		withThis := max(excess-now.Sub(last).Seconds()*perSecond+1, 0)
		if withThis > float64(burst) {
			return TooManyRequests
		}
		last = now
		excess = withThis
		return NoFault
	}
}
