package machine

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/rosfarm/rosfarm/testdata/farmtest"
)

// account is added to the machine when tests run as root. It stays, because
// its uid is written into the layers that later runs reuse.
const account = "rosfarm-test"

// dockerClient is the packaged client, which can use BuildKit. The older builder
// makes a layer even of ENV and CMD, and on fuse-overlayfs each takes seconds.
const dockerClient = "/usr/bin/docker"

// dockerWrapper records each call, and keeps Docker from asking a registry.
const dockerWrapper = `#!/bin/sh
echo "$*" >>'%[1]s'
case $1 in
pull)
  for image; do :; done
  exec '%[2]s' image inspect --format '{{.Id}}' "$image"
  ;;
run | create)
  verb=$1
  shift
  exec '%[2]s' "$verb" --pull=never "$@"
  ;;
esac
exec '%[2]s' "$@"
`

// User is someone other than root who may use Docker.
type User struct {
	// Home is new and the user's own. It is removed when the test ends.
	Home string
	// Bin comes first in the user's PATH.
	Bin string
	// Env is the whole environment of the user's commands.
	Env []string

	// credential is nil unless the test runs as root.
	credential *syscall.Credential
}

// NewUser returns a User with an empty home: whoever runs the test, unless that is root.
func NewUser(t testing.TB) *User {
	t.Helper()
	NeedDocker(t)
	farmtest.Need(t, dockerClient)

	// Nobody else can enter t.TempDir.
	home := farmtest.Must(os.MkdirTemp("", "rosfarm-test-"))(t)
	t.Cleanup(func() { remove(t, home) })

	u := &User{
		Home: home,
		Bin:  filepath.Join(home, "bin"),
	}
	u.Env = append(u.Env, "HOME="+home, "LANG=C.UTF-8", "PATH="+u.Bin+":/usr/bin:/bin")
	u.Env = append(u.Env, "DOCKER_BUILDKIT="+cmp.Or(os.Getenv("DOCKER_BUILDKIT"), "1"))
	u.Env = append(u.Env, offline...)
	if host := os.Getenv("DOCKER_HOST"); host != "" {
		u.Env = append(u.Env, "DOCKER_HOST="+host)
	}
	if os.Getuid() == 0 {
		u.credential = addAccount(t)
	}

	u.Write(t, home, farmtest.Files{
		"bin/docker": fmt.Sprintf(dockerWrapper, u.dockerLog(), dockerClient),
		".gitconfig": "[user]\nname = test\nemail = test@example.org\n",
	})
	return u
}

// remove deletes a home, unless a failed test's files are wanted for a closer look.
func remove(t testing.TB, home string) {
	if t.Failed() && os.Getenv("KEEP_FAILED") != "" {
		t.Logf("kept %s", home)
		return
	}

	// Builds leave read-only folders behind.
	farmtest.Run(t, "", "chmod", "-R", "u+w", home)
	farmtest.OK(t, os.RemoveAll(home))
}

func addAccount(t testing.TB) *syscall.Credential {
	t.Helper()
	defer Lock(t, "account")()

	if _, err := user.Lookup(account); err != nil {
		farmtest.Run(t, "", "useradd", "--no-create-home", "--groups", "docker", account)
	}
	added := farmtest.Must(user.Lookup(account))(t)
	docker := farmtest.Must(user.LookupGroup("docker"))(t)

	number := func(id string) uint32 {
		return uint32(farmtest.Must(strconv.ParseUint(id, 10, 32))(t))
	}
	return &syscall.Credential{
		Uid:    number(added.Uid),
		Gid:    number(added.Gid),
		Groups: []uint32{number(docker.Gid)},
	}
}

// Command returns a command that runs as the user, in Home.
// It is looked up in the user's PATH, and keeps the process id that it starts with.
func (u *User) Command(command ...string) *exec.Cmd {
	cmd := exec.Command("/usr/bin/env", command...)
	cmd.Dir = u.Home
	cmd.Env = append(cmd.Env, u.Env...)
	cmd.SysProcAttr = &syscall.SysProcAttr{Credential: u.credential}
	return cmd
}

// Run runs a command that must succeed as the user in dir, and returns its output.
func (u *User) Run(t testing.TB, dir string, command ...string) string {
	t.Helper()
	cmd := u.Command(command...)
	cmd.Dir = dir

	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", strings.Join(command, " "), err, out)
	}
	return string(out)
}

// Write writes files below dir, and gives dir to the user.
func (u *User) Write(t testing.TB, dir string, files farmtest.Files) {
	t.Helper()
	farmtest.OK(t, os.MkdirAll(dir, 0o755))
	farmtest.OK(t, files.WriteTo(dir))
	u.Own(t, dir)
}

// Own gives a folder and all that is in it to the user.
func (u *User) Own(t testing.TB, dir string) {
	t.Helper()
	if u.credential == nil {
		return
	}

	farmtest.OK(t, filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		return os.Lchown(path, int(u.credential.Uid), int(u.credential.Gid))
	}))
}

// InstallRosfarm builds the command into Bin. ROSFARM_BINARY names one to use instead.
func (u *User) InstallRosfarm(t testing.TB) {
	t.Helper()
	installed := filepath.Join(u.Bin, "rosfarm")

	if binary := os.Getenv("ROSFARM_BINARY"); binary != "" {
		farmtest.Run(t, "", "install", binary, installed)
	} else {
		farmtest.Run(t, farmtest.Path(), "go", "build", "-buildvcs=false", "-o", installed, "./cmd/rosfarm")
	}
	u.Own(t, u.Bin)
}

func (u *User) dockerLog() string {
	return filepath.Join(u.Home, "docker.log")
}

// DockerCalls returns the arguments of the user's docker commands since it was last called.
func (u *User) DockerCalls(t testing.TB) []string {
	t.Helper()
	log, err := os.ReadFile(u.dockerLog())
	if os.IsNotExist(err) {
		return nil
	}

	farmtest.OK(t, err)
	farmtest.OK(t, os.Remove(u.dockerLog()))
	return strings.Split(strings.TrimSpace(string(log)), "\n")
}
