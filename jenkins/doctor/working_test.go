package doctor

// These tests are about farms in which nothing is missing, and which would still not work.

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestRepositoryHost(t *testing.T) {
	const host = "building_repository"
	type agents = []jenkinstest.Agent
	cases := map[string]struct {
		release  string
		agents   agents
		problems []string
		message  string
	}{
		"one that builds too": {
			agents:   agents{{Name: "all", Labels: []string{host, "buildagent"}, Executors: 1}},
			problems: []string{"labels all"},
			message:  "would deadlock",
		},
		"one that builds by a label of the build file": {
			release:  "jenkins_binary_job_label: big && !slow",
			agents:   agents{{Name: host, Labels: []string{"big"}, Executors: 1}},
			problems: []string{"labels " + host},
			message:  `both "building_repository" and "big && !slow"`,
		},
		"one that runs management jobs too": {
			agents: agents{{Name: host, Labels: []string{"agent_on_master"}, Executors: 1}},
		},
		"two executors": {
			agents:   agents{{Name: host, Executors: 2}},
			problems: []string{"labels " + host},
			message:  "have 2 executors",
		},
		"a second one that is offline": {
			agents:   agents{{Name: host, Executors: 1}, {Name: "old", Labels: []string{host}, Executors: 1, Offline: true}},
			problems: []string{"labels " + host},
			message:  host + ", old",
		},
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, "app", c.release, secured())
			r.facilities.Agents = append(r.facilities.Agents[:2], c.agents...)

			report := r.examine()
			expect(t, report, Problem, c.problems...)
			ft.Contains(t, text(t, report), c.message)
		})
	}
}

func TestVersionOfJenkins(t *testing.T) {
	withVersion := func(version string) *rig {
		opts := secured()
		opts.Version = version
		return newRig(t, "app", "", opts)
	}

	for version, problems := range map[string][]string{
		"2.426.3":        {"version"},
		"2.434":          nil,
		"2.555.3":        nil,
		"2.578-SNAPSHOT": nil,
		"2.579":          {"version publish-over-ssh"},
		"2.580.2":        {"version publish-over-ssh"},
	} {
		r := withVersion(version)
		r.facilities.PluginVersions = map[string]string{"publish-over-ssh": "390.vb_f56e7405751"}
		expect(t, r.examine(), Problem, problems...)
	}

	r := withVersion("2.579")
	r.facilities.PluginVersions = map[string]string{"disable-failed-job": "1.15", "publish-over-ssh": "420.v1"}
	expect(t, r.examine(), Unknown, "version publish-over-ssh", "scripts", "upload-servers")

	r.facilities.NoAdmin = true
	expect(t, r.examine(), Problem, "version disable-failed-job", "version publish-over-ssh")

	ft.Contains(t, text(t, withVersion("private").examine()), `unknown  version: the header X-Jenkins gives the version "private"`)
}

func TestEachTargetNeedsAnIndexInEachStage(t *testing.T) {
	ft.Need(t, "reprepro")
	r := newRig(t, "app", "targets: {ubuntu: {noble: {amd64: , arm64: }}}", secured())
	r.files["index.yaml"] += "status_page_repositories: {default: [WEB/building, WEB/testing, WEB/main]}\n"
	r.files.Edit("index.yaml", "WEB", r.web.URL)
	for name := range r.files {
		if filepath.Dir(name) != "." {
			delete(r.files, name)
		}
	}
	export := func(stage, architectures string) {
		dir := filepath.Join(r.dir, stage)
		conf := "Codename: noble\nComponents: main\nArchitectures: " + architectures + "\n"
		ft.OK(t, ft.Files{"conf/distributions": conf}.WriteTo(dir))
		ft.Run(t, dir, "reprepro", "export")
	}

	export("building", "amd64 source")
	export("testing", "amd64 arm64")
	export("main", "amd64 arm64 source")
	report := r.examine()
	expect(t, report, Problem, "repositories "+r.web.URL+"/building", "repositories "+r.web.URL+"/testing")
	ft.Contains(t, text(t, report),
		"/building has no index for ubuntu noble arm64", "/testing has no index for ubuntu noble source")

	export("building", "amd64 arm64 source")
	export("testing", "amd64 arm64 source")
	expect(t, r.examine(), Problem)
}

func TestStagesBesideBuildingCountWhereTheyExist(t *testing.T) {
	r := newRig(t, "app", "targets: {ubuntu: {noble: {amd64: }, jammy: {amd64: }}}", secured())
	for _, suite := range []string{"building/dists/jammy", "testing/dists/noble"} {
		r.files[suite+"/Release"] = "Components: main\n"
		r.files[suite+"/main/binary-amd64/Packages"] = ""
		r.files[suite+"/main/source/Sources"] = ""
	}

	report := r.examine()
	expect(t, report, Problem, "repositories "+r.web.URL+"/testing")
	expect(t, report, Unknown, "scripts", "upload-servers")
	ft.Contains(t, text(t, report), "/testing has no index for ubuntu jammy\n")
}

func TestHalfALoginForOneControllerDoesNotHideTheOthers(t *testing.T) {
	const second = "http://127.0.0.1:1"
	r := newRig(t, "app", "", secured())
	r.files = ft.OnTwoControllers("app", r.controller.URL, second)
	t.Setenv("JENKINS_USER", "")
	t.Setenv("JENKINS_TOKEN", "")
	logins := "[DEFAULT]\nusername = admin\n[" + r.controller.URL + "]\npassword = " + token + "\n"
	ft.OK(t, ft.Files{".buildfarm/jenkins.ini": logins}.WriteTo(os.Getenv("HOME")))

	ft.Contains(t, text(t, r.examine()),
		"problem  login: not every controller can be tried", "a password for "+second, "logged in as admin")
}
