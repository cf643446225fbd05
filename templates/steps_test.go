package templates_test

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestStepsAgainstStandIns(t *testing.T) {
	ft.Long(t)
	plan := fullFarm(t)
	for name := range wantCalls {
		if plan.Job(name) == nil {
			t.Errorf("there is no job %s", name)
		}
	}
	for _, job := range plan.Jobs {
		t.Run(job.Name, func(t *testing.T) {
			tools := standIns()
			tools["urls"] = "http://example.org/$distname/$releasever\n"
			a := newAgent(t, "work 'space'", tools)

			parameters := []string{
				"subfolder=noble/a b",
				"debian_package_name=ros-x",
				"force=true",
				"repo_list_file=" + a.root + "/urls",
			}
			if job.Type == planner.ReconfigureJob {
				parameters = append(parameters, "package_names=a,b *")
			}
			if out, err := a.run(t, job, nil, parameters...); err != nil {
				t.Fatalf("%v\n%s", err, out)
			}

			ft.Contains(t, a.calls(), wantCalls[job.Name]...)
			if job.On != nil && strings.Contains(job.Name, "__") {
				key := ft.Must(os.ReadFile(a.workspace + "/keys/0.asc"))(t)
				if string(key) != job.On.Repositories[0].Key {
					t.Errorf("the key arrived as %q", key)
				}
			}
		})
	}
}

func TestDocJobLeavesOutBlacklistedPackages(t *testing.T) {
	tools := standIns()
	tools["w/ws/src/Robot/vendor/package.xml"] = "<package>\n<name>\n licensed </name></package>"
	tools["w/ws/src/Robot/arm/package.xml"] = "<package><name>arm</name><depend>licensed</depend></package>"
	a := newAgent(t, "w", tools)
	ft.Must(a.run(t, fullFarm(t).Job("Fdoc__Robot__ubuntu_noble_amd64"), nil))(t)
	if _, err := os.Stat(a.workspace + "/ws/src/Robot/vendor"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("the blacklisted package is still there: %v", err)
	}
	ft.Must(os.Stat(a.workspace + "/ws/src/Robot/arm/package.xml"))(t)
	ft.Must(os.Stat(a.workspace + "/doc_tag_index/full/arm.tag"))(t)
}

func TestStepsPassShellCheck(t *testing.T) {
	ft.Long(t)
	ft.Need(t, "shellcheck")
	files := ft.Files{}
	for n, job := range slices.Concat(fullFarm(t).Jobs, ft.PrivateFarm(t).Plan(t).Jobs) {
		for i, step := range ft.Texts(t, render(t, job), "command") {
			files[fmt.Sprintf("%d-%s-%d.sh", n, job.Name, i)] = "#!/bin/sh -e\n" + step
		}
	}
	// Jenkins sets the variables that SC2154 misses, and a generated loop may run once (SC2043).
	const shellcheck = "shellcheck --shell=sh --severity=warning --exclude=SC2154,SC2043 *.sh"
	ft.Run(t, filepath.Dir(files.Write(t)), "sh", "-c", shellcheck)
}

// TestAgentScripts runs each job up to its first container, with ros_buildfarm's real scripts.
func TestAgentScripts(t *testing.T) {
	checkout := os.Getenv("ROS_BUILDFARM_DIR")
	if checkout == "" {
		t.Skip("set ROS_BUILDFARM_DIR to a checkout of ros_buildfarm")
	}
	ft.NeedPython(t, "em, yaml")
	tools := standIns()
	tools["bin/git"] = `#!/bin/sh
for last; do :; done
case $1$last in
clone*/ros_buildfarm) ln -s "$SCRIPTS" "$last" ;;
clone*) mkdir -p "$last" ;;
esac
`
	tools["bin/python3"] = `#!/bin/sh
case $2 in
*reaper.py) ;;
*) exec ` + ft.Python + ` -B "$@" ;;
esac
`
	tools["bin/docker"] = `#!/bin/sh
if [ "$1" = build ]; then cat Dockerfile; exit 42; fi
`

	for _, job := range fullFarm(t).Jobs {
		if !usesAgentScripts(job) {
			continue
		}
		t.Run(job.Name, func(t *testing.T) {
			a := newAgent(t, "workspace", tools)
			job.Farm.Settings.IndexURL = "file://" + ft.Path("testdata/farms/full/index.yaml")
			var asNobody func(*exec.Cmd)
			if os.Geteuid() == 0 { // the scripts refuse root
				ft.Run(t, a.root, "chmod", "-R", "a+rwX", filepath.Dir(a.root))
				asNobody = func(cmd *exec.Cmd) {
					cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: 65534, Gid: 65534}}
				}
			}

			out, err := a.run(t, job, asNobody, "SCRIPTS="+ft.Must(filepath.Abs(checkout))(t))
			if exit, ok := errors.AsType[*exec.ExitError](err); !ok || exit.ExitCode() != 42 {
				t.Fatalf("the first stage did not reach docker build: %v\n%s", err, out)
			}
			ft.Contains(t, out, "\nFROM ", job.Package)
		})
	}
}

func usesAgentScripts(job *planner.Job) bool {
	if job.Type == planner.IndependentDocJob {
		return job.Config.Doc.Type == config.MakeTarget
	}
	isBuildJob := strings.Contains(job.Name, "__")
	return isBuildJob || job.Type == planner.ManifestDocJob
}
