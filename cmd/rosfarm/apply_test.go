package main

import (
	"fmt"
	"net/http"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// rosfarm runs a command that must end with the given code, and returns all that it printed.
func rosfarm(t *testing.T, code int, args ...string) string {
	t.Helper()
	out, got := tryRosfarm(t, args...)
	if got != code {
		t.Fatalf("rosfarm %s: exit code %d, want %d\n%s", strings.Join(args, " "), got, code, out)
	}
	return out
}

// newServer starts a controller, and hides the user's own jenkins.ini.
func newServer(t *testing.T) *jenkinstest.Server {
	t.Setenv("HOME", t.TempDir())
	server := jenkinstest.New(jenkinstest.Options{})
	t.Cleanup(server.HTTP.Close)
	return server
}

// stallAt makes the server stop at its nth request, until resume is called.
func stallAt(server *jenkinstest.Server, n int) (stalled <-chan struct{}, resume func()) {
	reached := make(chan struct{})
	resumed := make(chan struct{})
	seen := 0
	server.SetFaults(func(*http.Request) jenkinstest.Fault {
		seen++
		if seen == n {
			close(reached)
			<-resumed
		}
		return jenkinstest.NoFault
	})
	return reached, func() { close(resumed) }
}

func TestSignalsAndOverlap(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGKILL} {
		t.Run(signal.String(), func(t *testing.T) {
			server := newServer(t)
			index := ft.Small(ft.Many(20), "").Write(t)
			apply := []string{"apply", index, "--jenkins-url", server.URL}

			// While a first run is midway, a second one is refused.
			stalled, resume := stallAt(server, 20)
			first := exec.Command("rosfarm", apply...)
			ft.OK(t, first.Start())
			<-stalled
			ft.Contains(t, rosfarm(t, 1, apply...), "another rosfarm run is changing this controller")

			ft.OK(t, first.Process.Signal(signal))
			err := first.Wait()
			resume()
			if err == nil {
				t.Errorf("after %v the run reports success", signal)
			}

			// The lock is free again, and the next run finishes the work.
			rosfarm(t, 0, apply...)
			check := append(apply, "--dry-run", "--verify", "--detailed-exitcode")
			ft.Contains(t, rosfarm(t, 0, check...), "no changes")
		})
	}
}

func TestEachBuildGoesToItsController(t *testing.T) {
	const index = `type: index
version: 2
distributions:
  test:
    distribution: distribution.yaml
    release_cache: cache.yaml
    release_builds: [release.yaml, release-arm.yaml]
`
	const build = `type: release-build
version: 1
jenkins_url: %s
targets: {ubuntu: {noble: [%s]}}
`
	amd := newServer(t)
	arm := newServer(t)
	files := ft.Small("a", "")
	files["index.yaml"] = index
	files["release.yaml"] = fmt.Sprintf(build, amd.URL, "amd64")
	files["release-arm.yaml"] = fmt.Sprintf(build, arm.URL, "arm64")

	rosfarm(t, 0, "apply", files.Write(t), "--prune")

	tests := []struct {
		job          string
		onAMD, onARM bool
	}{
		{job: ft.Source("a"), onAMD: true, onARM: true},
		{job: "Trel_import-package", onAMD: true, onARM: true},
		{job: ft.Binary("a"), onAMD: true},
		{job: "Tbin_arm_uNv8__a__ubuntu_noble_arm64__binary", onARM: true},
	}
	for _, test := range tests {
		if _, got := amd.Jobs()[test.job]; got != test.onAMD {
			t.Errorf("%s is on the amd64 controller: %t, want %t", test.job, got, test.onAMD)
		}
		if _, got := arm.Jobs()[test.job]; got != test.onARM {
			t.Errorf("%s is on the arm64 controller: %t, want %t", test.job, got, test.onARM)
		}
	}
}
