package local_test

// These tests need no Docker. They replace the jobs' shell steps with short ones
// that make real packages, and Docker with a script that records its calls.

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/jenkins/local"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/templates"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

const diamond = "bottom; left: bottom; right: bottom; top: left right"

const fakeDocker = `#!/bin/sh
echo "$*" >>"$RIG/docker.log"
case $1 in
version) echo amd64 ;;
image) test ! -e "$RIG/no-image" && echo amd64 ;;
esac
`

// fakePython lacks the modules in the file "missing", and no others.
const fakePython = `#!/bin/sh
if [ "$1" = -c ]; then
  cat "$RIG/missing" 2>/dev/null
  exit 0
fi
exec ` + ft.Python + ` "$@"
`

// hook lets a test add commands to one step, in the file hooks/SUBJECT-TYPE.
const hook = `if [ -f "$RIG"/hooks/{{or .Package .Repository .Build}}-{{.Type}} ]; then
  . "$RIG"/hooks/{{or .Package .Repository .Build}}-{{.Type}}
fi
`

const sourceStep = hook + `mkdir sourcedeb
cd sourcedeb
name={{.OSPackage}}
date +%s%N >"$name.orig.tar.gz"
sum=$(sha256sum <"$name.orig.tar.gz" | cut -d ' ' -f 1)
printf 'Source: %s\nVersion: 1\nChecksums-Sha256:\n %s 20 %s\n' "$name" "$sum" "$name.orig.tar.gz" >"$name.dsc"
`

const binaryStep = hook + `mkdir -p binarydeb root/DEBIAN
cat >root/DEBIAN/control <<END
Package: {{.OSPackage}}
Version: 1.$(date +%s%N)
Architecture: all
Maintainer: m <m@example.org>
Description: d
END
dpkg-deb --build -Znone root binarydeb
`

// rig is a farm, a work folder and a machine.
type rig struct {
	t     *testing.T
	dir   string
	index string
	kinds []config.Kind
}

func newRig(t *testing.T, farm ft.Files) *rig {
	ft.Need(t, "dpkg-deb", "git")
	r := &rig{t: t, dir: t.TempDir(), index: farm.Write(t)}
	r.write(ft.Files{
		"bin/docker":              fakeDocker,
		"templates/prepare.sh":    "true",
		"templates/source-deb.sh": sourceStep,
		"templates/binary-deb.sh": binaryStep,
		"templates/devel.sh":      hook,
		"templates/ci.sh":         hook + "touch {{.Archive}}.tar.bz2",
		"templates/rosdoc2.sh":    hook,
		"bin/python3":             fakePython,
	})
	t.Setenv("RIG", r.dir)
	t.Setenv("PATH", r.path("bin")+":"+os.Getenv("PATH"))
	local.Pretend(t, false, r.path("binfmt"))
	return r
}

func (r *rig) path(name string) string { return filepath.Join(r.dir, name) }

func (r *rig) write(files ft.Files) { ft.OK(r.t, files.WriteTo(r.dir)) }

func (r *rig) read(name string) string {
	r.t.Helper()
	return string(ft.Must(os.ReadFile(r.path(name)))(r.t))
}

func (r *rig) exists(name string) bool {
	_, err := os.Stat(r.path(name))
	return err == nil
}

func (r *rig) remove(name string) { ft.OK(r.t, os.RemoveAll(r.path(name))) }

// editFarm replaces text in files of the farm.
func (r *rig) editFarm(old, replacement string, names ...string) {
	for _, name := range names {
		text := ft.Must(os.ReadFile(filepath.Join(filepath.Dir(r.index), name)))(r.t)
		ft.OK(r.t, ft.Files{name: string(text)}.Edit(name, old, replacement).WriteTo(filepath.Dir(r.index)))
	}
}

func (r *rig) prepare(request local.Request, names ...string) (*local.Run, error) {
	r.t.Helper()
	request.Names = names
	request.Work = r.path("work")
	plan := ft.Must(ft.TryPlan(r.t, r.index, planner.Filter{Kinds: r.kinds}))(r.t)
	return local.Prepare(plan, ft.Must(templates.New(r.path("templates")))(r.t), request)
}

func (r *rig) try(ctx context.Context, request local.Request, names ...string) (*local.Report, error) {
	r.t.Helper()
	run, err := r.prepare(request, names...)
	if err != nil {
		return nil, err
	}
	return run.Execute(ctx, nil)
}

func (r *rig) run(request local.Request, names ...string) *local.Report {
	r.t.Helper()
	return ft.Must(r.try(r.t.Context(), request, names...))(r.t)
}

func (r *rig) preview(request local.Request, names ...string) *local.Report {
	r.t.Helper()
	return ft.Must(ft.Must(r.prepare(request, names...))(r.t).Preview())(r.t)
}

// titles lists the jobs of a report that have a status.
func titles(report *local.Report, status local.Status) []string {
	var list []string
	for _, job := range report.Jobs {
		if job.Status == status {
			list = append(list, job.Title())
		}
	}
	return list
}

// wantJobs compares the jobs of a status with a comma-separated list.
func wantJobs(t *testing.T, report *local.Report, status local.Status, want string) {
	t.Helper()
	if diff := cmp.Diff(want, strings.Join(titles(report, status), ", ")); diff != "" {
		t.Errorf("%s (-want +got):\n%s\n%s", status, diff, text(t, report))
	}
}

func job(t *testing.T, report *local.Report, title string) local.JobReport {
	t.Helper()
	i := slices.IndexFunc(report.Jobs, func(job local.JobReport) bool { return job.Title() == title })
	if i < 0 {
		t.Fatalf("the report has no job %q", title)
	}
	return report.Jobs[i]
}

func text(t *testing.T, report *local.Report) string {
	var out strings.Builder
	ft.OK(t, report.WriteText(&out))
	return out.String()
}

// fetch is a shell function that prints what a URL holds.
const fetch = `fetch() {
  python3 - "$1" <<END
import sys, urllib.request
print(urllib.request.build_opener(urllib.request.ProxyHandler({})).open(sys.argv[1]).read().decode())
END
}
`
