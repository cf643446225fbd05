package doctor

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestReadyControllerHasNoProblem(t *testing.T) {
	report := newRig(t, "app", "", secured()).examine()

	expect(t, report, Problem)
	expect(t, report, Unknown, "scripts", "upload-servers")
	expect(t, report, OK,
		"index", "cache", "repositories",
		"login", "version", "permissions", "plugins", "labels", "credentials", "jobs", "ros_buildfarm")
}

func TestOnlyReadsAndNoMoreForALargeFarm(t *testing.T) {
	count := func(packages int) (requests []string, downloads int64) {
		r := newRig(t, ft.Many(packages), "", secured())
		r.apply()
		r.controller.Requests() // forget those of apply
		r.examine()
		return r.controller.Requests(), r.downloads.Load()
	}
	few, fewDownloads := count(1)
	many, manyDownloads := count(60)

	if !slices.Equal(few, many) || fewDownloads != manyDownloads {
		t.Errorf("1 package took %q and %d downloads\n60 took %q and %d", few, fewDownloads, many, manyDownloads)
	}
	for _, request := range many {
		if !strings.HasPrefix(request, "GET ") {
			t.Errorf("it sent %s", request)
		}
	}
}

func TestFailedLoginLeavesTheRestUnknown(t *testing.T) {
	cases := map[string]struct{ user, secret, message string }{
		"wrong token": {user: "admin", secret: "wrong-" + token, message: "HTTP 401"},
		"none":        {message: "no credentials were given"},
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, "app", "", secured())
			t.Setenv("JENKINS_USER", c.user)
			t.Setenv("JENKINS_TOKEN", c.secret)
			report := r.examine()

			expect(t, report, Problem, "login")
			expect(t, report, OK, "index", "cache", "repositories")
			ft.Contains(t, text(t, report), c.message, "plugins: not checked, since the login failed")
		})
	}
}

func TestWhatMayNotBeReadIsUnknown(t *testing.T) {
	r := newRig(t, "app", "", secured())
	r.facilities.NoAdmin = true
	r.facilities.NoCreate = true
	r.facilities.CredentialIDs = nil

	report := r.examine()
	expect(t, report, Problem, "permissions Job/Create", "permissions View/Create")
	expect(t, report, Unknown,
		"permissions", "plugins", "scripts", "credentials", "upload-servers", "jobs", "ros_buildfarm")

	r.addJob("other", "", false)
	ft.Contains(t, text(t, r.examine()), "nothing is in the way of apply, among the 1 job that this user may see")
}

func TestBrokenEndpointSpoilsOnlyItsCheck(t *testing.T) {
	r := newRig(t, "app", "", secured())
	r.controller.SetFaults(func(request *http.Request) jenkinstest.Fault {
		if strings.Contains(request.URL.Path, "/computer/") || strings.Contains(request.URL.Path, "/pluginManager/") {
			return jenkinstest.ServerError
		}
		return jenkinstest.NoFault
	})

	report := r.examine()
	expect(t, report, Problem)
	expect(t, report, Unknown, "plugins", "scripts", "labels", "upload-servers")
}

func TestPlugins(t *testing.T) {
	opts := secured()
	opts.MissingPlugins = []string{"timestamper", "ghprb"} // no job needs the second
	r := newRig(t, "app", "", opts)
	r.facilities.InactivePlugins = []string{"git"}
	r.facilities.PluginVersions = map[string]string{"script-security": "1.78", "warnings-ng": "nightly " + token}

	report := r.examine()
	expect(t, report, Problem, "plugins git", "plugins script-security", "plugins timestamper")
	expect(t, report, Unknown, "plugins warnings-ng", "scripts", "upload-servers")
	ft.Contains(t, text(t, report),
		"git is installed, but not loaded",
		"script-security is at 1.78, and the jobs need 1",
		"timestamper is not installed")
}

func TestScriptsWaitUntilTheyAreApproved(t *testing.T) {
	r := newRig(t, "app", "", secured())
	r.apply()

	for _, script := range ft.Must(r.load().Of(t.Context(), ""))(t).Scripts {
		if script.Name != "verify-upstream.groovy" {
			r.facilities.ApprovedScripts = append(r.facilities.ApprovedScripts, script.Hash)
		}
	}
	expect(t, r.examine(), Problem, "scripts verify-upstream.groovy")
}

func TestControllerWithoutSecurityApprovesScripts(t *testing.T) {
	report := newRig(t, "app", "", jenkinstest.Options{}).examine()
	expect(t, report, Problem)
	expect(t, report, Unknown, "upload-servers")
}

func TestLabels(t *testing.T) {
	const release = `jenkins_source_job_label: arm64 && !slow
jenkins_binary_job_label: builder
jenkins_binary_job_weight_overrides: {app: 4}`
	r := newRig(t, "app", release, secured())
	r.facilities.Agents[2].Offline = true
	r.facilities.Agents = append(r.facilities.Agents,
		jenkinstest.Agent{Name: "pi", Labels: []string{"arm64", "slow"}, Executors: 1})

	report := r.examine()
	expect(t, report, Problem, "labels arm64 && !slow", "labels builder", "labels building_repository")
	ft.Contains(t, text(t, report),
		`no agent matches "arm64 && !slow" (for `+ft.Source("app")+")", "at least 4 executors", "are offline:")
}

func TestMissingCredential(t *testing.T) {
	r := newRig(t, "app", "", secured())
	r.facilities.CredentialIDs = []string{"Upload", "rosfarm"}

	report := r.examine()
	expect(t, report, Problem, "credentials upload")
	ft.Contains(t, text(t, report), "Add an SSH user name with a private key")
}

func TestJobsInTheWayAndOldReconfigureJobs(t *testing.T) {
	const generated = "Generated at 2024-01-01 from template 'x.xml.em'"
	r := newRig(t, "app", "", secured())
	r.addJob(strings.ToUpper(ft.Source("app")), "mine", false)
	r.addJob("Trel_reconfigure-jobs", generated, false)
	r.addJob("Trel_dropped_reconfigure-jobs", generated, false)
	r.addJob("test_rosdistro-cache", generated, false)
	r.addJob("Tdev_reconfigure-jobs", generated, true)
	r.addJob("Hrel_reconfigure-jobs", generated, false) // of another distribution

	report := r.examine()
	expect(t, report, Problem, "jobs", "jobs", "ros_buildfarm")
	ft.Contains(t, text(t, report),
		"apply would leave these alone (generated by ros_buildfarm; take over with --adopt)",
		strings.ToUpper(ft.Source("app"))+"\n",
		" test_rosdistro-cache, Trel_dropped_reconfigure-jobs, Trel_reconfigure-jobs\n")
}

func TestLeftoversAreNamedButNoProblem(t *testing.T) {
	r := newRig(t, "app", "", jenkinstest.Options{})
	r.addJob("dashboard", "Generated at 2024-01-01 from template 'x.xml.em'", false)
	r.apply()

	report := r.examine()
	expect(t, report, Problem)
	ft.Contains(t, text(t, report), "ok       jobs: these are left over from ros_buildfarm", " dashboard\n")
}

func TestFormerNamesMakeJobsOurs(t *testing.T) {
	r := newRig(t, "app", "", jenkinstest.Options{})
	r.files.Edit("index.yaml", "rosfarm: {", "rosfarm: {name: before, ")
	r.apply()

	r.files.Edit("index.yaml", "name: before", "name: after")
	report := r.examine()
	expect(t, report, Problem, "jobs")
	ft.Contains(t, text(t, report), ft.Binary("app"), "Tbin_uN64,", "list it under former_names")
	if strings.Contains(text(t, report), " check_agents") {
		t.Errorf("a job that all farms share is in nobody's way:\n%s", text(t, report))
	}

	r.files.Edit("index.yaml", "name: after", "name: after, former_names: [before]")
	expect(t, r.examine(), Problem)
}

func TestTheFarmsOwnTemplatesCount(t *testing.T) {
	r := newRig(t, "app", "", secured())
	r.files.Edit("index.yaml", "rosfarm: {", "rosfarm: {templates: [mine/scheduling.xml], ")

	r.files["mine/scheduling.xml"] = "<assignedNode>mine</assignedNode>"
	expect(t, r.examine(), Problem, "labels mine")

	r.files["mine/scheduling.xml"] = "{{.NoSuchField}}"
	report := r.examine()
	expect(t, report, OK)
	ft.Contains(t, text(t, report), "problem  index: ", "NoSuchField")
}

func TestObsoleteJobsAreAProblemOnlyIfApplyRefuses(t *testing.T) {
	r := newRig(t, ft.Many(15), "", jenkinstest.Options{})
	r.apply()
	shrink := func(packages int) {
		smaller := ft.Small(ft.Many(packages), "")
		r.files["distribution.yaml"] = smaller["distribution.yaml"]
		r.files["cache.yaml"] = smaller["cache.yaml"]
	}

	shrink(14)
	expect(t, r.examine(), Problem)

	shrink(1)
	report := r.examine()
	expect(t, report, Problem, "jobs")
	ft.Contains(t, text(t, report), "apply would change nothing: ", "--max-delete")
}

func TestControllerIsCheckedWithoutACache(t *testing.T) {
	r := newRig(t, "app", "", secured())
	r.files.Edit("rosdistro.yaml", "cache.yaml", "'"+r.web.URL+"/gone.yaml?key="+token+"'")
	r.facilities.CredentialIDs = []string{"rosfarm"}
	r.addJob(ft.Binary("app"), "mine", false)

	report := r.examine()
	expect(t, report, Problem, "cache test", "credentials upload", "jobs")
	ft.Contains(t, text(t, report), "gone.yaml", "HTTP 404")
}

func TestUnreachableIndexesAndRepositories(t *testing.T) {
	r := newRig(t, "app", "targets: {ubuntu: {noble: {amd64: , arm64: }}}", secured())
	building := r.web.URL + "/building"
	testingStage := r.web.URL + "/testing"
	r.files.Edit("index.yaml", "/index.yaml'", "/unpublished.yaml'")
	r.files["index.yaml"] += "status_page_repositories: {default: ['" + building + "', '" + testingStage + "']}\n"
	delete(r.files, "building/dists/noble/Release")

	report := r.examine()
	expect(t, report, Problem, "index "+r.web.URL+"/unpublished.yaml", "repositories "+building)
	expect(t, report, Unknown, "repositories "+testingStage, "scripts", "upload-servers")

	r.web.Close()
	ft.Contains(t, text(t, r.examine()), "problem  repositories: "+testingStage+" cannot be read from here")
}

func TestRPMRepositoryHasAFolderForEachArchitecture(t *testing.T) {
	r := newRig(t, "app", "targets: {rhel: {'9': {x86_64: , aarch64: }}}", secured())
	r.files.Edit("release.yaml", "/building']", "/building/$releasever/$basearch/']")
	r.files["building/9/x86_64/repodata/repomd.xml"] = "<repomd/>"

	expect(t, r.examine(), Problem,
		"repositories "+r.web.URL+"/building/9/SRPMS", "repositories "+r.web.URL+"/building/9/aarch64")
}

func TestUnreadableFarm(t *testing.T) {
	r := newRig(t, "app", "", secured())
	delete(r.files, "release.yaml")

	report := r.examine()
	expect(t, report, OK)
	ft.Contains(t, text(t, report), "problem  index: ", "release.yaml", "unknown  login: not checked")

	r.connection.URL = strings.Replace(r.controller.URL, "://", "://admin:"+token+"@", 1)
	expect(t, r.examine(), OK, "login")
}

func TestEachControllerIsHeldAgainstItsOwnJobs(t *testing.T) {
	r := newRig(t, "app", "", secured())
	second := newController(t, secured())
	second.SetFacilities(r.facilities)
	const armLabel = `no agent matches "arm"`

	r.files = ft.OnTwoControllers("app", r.controller.URL, second.URL)
	report := r.examine()
	if len(report.Controllers) != 2 {
		t.Fatalf("want two controllers:\n%s", text(t, report))
	}
	for _, controller := range report.Controllers {
		lacksLabel := strings.Contains(fmt.Sprint(controller.Findings), armLabel)
		if lacksLabel != (controller.URL == second.URL) {
			t.Errorf("just the second controller lacks the label:\n%s", text(t, report))
		}
	}

	// A controller that fails does not stop the other.
	r.files = ft.OnTwoControllers("app", r.controller.URL+"/wrong", second.URL)
	ft.Contains(t, text(t, r.examine()), "login: the controller cannot be read: HTTP 404", armLabel)
}

func TestCancellingIsNoFinding(t *testing.T) {
	r := newRig(t, "app", "", secured())
	ctx, cancel := context.WithCancel(t.Context())
	cancel()

	if _, err := Examine(ctx, r.source(), r.connection); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
