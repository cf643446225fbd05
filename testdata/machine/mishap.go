package machine

import (
	"net/http"

	"pgregory.net/rapid"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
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
	kinds := []string{"killed after a write", "killed before a write", "outage", "lost reply", "restart", "old crumb"}
	return mishap{
		kind: rapid.SampledFrom(kinds).Draw(rt, "mishap"),
		at:   rapid.IntRange(0, 5).Draw(rt, "writes before it"),
	}
}

// faults returns a controller's choice of faults. No request of a killed run has any effect after its death.
func (m mishap) faults(kill func()) func(*http.Request) jenkinstest.Fault {
	writes := 0
	lasting := jenkinstest.NoFault
	return func(r *http.Request) jenkinstest.Fault {
		if r.Method != http.MethodPost || lasting != jenkinstest.NoFault {
			return lasting
		}
		writes++
		if writes != m.at+1 {
			return jenkinstest.NoFault
		}

		switch m.kind {
		case "killed after a write":
			kill()
			lasting = jenkinstest.DropRequest
			return jenkinstest.DropReply
		case "killed before a write":
			kill()
			lasting = jenkinstest.DropRequest
		case "outage":
			lasting = jenkinstest.Unavailable
		case "lost reply":
			return jenkinstest.DropReply
		case "restart":
			return jenkinstest.Restart
		case "old crumb":
			return jenkinstest.ExpireCrumbs
		}
		return lasting
	}
}
