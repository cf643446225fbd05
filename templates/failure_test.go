package templates_test

import (
	"maps"
	"os"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// The stand-ins always succeed, and so cannot show a job that passes over a failure.
func TestAFailingToolFailsTheJob(t *testing.T) {
	ft.Long(t)
	plan := fullFarm(t)
	for _, name := range slices.Sorted(maps.Keys(wantCalls)) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			run := func(tools ft.Files) (calls string, err error) {
				tools["urls"] = "http://example.org/rpm\n"
				a := newAgent(t, "w", tools)
				_, err = a.run(t, plan.Job(name), nil, "subfolder=a", "repo_list_file="+a.root+"/urls")
				return "\n" + a.calls(), err
			}

			calls := ft.Must(run(standIns()))(t)
			for tool := range standIns() {
				isCalled := strings.Contains(calls, "\n"+path.Base(tool)+"|")
				if !isCalled {
					continue
				}

				tools := standIns()
				tools[tool] = "#!/bin/sh\nexit 1\n"
				if _, err := run(tools); err == nil {
					t.Errorf("the job passes although %s fails", tool)
				}
			}
		})
	}
}

func TestAFailedUploadHoldsUpNoOther(t *testing.T) {
	tools := standIns()
	tools[uploadScript] += `[ "$1" != main ]` + "\n"
	a := newAgent(t, "w", tools)

	if _, err := a.run(t, fullFarm(t).Job("upload_main"), nil); err == nil {
		t.Error("the job passes although its first upload fails")
	}
	ft.Contains(t, a.calls(), "upload_repo.bash|rhel-main|")
}

func TestAnAutomaticSyncChecksWhatItCopies(t *testing.T) {
	for name, c := range map[string]struct{ target, copy string }{
		"Frel_sync-packages-to-main": {
			target: "ubuntu:noble:amd64",
			copy:   "|-r|full|-d|noble|-a|source|-a|amd64|-c|\n",
		},
		"Frel_sync-packages-to-main-rpm": {
			target: "rhel:9:x86_64",
			copy:   "|--sync=/var/repos/rhel/testing/9/|--arch=SRPMS|--arch=x86_64|",
		},
	} {
		job := fullFarm(t).Job(name)
		a := newAgent(t, "w", standIns())
		a.mustRun(t, job, "automatic=true")
		check := "|check|" + index + "|--distro|full|--target|" + c.target + "|--unattended|--job|" + name + "|\n"
		ft.Contains(t, a.calls(), check, c.copy)
		if calls := strings.Count(a.calls(), "\n"); calls != 2 {
			t.Errorf("%s made %d calls:\n%s", name, calls, a.calls())
		}

		tools := standIns()
		tools["bin/rosfarm"] = "#!/bin/sh\nexit 2\n"
		refused := newAgent(t, "w", tools)
		if _, err := refused.run(t, job, nil, "automatic=true"); err == nil || refused.calls() != "" {
			t.Errorf("after a refusal %s ended with %v, and called %q", name, err, refused.calls())
		}
	}
}

func TestRPMImportTakesItsListsByLine(t *testing.T) {
	const agent = "createrepo-agent|/var/repos/rhel/STAGE/9/|--invalidate-family|--arch=SRPMS|--arch=x86_64|--sync|"
	tools := standIns()
	tools["first"] = "http://example.org/$distname/$releasever --sync-pattern=ros-.* \n\n" +
		"  # a comment\n" +
		"http://example.org/a?b=*\t'--sync-pattern=x y|z'\r\n" +
		"http://example.org/unended"
	tools["second"] = "http://example.org/second\n"
	tools["empty"] = "# nothing\n"

	job := fullFarm(t).Job("import_upstream_rpm")
	a := newAgent(t, "w", tools)
	a.mustRun(t, job, "repo_list_file="+a.root+"/first "+a.root+"/second")

	var want strings.Builder
	for _, stage := range []string{"building", "testing", "main"} {
		for _, arguments := range []string{
			"http://example.org/rhel/9|--sync-pattern=ros-.*",
			"http://example.org/a?b=*|--sync-pattern=x y|z",
			"http://example.org/unended",
			"http://example.org/second",
		} {
			want.WriteString(strings.Replace(agent, "STAGE", stage, 1) + arguments + "|\n")
		}
	}
	if diff := cmp.Diff(want.String(), a.calls()); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}

	ft.OK(t, os.Remove(a.root+"/calls"))
	for list, message := range map[string]string{"empty": "the lists name no URL", "absent": "No such file"} {
		out, err := a.run(t, job, nil, "repo_list_file="+a.root+"/"+list)
		if err == nil || a.calls() != "" {
			t.Errorf("with an %s list the job ended with %v, and called %q", list, err, a.calls())
		}
		ft.Contains(t, out, message)
	}
}
