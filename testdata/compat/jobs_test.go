package compat

import (
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// TestItsJobsRunTheNewBinary is the moment after an upgrade of the agents: the
// controller still holds the release's jobs, whose steps call the new program.
func TestItsJobsRunTheNewBinary(t *testing.T) {
	f := newFarm(t)
	released.run(t, "apply", f.index, "--timezone", "CET", "--agent-scripts-version", "stable")
	jobs := f.controller.Jobs()

	bin := t.TempDir()
	ft.OK(t, os.Symlink(prepared(t, string(current)), filepath.Join(bin, "rosfarm")))
	environment := []string{
		"PATH=" + bin + ":" + os.Getenv("PATH"),
		"HOME=" + t.TempDir(),
		"JENKINS_URL=" + f.controller.URL + "/",
	}

	var ran []string
	for _, name := range slices.Sorted(maps.Keys(jobs)) {
		xml := []byte(jobs[name].Config)
		for _, step := range ft.Texts(t, xml, "command") {
			if !strings.Contains(step, f.index) || !strings.Contains(step, "rosfarm ") {
				continue
			}
			for _, parameters := range parameterSets(t, xml) {
				runStep(t, name, step, slices.Concat(environment, parameters))
			}
			ran = append(ran, step)
		}
	}

	ft.Contains(t, ran, "rosfarm apply", "rosfarm trigger", "rosfarm status", "rosfarm sync check", "rosfarm cache update")
}

// parameterSets returns the ways to start a job: with each of its choices, and with its switches on and off.
func parameterSets(t *testing.T, xml []byte) [][]string {
	choices := ft.Texts(t, xml, "string")
	if len(choices) == 0 {
		return [][]string{
			{"dry_run=true", "package_names=a b", "repository_names=a b"},
			{"dry_run=false"},
		}
	}

	var sets [][]string
	for _, choice := range choices {
		sets = append(sets, []string{"args=" + choice, "filter=" + choice, "force=true"})
	}
	return sets
}

func runStep(t *testing.T, job, step string, environment []string) {
	workspace := t.TempDir()
	cmd := exec.Command("sh", "-xe", "-c", step)
	cmd.Dir = workspace
	cmd.Env = append(environment, "WORKSPACE="+workspace, "JOB_NAME="+job)

	out, err := cmd.CombinedOutput()

	// The cache job's step leaves its failure for a later step to report.
	_, noFailure := os.Stat(workspace + "/cache/failed")
	if err != nil || noFailure == nil {
		t.Errorf("%s failed: %v\n%s", job, err, out)
	}
}

// groovyOf returns the scripts of a farm's build jobs, each with a job that has it.
func (p program) groovyOf(t *testing.T, index string) map[string]string {
	scripts := map[string]string{}
	for path, xml := range p.generate(t, index, "--kind", "release,source,doc,ci") {
		for _, script := range ft.Texts(t, []byte(xml), "script") {
			scripts[script] = path
		}
	}
	return scripts
}

func TestBuildJobsNeedNoNewApproval(t *testing.T) {
	for _, index := range []string{releasedFullFarm(t), releasedExample(t)} {
		approved := released.groovyOf(t, index)
		if len(approved) == 0 {
			t.Fatal("the release's scripts were not found")
		}

		for script, job := range current.groovyOf(t, index) {
			if approved[script] == "" {
				t.Errorf("%s has a script that the release did not:\n%s", job, script)
			}
		}
	}
}
