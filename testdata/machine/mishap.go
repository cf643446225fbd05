package machine

import (
	"net/http"

	"pgregory.net/rapid"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
)

// The kinds of mishap.
const (
	killedAfterWrite  = "killed after a write"
	killedBeforeWrite = "killed before a write"
	controllerDown    = "outage"
	lostReply         = "lost reply"
	restart           = "restart"
	oldCrumb          = "old crumb"
)

// mishap is something that goes wrong at one of a run's writes.
type mishap struct {
	kind string
	// at counts the writes before it.
	at int
}

func drawMishap(rt *rapid.T) mishap {
	if !oneIn(rt, 4, "a mishap") {
		return mishap{}
	}
	kinds := []string{killedAfterWrite, killedBeforeWrite, controllerDown, lostReply, restart, oldCrumb}
	return mishap{
		kind: rapid.SampledFrom(kinds).Draw(rt, "mishap"),
		at:   rapid.IntRange(0, 5).Draw(rt, "writes before it"),
	}
}

// faults returns a controller's choice of faults. No request of a killed run has any effect after its death.
func (m mishap) faults(s *site, kill func()) func(*http.Request) jenkinstest.Fault {
	writes := 0
	lasting := jenkinstest.NoFault
	if s.down {
		lasting = jenkinstest.Unavailable
	}
	return func(r *http.Request) jenkinstest.Fault {
		if r.Method != http.MethodPost || lasting != jenkinstest.NoFault {
			return lasting
		}
		writes++
		if writes != m.at+1 {
			return jenkinstest.NoFault
		}

		switch m.kind {
		case killedAfterWrite:
			kill()
			lasting = jenkinstest.DropRequest
			return jenkinstest.DropReply
		case killedBeforeWrite:
			kill()
			lasting = jenkinstest.DropRequest
		case controllerDown:
			lasting = jenkinstest.Unavailable
		case lostReply:
			return jenkinstest.DropReply
		case restart:
			return jenkinstest.Restart
		case oldCrumb:
			return jenkinstest.ExpireCrumbs
		}
		return lasting
	}
}
