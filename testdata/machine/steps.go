package machine

import (
	"errors"
	"io/fs"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// standIns take the place of all that a job's steps call, and print what was asked of
// them to descriptor 3. Each call of rosfarm reads its answer from standard input: an
// exit code, and the files that it leaves in the workspace. Without one, it succeeds.
const standIns = `exec 3>&1 1>&2
record() {
  printf '%s\t' "$@" >&3
  echo >&3
}
rosfarm() {
  record rosfarm "$@"
  read -r answer_code answer_files || return 0
  for answer_file in $answer_files; do
    mkdir -p "${answer_file%/*}"
    touch "$answer_file"
  done
  return "$answer_code"
}
python3() { record python3 "$@"; }
git() { :; }
sleep() { :; }
upload() {
  server=$1
  shift
  for file; do
    if [ -e "$file" ]; then record upload "$server" "$WORKSPACE/$file"; fi
  done
}
call() {
  if [ -e "$2" ]; then record call "$1" $(cat "$2"); fi
}
`

// stepTools are the only real programs that a step finds.
var stepTools = []string{"cat", "mkdir", "mv", "rm", "touch"}

// stepRecorder finds out what jobs do by running their steps under sh. It runs
// them only once for each series of rosfarm's answers.
type stepRecorder struct {
	t                *testing.T
	tools, workspace string
	// definitions are by the job's XML.
	definitions map[string]*definition
	recordings  map[recordingKey]recording
}

type recordingKey struct{ script, parameters, answers string }

// recording is what a job's steps did.
type recording struct {
	actions []action
	failed  bool
}

// action is a call of one of the stand-ins.
type action struct {
	program string
	args    []string
}

func newStepRecorder(t *testing.T) *stepRecorder {
	r := &stepRecorder{
		t:           t,
		tools:       t.TempDir(),
		workspace:   t.TempDir(),
		definitions: map[string]*definition{},
		recordings:  map[recordingKey]recording{},
	}
	for _, tool := range stepTools {
		ft.OK(t, os.Symlink(ft.Must(exec.LookPath(tool))(t), filepath.Join(r.tools, tool)))
	}
	return r
}

func (r *stepRecorder) definitionOf(job jenkinstest.Job) *definition {
	d, known := r.definitions[job.Config]
	if !known {
		d = ft.Must(parseDefinition(job.Config))(r.t)
		r.definitions[job.Config] = d
	}
	return d
}

// record returns what a script does if its first calls of rosfarm give those answers, and the rest succeed.
func (r *stepRecorder) record(script string, parameters url.Values, answers []string) recording {
	for len(answers) > 0 && answers[len(answers)-1] == "0" {
		answers = answers[:len(answers)-1]
	}
	key := recordingKey{script: script, parameters: parameters.Encode(), answers: strings.Join(answers, "\n")}
	if known, ok := r.recordings[key]; ok {
		return known
	}

	sh := exec.Command("sh", "-e", "-c", standIns+script)
	sh.Dir = r.workspace
	sh.Env = []string{"PATH=" + r.tools, "WORKSPACE=" + r.workspace}
	for name := range parameters {
		sh.Env = append(sh.Env, name+"="+parameters.Get(name))
	}
	if len(answers) > 0 {
		sh.Stdin = strings.NewReader(key.answers + "\n")
	}
	var complaints strings.Builder
	sh.Stderr = &complaints

	out, err := sh.Output()
	_, failed := errors.AsType[*exec.ExitError](err)
	if !failed {
		ft.OK(r.t, err)
	}
	if len(out) == 0 || strings.Contains(complaints.String(), "not found") {
		r.t.Fatalf("the stand-ins cannot run these steps:\n%s\n%s", script, &complaints)
	}
	r.emptyWorkspace()

	result := recording{failed: failed}
	for line := range strings.Lines(string(out)) {
		words := strings.Split(strings.TrimSuffix(line, "\t\n"), "\t")
		result.actions = append(result.actions, action{program: words[0], args: words[1:]})
	}
	r.recordings[key] = result
	return result
}

// emptyWorkspace returns the files that were in it, by their whole paths.
func (r *stepRecorder) emptyWorkspace() ft.Files {
	files := ft.Files{}
	for _, top := range ft.Must(os.ReadDir(r.workspace))(r.t) {
		root := filepath.Join(r.workspace, top.Name())
		ft.OK(r.t, filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() {
				return err
			}
			content, err := os.ReadFile(path)
			files[path] = string(content)
			return err
		}))
		ft.OK(r.t, os.RemoveAll(root))
	}
	return files
}
