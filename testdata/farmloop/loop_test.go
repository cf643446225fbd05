package farmloop

import (
	"encoding/json"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/jenkins/freestyle"
	"github.com/rosfarm/rosfarm/sync"
	"github.com/rosfarm/rosfarm/testdata/e2e"
	"github.com/rosfarm/rosfarm/testdata/farmtest"
)

const (
	cacheJob        = "tiny_rosdistro-cache"
	reconfigureJob  = "tiny_reconfigure-jobs"
	triggerJob      = "Trel_trigger-jobs"
	missedJob       = "Trel_trigger-missed-jobs"
	importJob       = "Trel_import-package"
	toTestingJob    = "Trel_sync-packages-to-testing_bookworm_amd64"
	toMainJob       = "Trel_sync-packages-to-main"
	statusJob       = "Trel_release-status-page"
	repositoriesJob = "Trel_repos-status-page"
	upstreamJob     = "import_upstream"

	workspaceSource = "Tsrc_dbookworm__ros_workspace__debian_bookworm__source"
	workspaceBinary = "Tbin_dbookworm64__ros_workspace__debian_bookworm_amd64__binary"
	bottomSource    = "Tsrc_dbookworm__bottom__debian_bookworm__source"
	bottomBinary    = "Tbin_dbookworm64__bottom__debian_bookworm_amd64__binary"
)

const statusPages = `status_page_repositories:
  default: ['$URL/repos/building', '$URL/repos/testing', '$URL/repos/main']
`

// newFarm returns the controller of a farm that has one release, and has built nothing.
func newFarm(t *testing.T) *controller {
	t.Helper()
	updater := updaterDir(t)
	farm := e2e.New(t)
	c := newController(t, farm)

	farm.Edit(t, "www/farm/index.yaml", farm.URL+"/jenkins\n", c.URL+"\n"+statusPages)
	farm.Edit(t, "www/farm/release-build.yaml", "targets:",
		"target_queue: "+farm.Path(queueDir)+"\nsync: {package_percent: 100}\ntargets:")
	farm.Add(t, "ros_workspace")
	setUpRepositories(t, farm, updater)

	// This is all else that the admin does by hand, apart from starting the sync to main.
	farm.Run(t, farm.Home, "JENKINS_USER="+jenkinsUser, "JENKINS_TOKEN="+jenkinsToken,
		"rosfarm", "apply", farm.Index, "--kind", "manage")
	return c
}

// Each step needs what the one before it left.
func TestAReleaseReachesMain(t *testing.T) {
	c := newFarm(t)

	steps := []struct {
		name string
		test func(*testing.T, *controller)
	}{
		{name: "a merged release gets jobs", test: releaseGetsJobs},
		{name: "nothing is synced before it is built", test: syncRefuses},
		{name: "the trigger job sets off builds, imports and the sync to testing", test: buildsReachTesting},
		{name: "the package installs from main", test: packageInstallsFromMain},
		{name: "the status pages show it", test: pagesShowIt},
		{name: "the timers then find nothing to do", test: farmRests},
		{name: "a third party's package is imported", test: upstreamIsImported},
	}
	for _, step := range steps {
		if !t.Run(step.name, func(t *testing.T) { step.test(t, c) }) {
			break
		}
	}
}

func releaseGetsJobs(t *testing.T, c *controller) {
	c.farm.AddSource(t, "bottom")
	c.farm.Release(t, "bottom", "1.0.0")

	c.start(t, cacheJob, nil).expect(t, freestyle.Success, cacheJob, reconfigureJob)
	for _, name := range []string{bottomSource, bottomBinary} {
		if job, ok := c.Jobs()[name]; !ok || job.Disabled {
			t.Errorf("%s is absent or disabled", name)
		}
	}
}

func syncRefuses(t *testing.T, c *controller) {
	ran := c.start(t, toTestingJob, nil)
	ran.expect(t, freestyle.Failure, toTestingJob)

	log := ran.logs(toTestingJob)
	farmtest.Contains(t, log, "NOT MET  package_percent: 0 of 2 present")
	if strings.Contains(log, "sync_ros_packages.py") {
		t.Errorf("the job went on to sync:\n%s", log)
	}
}

func buildsReachTesting(t *testing.T, c *controller) {
	ran := c.start(t, triggerJob, nil)

	// A build waits for its import, which therefore ends first.
	ran.expect(t, freestyle.Success,
		triggerJob,
		importJob, bottomSource,
		importJob, workspaceSource,
		importJob, workspaceBinary,
		importJob, bottomBinary,
		toTestingJob,
	)
	e2e.CheckHosts(t, ran.logs(bottomSource)+ran.logs(bottomBinary))

	// The builds and their imports show the version that they handled.
	for _, one := range ran[1:9] {
		farmtest.Contains(t, one.Description, "1.0.0-1")
	}

	expectPackages(t, c.farm, "building")
	expectPackages(t, c.farm, "testing")
	if list := listed(t, c.farm, "main"); list != "" {
		t.Errorf("main has packages before its sync:\n%s", list)
	}
	if left := c.farm.Run(t, c.farm.Path(queueDir), "find", "-type", "f"); left != "" {
		t.Errorf("the imports left files in the queue:\n%s", left)
	}
}

func expectPackages(t *testing.T, farm *e2e.Farm, stage string) {
	t.Helper()
	farmtest.Contains(t, listed(t, farm, stage),
		"source: ros-tiny-ros-workspace 1.0.0-1", "amd64: ros-tiny-ros-workspace 1.0.0-1",
		"source: ros-tiny-bottom 1.0.0-1", "amd64: ros-tiny-bottom 1.0.0-1",
	)
}

func packageInstallsFromMain(t *testing.T, c *controller) {
	c.start(t, toMainJob, nil).expect(t, freestyle.Success, toMainJob)
	expectPackages(t, c.farm, "main")

	output := c.farm.InstallAndRun(t, c.farm.URL+"/repos/main", "bottom", "cat /opt/ros/tiny/include/bottom.h")
	farmtest.Contains(t, output, `BOTTOM_WORD "one"`)
}

func pagesShowIt(t *testing.T, c *controller) {
	pages := map[string]string{
		statusJob:       "ros_tiny_default",
		repositoriesJob: "tiny_default",
	}
	for job, page := range pages {
		c.start(t, job, nil).expect(t, freestyle.Success, job)

		html := farmtest.Must(os.ReadFile(c.farm.Path("www/status", page+".html")))(t)
		farmtest.Contains(t, string(html), "bottom", "1.0.0-1")
		expectCurrent(t, farmtest.Must(os.ReadFile(c.farm.Path("www/status", page+".json")))(t))
	}

	file := farmtest.Must(os.ReadFile(c.farm.Path("www/status/yaml/ros_tiny_default.yaml")))(t)
	farmtest.Contains(t, string(file), "bottom:", "source:", `main: "1.0.0-1`)
}

// expectCurrent checks that a status page shows both packages in every stage.
func expectCurrent(t *testing.T, page []byte) {
	t.Helper()
	var status struct {
		Targets []struct{ Packages []sync.Package }
	}
	farmtest.OK(t, json.Unmarshal(page, &status))

	var current []string
	for _, target := range status.Targets {
		for _, pkg := range target.Packages {
			for _, stage := range pkg.Stages {
				if stage.State == sync.Current {
					current = append(current, pkg.Name+" in "+stage.Name)
				}
			}
		}
	}

	want := []string{
		"bottom in building", "bottom in main", "bottom in testing",
		"ros_workspace in building", "ros_workspace in main", "ros_workspace in testing",
	}
	slices.Sort(current)
	if !slices.Equal(current, want) {
		t.Errorf("current: %q, want %q", current, want)
	}
}

func farmRests(t *testing.T, c *controller) {
	for _, job := range []string{cacheJob, triggerJob, missedJob} {
		c.start(t, job, nil).expect(t, freestyle.Success, job)
	}

	before := c.Jobs()
	c.start(t, reconfigureJob, nil).expect(t, freestyle.Success, reconfigureJob)
	for name, job := range c.Jobs() {
		if job.Config != before[name].Config {
			t.Errorf("reconfiguring again changed %s", name)
		}
	}
}

// vendorImport tells reprepro-updater what to import.
const vendorImport = `name: vendor
method: $URL/repos/vendor
suites: [bookworm]
component: main
architectures: [amd64]
verify_release: blindtrust
`

const vendorControl = `Package: vendor-sdk
Version: 2.0
Architecture: amd64
Maintainer: test <test@example.org>
Section: misc
Priority: optional
Description: a third party's package
`

func upstreamIsImported(t *testing.T, c *controller) {
	vendor := c.farm.Path("www/repos/vendor")
	c.farm.WriteFiles(t, vendor, farmtest.Files{
		"import.yaml":        vendorImport,
		"sdk/DEBIAN/control": vendorControl,
		"conf/distributions": "Codename: bookworm\nArchitectures: amd64\nComponents: main\n",
	})
	c.farm.Run(t, vendor, "dpkg-deb", "--build", "sdk")
	c.farm.Run(t, vendor, "reprepro", "includedeb", "bookworm", "sdk.deb")

	c.start(t, upstreamJob, map[string]string{
		"config_file":    vendor + "/import.yaml",
		"EXECUTE_IMPORT": "true",
		"IMPORT_TO_MAIN": "false",
	}).expect(t, freestyle.Success, upstreamJob)

	for _, stage := range stages {
		expectPackages(t, c.farm, stage)
		imported := strings.Contains(listed(t, c.farm, stage), "amd64: vendor-sdk 2.0")
		if wanted := stage != "main"; imported != wanted {
			t.Errorf("%s has the package: %t, want %t", stage, imported, wanted)
		}
	}
}
