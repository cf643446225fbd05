// Package machine prepares this machine for tests that run real containers
// without a registry: it makes the base images, and a user other than root.
package machine

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/gofrs/flock"

	"github.com/rosfarm/rosfarm/testdata/farmtest"
)

// offline is the environment of the test user and of all containers. No program
// can use this proxy, so a request for any host but loopback fails before it
// connects. apt has its own settings, which let it reach the Debian mirror.
var offline = []string{
	"http_proxy=offline://127.0.0.1:0",
	"https_proxy=offline://127.0.0.1:0",
	"no_proxy=127.0.0.1,localhost",
}

// NeedDocker makes sure of a Docker engine that answers.
func NeedDocker(t testing.TB) {
	t.Helper()
	farmtest.Need(t, "docker")

	if exec.Command("docker", "version").Run() != nil {
		farmtest.Missing(t, "a running Docker engine")
	}
}

// CacheDir returns the folder in which tests keep what is slow to make.
func CacheDir(t testing.TB) string {
	t.Helper()
	dir := filepath.Join(farmtest.Must(os.UserCacheDir())(t), "rosfarm-test")
	farmtest.OK(t, os.MkdirAll(dir, 0o755))
	return dir
}

// Lock waits until no other test process holds the named lock.
func Lock(t testing.TB, name string) (unlock func()) {
	t.Helper()
	lock := flock.New(filepath.Join(CacheDir(t), name+".lock"))
	farmtest.OK(t, lock.Lock())
	return func() { _ = lock.Close() }
}
