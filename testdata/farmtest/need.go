package farmtest

import (
	"os"
	"os/exec"
	"testing"
)

// Missing skips a test that lacks something, or fails it if CI is set.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatalf("%s is missing, and CI is set", what)
	}
	t.Skipf("%s is missing", what)
}

// Long skips a test under -short, and so leaves it to "make test-all". It is
// for those that need a browser, or take several seconds with the race detector.
func Long(t testing.TB) {
	t.Helper()
	if testing.Short() {
		t.Skip(`this test is long; "make test-all" runs it`)
	}
}

// Shared returns a path below ../shared.
func Shared(t testing.TB, path string) string {
	t.Helper()
	full := Path("..", "shared", path)
	if _, err := os.Stat(full); err != nil {
		Missing(t, "../shared/"+path)
	}
	return full
}

// Need makes sure of some commands.
func Need(t testing.TB, commands ...string) {
	t.Helper()
	for _, c := range commands {
		if _, err := exec.LookPath(c); err != nil {
			Missing(t, "the command "+c)
		}
	}
}

// NeedPython makes sure of a Python module.
func NeedPython(t testing.TB, module string) {
	t.Helper()
	if exec.Command(Python, "-c", "import "+module).Run() != nil {
		Missing(t, "the Python module "+module)
	}
}
