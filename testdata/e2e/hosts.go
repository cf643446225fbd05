package e2e

import (
	"regexp"
	"slices"
	"testing"

	"github.com/rosfarm/rosfarm/testdata/e2e/machine"
)

// aptRequest matches a line in which apt reports a request, and captures the host.
var aptRequest = regexp.MustCompile(`(?:Get|Hit|Ign|Err):\d+ https?://([^/: ]+)`)

// CheckHosts fails the test unless a build's log shows apt asking only loopback and the mirror.
func CheckHosts(t testing.TB, log string) {
	t.Helper()
	allowed := append(machine.MirrorHosts(t), "127.0.0.1")

	requests := aptRequest.FindAllStringSubmatch(log, -1)
	if len(requests) == 0 {
		t.Error("the log shows no request of apt's")
	}
	for _, request := range requests {
		if !slices.Contains(allowed, request[1]) {
			t.Errorf("apt asked a host that is not allowed: %s", request[0])
		}
	}
}
