package templates_test

// These tests are about what lets Jenkins start a job, and its first steps.

import (
	"slices"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/planner/lint"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestOnlyJobsWithAnUpstreamJobWaitForOne(t *testing.T) {
	plan := fullFarm(t)
	startedByAnother := map[string]bool{}
	for _, job := range plan.Jobs {
		startedByAnother[job.Downstream] = true
		startedByAnother[job.Calls] = true
	}

	for _, job := range plan.Jobs {
		waits := ft.Texts(t, render(t, job), "blockBuildWhenUpstreamBuilding")[0] == "true"
		if waits && len(job.Upstream) == 0 && !startedByAnother[job.Name] {
			t.Errorf("%s waits for upstream jobs, and has none", job.Name)
		}
	}
}

func TestOnlyItsOverlaysMayCopyAnUnderlay(t *testing.T) {
	const overlay = "Fci__overlay_ubuntu_noble_amd64"
	plan := fullFarm(t)

	ft.Contains(t, string(render(t, plan.Job("Fci__base_ubuntu_noble_amd64"))),
		"<projectNameList>\n        <string>"+overlay+"</string>\n      </projectNameList>")
	if strings.Contains(string(render(t, plan.Job(overlay))), "CopyArtifactPermissionProperty") {
		t.Error("a job that is no underlay lets others copy from it")
	}
}

func TestPullRequestJobsNeedAPageOnGitHub(t *testing.T) {
	for address, page := range map[string]string{
		"git@github.com:team/a.git":          "https://github.com/team/a/",
		"https://github.com/team/a":          "https://github.com/team/a/",
		"https://gitlab.example.org/t/a.git": "",
	} {
		files := ft.Small("a", "")
		files["source.yaml"] += "test_pull_requests: {default: true}\n"
		for name, text := range files {
			files[name] = strings.ReplaceAll(text, "https://github.com/example/a.git", address)
		}
		plan := files.Plan(t)
		xml := render(t, plan.Job("Tpr__a__ubuntu_noble_amd64"))

		warnings := 0
		for _, warning := range lint.Check(plan) {
			if warning.Code == "pull-request-host" {
				ft.Contains(t, warning.Message, "jobs of a will never start", address)
				warnings++
			}
		}

		if page == "" && warnings != 1 {
			t.Errorf("%s gets %d warnings", address, warnings)
		}
		settings := slices.Concat(ft.Texts(t, xml, "projectUrl"), ft.Texts(t, xml, "orgslist"))
		if page != "" && (warnings > 0 || !slices.Equal(settings, []string{page, "team"})) {
			t.Errorf("%s gets %d warnings, and this job:\n%s", address, warnings, xml)
		}
	}
}
