package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// recordingRosfarm stands in for rosfarm in a step. It prints its arguments to
// descriptor 3, and exits with the next of the codes in $codes, or with 0.
const recordingRosfarm = `exec 3>&1 1>&2
rosfarm() {
  printf '%s\t' "$@" >&3
  echo >&3
  set -- $codes 0
  code=$1
  shift
  codes=$*
  return "$code"
}
`

// stepRecorder finds the command lines of management jobs by running their steps
// under sh. It runs each step only once for each series of exit codes.
type stepRecorder struct {
	t   *testing.T
	dir string
	// steps are by the job's description, which changes whenever the step does.
	steps      map[string]step
	recordings map[recordingKey]recording
}

// step is a job's shell step, and the default of its choice parameter.
type step struct{ script, choice string }

type recordingKey struct {
	step  step
	codes string
}

// recording is what a step did.
type recording struct {
	calls  [][]string
	failed bool
}

func newStepRecorder(t *testing.T) *stepRecorder {
	return &stepRecorder{
		t:          t,
		dir:        t.TempDir(),
		steps:      map[string]step{},
		recordings: map[recordingKey]recording{},
	}
}

func (r *stepRecorder) stepOf(job jenkinstest.Job) step {
	s, known := r.steps[job.Description]
	if known {
		return s
	}

	_, withoutProlog, _ := strings.Cut(job.Config, "?>")
	s.script = strings.Join(ft.Texts(r.t, []byte(withoutProlog), "command"), "\n")
	if choices := ft.Texts(r.t, []byte(withoutProlog), "string"); len(choices) > 0 {
		// --missing-only would read package repositories, and the farms have none.
		s.choice = strings.ReplaceAll(choices[0], "--missing-only", "")
	}
	r.steps[job.Description] = s
	return s
}

// record returns what a step does if its first calls of rosfarm exit with those codes, and the rest with 0.
func (r *stepRecorder) record(s step, codes []int) recording {
	key := recordingKey{step: s, codes: strings.TrimRight(strings.Trim(fmt.Sprint(codes), "[]"), "0 ")}
	if known, ok := r.recordings[key]; ok {
		return known
	}

	sh := exec.Command("sh", "-e", "-c", recordingRosfarm+s.script)
	sh.Dir = r.dir
	sh.Env = []string{
		"PATH=" + os.Getenv("PATH"),
		"WORKSPACE=" + r.dir,
		"codes=" + key.codes,
		"dry_run=false",
		"args=" + s.choice,
		"filter=" + s.choice,
	}
	out, err := sh.Output()
	_, failed := errors.AsType[*exec.ExitError](err)
	if !failed {
		ft.OK(r.t, err)
	}

	result := recording{failed: failed}
	for line := range strings.Lines(string(out)) {
		result.calls = append(result.calls, strings.Split(strings.TrimSuffix(line, "\t\n"), "\t"))
	}
	if len(result.calls) == 0 {
		r.t.Fatalf("this step does not call rosfarm:\n%s", s.script)
	}
	r.recordings[key] = result
	return result
}
