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
	var out strings.Builder
	if got := run(t.Context(), args, &out, &out); got != code {
		t.Fatalf("rosfarm %s: exit code %d, want %d\n%s", strings.Join(args, " "), got, code, out.String())
	}
	return out.String()
}

func newServer(t *testing.T) *jenkinstest.Server {
	t.Setenv("HOME", t.TempDir())
	server := jenkinstest.New(jenkinstest.Options{})
	t.Cleanup(server.HTTP.Close)
	return server
}

func TestSignalsAndOverlap(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGKILL} {
		server := newServer(t)
		args := []string{"apply", ft.Small(ft.Many(20), "").Write(t), "--jenkins-url", server.URL}
		reached, resume, seen := make(chan bool), make(chan bool), 0
		server.SetFaults(func(*http.Request) jenkinstest.Fault {
			if seen++; seen == 20 {
				close(reached)
				<-resume
			}
			return jenkinstest.NoFault
		})
		first := exec.Command("rosfarm", args...)
		ft.OK(t, first.Start())
		<-reached
		ft.Contains(t, rosfarm(t, 1, args...), "another rosfarm run is changing this controller")
		ft.OK(t, first.Process.Signal(signal))
		err := first.Wait()
		if close(resume); err == nil {
			t.Errorf("after %v the run reports success", signal)
		}
		rosfarm(t, 0, args...)
		ft.Contains(t, rosfarm(t, 0, append(args, "--dry-run", "--verify", "--detailed-exitcode")...), "no changes")
	}
}

func TestEachBuildGoesToItsController(t *testing.T) {
	one, two := newServer(t), newServer(t)
	files := ft.Small("a", "")
	files["index.yaml"] = "type: index\nversion: 2\ndistributions:\n  test: {distribution: distribution.yaml, release_cache: cache.yaml, release_builds: [release.yaml, release-arm.yaml]}\n"
	const build = "type: release-build\nversion: 1\njenkins_url: %s\ntargets: {ubuntu: {noble: [%s]}}\n"
	files["release.yaml"], files["release-arm.yaml"] = fmt.Sprintf(build, one.URL, "amd64"), fmt.Sprintf(build, two.URL, "arm64")
	rosfarm(t, 0, "apply", files.Write(t), "--prune")
	for name, want := range map[string][2]bool{
		ft.Source("a"): {true, true}, "Trel_import-package": {true, true},
		ft.Binary("a"): {true, false}, "Tbin_arm_uNv8__a__ubuntu_noble_arm64__binary": {false, true},
	} {
		if got := [2]bool{one.Jobs()[name].Name != "", two.Jobs()[name].Name != ""}; got != want {
			t.Errorf("%s is on the controllers %v, want %v", name, got, want)
		}
	}
}
