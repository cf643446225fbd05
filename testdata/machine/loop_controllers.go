package machine

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/rosfarm/rosfarm/jenkins"
	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// commitJob is the one job of a split farm's source build file.
const commitJob = "Tdev__lidar__ubuntu_noble_amd64"

// hindrance keeps a run from one controller.
type hindrance string

const (
	heldLock    hindrance = "another run holds its lock"
	noPassword  hindrance = "its password is missing"
	unavailable hindrance = "it is down"
)

// applyDespite changes jobs on both controllers of a split farm, and applies that while
// one of them is out of reach. The run must serve the other, and name the one.
func (w *loop) applyDespite(h hindrance, hindered *site) {
	if !w.canRead() {
		return
	}
	w.t.Logf("%s: %s", hindered.URL, h)
	w.farm.timeout++
	end := w.hinder(h, hindered)
	defer end()

	result := w.run(adminApply(w.farm, "--keep-disabled"))
	if result.code != exitError || !strings.Contains(result.output, hindered.URL) {
		w.failf("the run does not fail for the controller that it could not change")
	}

	timeout := fmt.Sprintf("<timeoutMinutes>%d<", w.farm.timeout)
	if served := w.otherThan(hindered); len(served.jobsOf(w.farm, hasText(timeout))) == 0 && w.hasTimedJob(served) {
		w.failf("one controller is not served because of the other: %s", h)
	}
	w.reach(aControllerOutOfReach)
}

func hasText(text string) func(jenkinstest.Job) bool {
	return func(job jenkinstest.Job) bool { return strings.Contains(job.Config, text) }
}

// hasTimedJob reports whether a controller has a job that is sure to get the farm's timeout.
func (w *loop) hasTimedJob(s *site) bool {
	first := w.farm.released[lidar].packages()[0]
	job := w.farm.targets[0].job(first)
	return s == w.farm.second || (w.isCached(first) && !w.isStopped(job))
}

func (w *loop) hinder(h hindrance, s *site) (end func()) {
	switch h {
	case heldLock:
		client := ft.Must(jenkins.NewClient(s.URL, jenkins.ClientOptions{}))(w.test)
		return ft.Must(client.Lock(w.test.Context(), 0))(w.test)
	case noPassword:
		const file = ".buildfarm/jenkins.ini"
		home := os.Getenv("HOME")
		ft.OK(w.test, ft.Files{file: "[" + s.URL + "]\nusername = admin\n"}.WriteTo(home))
		return func() { ft.OK(w.test, os.Remove(filepath.Join(home, file))) }
	}

	s.down = true
	return func() { s.down = false }
}

// checkShares fails if a split farm has a job on the wrong one of its controllers.
func (w *loop) checkShares() {
	if _, misplaced := w.farm.home.Jobs()[commitJob]; misplaced {
		w.failf("%s is on the release build file's controller", commitJob)
	}
	for name := range w.sites[1].Jobs() {
		if strings.HasPrefix(name, "Trel_") || isPackageJob(name) {
			w.failf("%s is on the source build file's controller", name)
		}
	}
}
