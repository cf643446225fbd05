package templates_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/rosfarm/rosfarm/planner"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// localSSH runs the remote command on this machine, through a shell as sshd does.
const localSSH = `#!/bin/sh
if [ "$1" = -l ]; then shift 2; fi
shift
exec sh -c "$*"
`

// inlinePython runs the programs that a step itself holds, and records calls of the agent scripts.
const inlinePython = `#!/bin/sh
if [ "$2" = - ]; then exec ` + ft.Python + ` "$@"; fi
echo "$*" >>"$CALLS"
`

// scriptedDocker runs the file "container" in the workspace, in place of each container
// that is given a folder, and passes it the arguments.
const scriptedDocker = `#!/bin/sh
case "$*" in
run*' -v '*) cd "$WORKSPACE" && exec sh -e "$HOME/container" "$@" ;;
esac
`

// docFarm is a farm with the repositories "robot" and "msgs", whose jobs run with the real
// git and rsync. What they publish arrives below site, and what they push below git.
type docFarm struct {
	ft.Files
	git, site string
}

func newDocFarm(t *testing.T) *docFarm {
	ft.Need(t, "git", "rsync", ft.Python)
	f := &docFarm{Files: ft.Small("robot; msgs", ""), git: t.TempDir(), site: filepath.Join(t.TempDir(), "it's a site")}

	for _, name := range []string{"ros_buildfarm", "rosdoc2", "rosdoc_lite", "catkin-sphinx"} {
		f.repository(t, name, ft.Files{"README": name})
		ft.Git(t, f.gitDir(name), "branch", "master")
	}
	return f
}

func (f *docFarm) gitDir(name string) string { return filepath.Join(f.git, name+".git") }

// repository makes a repository whose branch main can be pushed to.
func (f *docFarm) repository(t *testing.T, name string, files ft.Files) {
	files.Commit(t, f.gitDir(name))
	ft.Git(t, f.gitDir(name), "config", "receive.denyCurrentBranch", "updateInstead")
}

// docBuild returns a doc build file that publishes to the site.
func (f *docFarm) docBuild(kind, more string) string {
	return "type: doc-build\nversion: 2\ndocumentation_type: " + kind + "\n" +
		"upload_credential_id: upload\nupload_root: \"" + f.site + "\"\n" + more
}

const docTarget = "targets: {ubuntu: {noble: {amd64: }}}\n"

func (f *docFarm) job(t *testing.T, name string) *planner.Job {
	job := f.Plan(t).Job(name)
	if job == nil {
		t.Fatalf("there is no job %s", name)
	}
	return job
}

// agent returns an agent whose containers do what a script says. Its git finds
// the repositories of GitHub's organisations here, and can reach no other host.
func (f *docFarm) agent(t *testing.T, container string) *agent {
	a := newAgent(t, "work space", ft.Files{
		"bin/ssh":     localSSH,
		"bin/python3": inlinePython,
		"bin/docker":  scriptedDocker,
		"bin/sleep":   "#!/bin/sh\n",
		"container":   container,
		".gitconfig": "[url \"file://" + f.git + "/\"]\n" +
			"insteadOf = https://github.com/ros-infrastructure/\ninsteadOf = https://github.com/example/\n",
	})
	a.env = append(a.env, "GIT_ALLOW_PROTOCOL=file")
	return a
}

func (a *agent) mustRun(t *testing.T, job *planner.Job, parameters ...string) string {
	t.Helper()
	out, err := a.run(t, job, nil, parameters...)
	if err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return out
}

// filesBelow returns the files below a folder, apart from git's own.
func filesBelow(t *testing.T, dir string) ft.Files {
	files := ft.Files{}
	tree := os.DirFS(dir)
	ft.OK(t, fs.WalkDir(tree, ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.Name() == ".git":
			return fs.SkipDir
		case entry.IsDir():
			return nil
		}
		content, err := fs.ReadFile(tree, path)
		files[path] = string(content)
		return err
	}))
	return files
}
