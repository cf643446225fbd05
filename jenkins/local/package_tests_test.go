package local

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestFailedTestsInALog(t *testing.T) {
	const (
		begin  = "-- Running tests. Even if one of them fails the build is not canceled.\n"
		failed = "dh_auto_test: error: cd .obj && make -j1 test returned exit code 2\n"
		pytest = "FAILED test/test_a.py::test_one - assert 1 == 2\nERROR test/test_b.py\n"
	)
	tests := map[string]struct {
		log  string
		want []string
	}{
		"passing": {log: begin + pytest + "dh_auto_test || true\n"},
		"ctest around pytest": {
			log: begin + pytest + "The following tests FAILED:\n\t  1 - a b (Failed)\n\t 12 - c (SEGFAULT)\n" +
				"\t 13 - d (Subprocess aborted)\n\t 14 - e (Timeout)   linter\n\t 15 - f (Skipped)\n" + failed,
			want: []string{"a b", "c", "d", "e"},
		},
		"pytest":   {log: begin + pytest + failed, want: []string{"test/test_a.py::test_one", "test/test_b.py"}},
		"unittest": {log: begin + "FAIL: test_x (m.T.test_x)\n" + failed, want: []string{"test_x (m.T.test_x)"}},
		"meson":    {log: begin + "1/2 lib:x FAIL   0.01s   exit status 1\n" + failed, want: []string{"lib:x"}},
		"unknown":  {log: pytest + begin + "\x1b[1m" + failed + pytest, want: []string{unnamedTests}},
		"no Python tests": {
			log: begin + "E: pybuild pybuild:389: test: plugin distutils failed with: exit code=5: cd x\n" + failed,
		},
	}
	for name, test := range tests {
		log := filepath.Join(t.TempDir(), "log")
		ft.OK(t, os.WriteFile(log, []byte(test.log), 0o644))
		if got := failedTests(log); !slices.Equal(got, test.want) {
			t.Errorf("%s: got %q, want %q", name, got, test.want)
		}
	}
}
