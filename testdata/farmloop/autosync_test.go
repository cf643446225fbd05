package farmloop

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/jenkins/freestyle"
	"github.com/rosfarm/rosfarm/testdata/farmtest"
)

const (
	nobleToTesting = "Trel_sync-packages-to-testing_noble_amd64"
	jammyToTesting = "Trel_sync-packages-to-testing_jammy_amd64"
	gateJob        = toMainJob + "-auto"
	uploadTesting  = "upload_testing"
	uploadMain     = "upload_main"
)

// hostGitConfig gives the jobs a copy of reprepro-updater, and no way to the network.
const hostGitConfig = `[url "file://%s/"]
insteadOf = https://github.com/ros-infrastructure/
[protocol "https"]
allow = never
`

// repositoryHost runs the jobs of a repository host, which need no container.
type repositoryHost struct {
	// order has the answers of a controller that do not matter here.
	order
	home  string
	jobs  map[string]*freestyle.Job
	queue []Call
}

func newRepositoryHost(t *testing.T) *repositoryHost {
	updater := updaterDir(t)
	farmtest.Need(t, "reprepro", "git")
	h := &repositoryHost{home: t.TempDir(), jobs: map[string]*freestyle.Job{}}

	files := farmtest.Small("a; b", "sync: {auto_trigger_main: true, packages: [a]}\n"+
		"targets: {ubuntu: {noble: {amd64: }, jammy: {amd64: }}}")
	files["index.yaml"] += "status_page_repositories: {default: [HOME/building, HOME/testing, HOME/main]}\n" +
		"rosfarm: {upload_jobs: true, agent_scripts_url: HOME/reprepro-updater.git, agent_scripts_version: refactor}\n"
	files.Edit("index.yaml", "rosfarm: {index_url", "#").
		Edit("index.yaml", "HOME", "file://"+h.home).
		Edit("release.yaml", "http://127.0.0.1:1", "file://"+h.home)
	files[".gitconfig"] = fmt.Sprintf(hostGitConfig, h.home)
	files["bin/python3"] = "#!/bin/sh\nexec " + farmtest.Python + " \"$@\"\n"
	files["upload_triggers/upload_repo.bash"] = "#!/bin/sh\nrm -rf ~/mirror-$1\ncp -r ~/$1 ~/mirror-$1\n"
	farmtest.OK(t, files.WriteTo(h.home))

	farmtest.Run(t, farmtest.Path(), "go", "build", "-buildvcs=false", "-o", h.home+"/bin/", "./cmd/rosfarm")
	farmtest.Run(t, h.home, "bin/rosfarm", "setup", "index.yaml", "--out", "controller")

	// The host also has focal, for which the farm has no target.
	const ini = ".buildfarm/reprepro-updater.ini"
	updaterFiles := farmtest.Files{ini: updaterFile(t, h.home+"/controller", h.home)}
	farmtest.OK(t, updaterFiles.Edit(ini, "distros = ", "distros = focal ").WriteTo(h.home))

	farmtest.Run(t, h.home, "git", "clone", "--quiet", updater, "reprepro-updater.git")
	farmtest.Run(t, h.home+"/reprepro-updater.git", "git", "checkout", "--quiet", "-B", "refactor")
	for _, stage := range stages {
		farmtest.Run(t, h.home+"/reprepro-updater.git", "env", "HOME="+h.home, "PYTHONPATH=src",
			farmtest.Python, "scripts/setup_repo.py", "--commit", "ubuntu_"+stage)
	}

	farmtest.Run(t, h.home, "bin/rosfarm", "generate", "index.yaml", "--out", "out")
	for _, name := range []string{nobleToTesting, jammyToTesting, gateJob, toMainJob, uploadTesting, uploadMain} {
		document := farmtest.Must(os.ReadFile(filepath.Join(h.home, "out/jobs", name+".xml")))(t)
		h.jobs[name] = farmtest.Must(freestyle.Parse(document))(t)
	}
	return h
}

func (h *repositoryHost) Call(
	_ context.Context, job string, parameters map[string]string, _ bool,
) (freestyle.Result, error) {
	h.queue = append(h.queue, Call{Job: job, Parameters: parameters})
	return "", nil
}

// start queues a job, and returns the builds that run until the queue is empty.
func (h *repositoryHost) start(t *testing.T, name string, parameters map[string]string) builds {
	h.queue = []Call{{Job: name, Parameters: parameters}}

	var ran builds
	for len(h.queue) > 0 {
		next := h.queue[0]
		h.queue = h.queue[1:]
		one := h.build(t, next)
		ran = append(ran, one)

		for _, below := range []string{uploadTesting, uploadMain, gateJob} {
			if one.Result == freestyle.Success && slices.Contains(h.jobs[below].Upstream, next.Job) {
				h.queue = append(h.queue, Call{Job: below})
			}
		}
	}
	return ran
}

func (h *repositoryHost) build(t *testing.T, call Call) build {
	log := filepath.Join(t.TempDir(), "log")
	outcome := h.jobs[call.Job].Run(t.Context(), freestyle.Build{
		Name:       call.Job,
		Workspace:  filepath.Join(h.home, "workspace", call.Job),
		Log:        log,
		Parameters: call.Parameters,
		Env:        []string{"HOME=" + h.home},
		Tools:      h.home + "/bin",
		Farm:       h,
	})
	return build{Outcome: outcome, job: call.Job, log: string(farmtest.Must(os.ReadFile(log))(t))}
}

func (h *repositoryHost) reprepro(t *testing.T, stage string, args ...string) string {
	return farmtest.Run(t, filepath.Join(h.home, stage), append([]string{"reprepro"}, args...)...)
}

// expect checks that a suite of a repository holds just these packages, such as "a 1.0.0-1".
func (h *repositoryHost) expect(t *testing.T, stage, suite string, packages ...string) {
	t.Helper()
	var want strings.Builder
	for _, p := range packages {
		fmt.Fprintf(&want, "%s|main|amd64: ros-test-%s\n", suite, p)
	}
	if got := h.reprepro(t, stage, "list", suite); got != want.String() {
		t.Fatalf("%s has\n%swant\n%s", stage, got, &want)
	}
}

// Each step needs what the one before it left.
func TestAutomaticSyncToMain(t *testing.T) {
	h := newRepositoryHost(t)
	building := h.home + "/building"
	automatic := map[string]string{"automatic": "true"}
	held := func(t *testing.T, sync, why string) {
		t.Helper()
		ran := h.start(t, sync, nil)
		ran.expect(t, freestyle.Success, sync, uploadTesting, gateJob)
		farmtest.Contains(t, ran.logs(gateJob), why)
	}

	t.Log("One target is built, and the other is not.")
	farmtest.IncludeDeb(t, building, "ros-test-a", "1.0.0-1")
	farmtest.IncludeDeb(t, building, "ros-test-b", "1.0.0-1")
	held(t, nobleToTesting, "ubuntu:jammy:amd64: not ready to sync")
	h.expect(t, "mirror-testing", "noble", "a 1.0.0-1", "b 1.0.0-1")
	h.expect(t, "main", "noble")

	t.Log("Both are built. Main also has a suite that is no target, and that testing lacks.")
	farmtest.IncludeDeb(t, h.home+"/main", "ros-test-old", "0.1.0-1")
	h.reprepro(t, "main", "copy", "focal", "noble", "ros-test-old")
	h.reprepro(t, "main", "remove", "noble", "ros-test-old")
	h.reprepro(t, "building", "copy", "jammy", "noble", "ros-test-a", "ros-test-b")
	h.start(t, jammyToTesting, nil).
		expect(t, freestyle.Success, jammyToTesting, uploadTesting, gateJob, toMainJob, uploadMain)
	h.expect(t, "mirror-main", "noble", "a 1.0.0-1", "b 1.0.0-1")
	h.expect(t, "mirror-main", "jammy", "a 1.0.0-1", "b 1.0.0-1")
	h.expect(t, "mirror-main", "focal", "old 0.1.0-1")

	t.Log("Nothing is new.")
	held(t, nobleToTesting, "testing has nothing that main lacks")

	t.Log("A release of a was built, and is rolled back in the files.")
	farmtest.IncludeDeb(t, building, "ros-test-a", "1.1.0-1")
	held(t, nobleToTesting, "NOT MET  unwanted_in_testing: ros-test-a 1.1.0-1 (is higher than the release 1.0.0-1)\n")

	t.Log("It costs b, which the criteria allow.")
	h.reprepro(t, "building", "remove", "noble", "ros-test-b")
	held(t, nobleToTesting, "NOT MET  lost_from_main: ros-test-b\n")

	t.Log("That sync to testing overtook a sync to main that was already in the queue.")
	h.start(t, toMainJob, automatic).expect(t, freestyle.Failure, toMainJob)
	h.expect(t, "main", "noble", "a 1.0.0-1", "b 1.0.0-1")

	t.Log("b is back in an older version.")
	farmtest.IncludeDeb(t, building, "ros-test-b", "0.9.0-1")
	held(t, nobleToTesting, "NOT MET  downgraded_in_main: ros-test-b\n")

	t.Log("An admin syncs all the same.")
	h.start(t, toMainJob, nil).expect(t, freestyle.Success, toMainJob, uploadMain)
	h.expect(t, "mirror-main", "noble", "a 1.1.0-1", "b 0.9.0-1")
	h.expect(t, "mirror-main", "focal")

	t.Log("Main cannot be read.")
	farmtest.OK(t, os.RemoveAll(h.home+"/main/dists/jammy"))
	h.start(t, gateJob, nil).expect(t, freestyle.Failure, gateJob)
}
