package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// Jobs of the example farm.
const (
	distroReconfigure  = "kinglet_reconfigure-jobs"
	releaseReconfigure = "Krel_reconfigure-jobs"
	releaseTrigger     = "Krel_trigger-broken-with-non-broken-upstream"
	syncToMain         = "Krel_sync-packages-to-main"
	msgsSource         = "Ksrc_uN__rover_msgs__ubuntu_noble__source"
	sdkSource          = "Ksrc_uN__lidar_sdk__ubuntu_noble__source"
	bringupOnAMD       = "Kbin_uN64__rover_bringup__ubuntu_noble_amd64__binary"
	bringupOnARM       = "Kbin_uNv8__rover_bringup__ubuntu_noble_arm64__binary"
)

// runningFarm is the farm of "rosfarm init", changed so that its own jobs can run:
// they read its files where they are, and all that it names is on this machine.
type runningFarm struct {
	t          *testing.T
	dir        string
	index      string
	production *jenkinstest.Server
	// unannounced makes the jobs' commands those of the first release, without --management-job.
	unannounced bool
}

func newRunningFarm(t *testing.T) *runningFarm {
	f := &runningFarm{t: t, dir: filepath.Join(t.TempDir(), "farm"), production: newServer(t)}
	f.index = filepath.Join(f.dir, "index.yaml")
	rosfarm(t, 0, "init", f.dir)

	repositories := t.TempDir()
	empty := ft.Files{"main/source/Sources": "", "main/binary-amd64/Packages": "", "main/binary-arm64/Packages": ""}
	for _, stage := range []string{"building", "testing", "main"} {
		ft.OK(t, empty.WriteTo(filepath.Join(repositories, stage, "dists/noble")))
	}
	for _, file := range []string{"index.yaml", "kinglet/release-build.yaml"} {
		f.edit(file, "http://repo.example.org/ubuntu", "file://"+repositories)
	}

	f.edit("index.yaml", "http://127.0.0.1:8080", f.production.URL)
	f.edit("index.yaml", "https://config.example.org", "file://"+f.dir)
	return f
}

// forOldAndNewJobs runs a test with today's command lines, and with those of the first release.
func forOldAndNewJobs(t *testing.T, test func(*testing.T, *runningFarm)) {
	t.Run("new jobs", func(t *testing.T) { test(t, newRunningFarm(t)) })
	t.Run("old jobs", func(t *testing.T) {
		ft.Long(t)
		f := newRunningFarm(t)
		f.unannounced = true
		test(t, f)
	})
}

// edit replaces text that must be in one of the farm's files.
func (f *runningFarm) edit(file, old, replacement string) {
	text := ft.Must(os.ReadFile(filepath.Join(f.dir, file)))(f.t)
	ft.OK(f.t, ft.Files{file: string(text)}.Edit(file, old, replacement).WriteTo(f.dir))
}

// set adds a line to the index's rosfarm section.
func (f *runningFarm) set(line string) {
	f.edit("index.yaml", "\nrosfarm:\n", "\nrosfarm:\n  "+line+"\n")
}

func (f *runningFarm) unset(line string) { f.edit("index.yaml", "  "+line+"\n", "") }

// apply is a person's run that must succeed.
func (f *runningFarm) apply(flags ...string) string {
	f.t.Helper()
	return rosfarm(f.t, 0, append([]string{"apply", f.index}, flags...)...)
}

// wantSettled checks that a plain apply has nothing to do.
func (f *runningFarm) wantSettled(flags ...string) {
	f.t.Helper()
	f.apply(append(flags, "--dry-run", "--verify", "--detailed-exitcode")...)
}

// runJob runs the step of a job that calls rosfarm, as its controller would.
func (f *runningFarm) runJob(code int, server *jenkinstest.Server, name string) string {
	f.t.Helper()
	return f.runJobClaiming(code, server, name, server.URL+"/")
}

// runJobClaiming is runJob on a controller that gives another URL as its own.
func (f *runningFarm) runJobClaiming(code int, server *jenkinstest.Server, name, jenkinsURL string) string {
	f.t.Helper()
	ft.OK(f.t, server.Edit(name, func(job *jenkinstest.Job) {
		job.Builds++
		job.Building = true
	}))
	job := server.Jobs()[name]

	cmd := exec.Command("sh", "-e", "-c", f.stepOf(job))
	cmd.Env = append(os.Environ(),
		"JENKINS_URL="+jenkinsURL,
		"JOB_NAME="+name,
		"BUILD_NUMBER="+strconv.Itoa(job.Builds),
		"WORKSPACE="+f.t.TempDir(),
	)
	out, err := cmd.CombinedOutput()
	ft.OK(f.t, server.Edit(name, func(job *jenkinstest.Job) { job.Building = false }))

	if _, exited := errors.AsType[*exec.ExitError](err); !exited {
		ft.OK(f.t, err)
	}
	if got := cmd.ProcessState.ExitCode(); got != code {
		f.t.Fatalf("%s: exit code %d, want %d\n%s", name, got, code, out)
	}
	return string(out)
}

func (f *runningFarm) stepOf(job jenkinstest.Job) string {
	f.t.Helper()
	for _, step := range ft.Texts(f.t, []byte(job.Config), "command") {
		if !strings.Contains(step, "rosfarm ") {
			continue
		}
		if f.unannounced {
			return strings.ReplaceAll(step, " --management-job", "")
		}
		return step
	}
	f.t.Fatalf("%s does not call rosfarm", job.Name)
	return ""
}

// disable disables jobs on the production controller, as a person or a plugin would.
func (f *runningFarm) disable(names ...string) {
	for _, name := range names {
		f.config(name)
		ft.OK(f.t, f.production.Edit(name, func(job *jenkinstest.Job) { job.Disabled = true }))
	}
}

// config returns the XML of a job that must be on the production controller.
func (f *runningFarm) config(name string) string {
	f.t.Helper()
	job, present := f.production.Jobs()[name]
	if !present {
		f.t.Fatalf("the controller has no job %s", name)
	}
	return job.Config
}

func (f *runningFarm) wantDisabled(names ...string) {
	f.t.Helper()
	f.wantState(true, names)
}

func (f *runningFarm) wantEnabled(names ...string) {
	f.t.Helper()
	f.wantState(false, names)
}

func (f *runningFarm) wantState(disabled bool, names []string) {
	f.t.Helper()
	for _, name := range names {
		f.config(name)
		if got := f.production.Jobs()[name].Disabled; got != disabled {
			f.t.Errorf("%s: disabled is %t, want %t", name, got, disabled)
		}
	}
}

// writesTo returns, and forgets, the requests so far that could change a controller.
func writesTo(server *jenkinstest.Server) []string {
	var writes []string
	for _, request := range server.Requests() {
		if !strings.HasPrefix(request, "GET ") {
			writes = append(writes, request)
		}
	}
	return writes
}

func wantNoWriteTo(t *testing.T, server *jenkinstest.Server) {
	t.Helper()
	if writes := writesTo(server); len(writes) > 0 {
		t.Errorf("%s got %d writes, the first %s", server.URL, len(writes), writes[0])
	}
}

// restoredCopy returns a new controller that has the jobs of another.
func restoredCopy(t *testing.T, original *jenkinstest.Server) *jenkinstest.Server {
	restored := newServer(t)
	for name, saved := range original.Jobs() {
		ft.OK(t, restored.Edit(name, func(job *jenkinstest.Job) { job.Config = saved.Config }))
	}
	return restored
}
