package local_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// robot is real apt in a folder of its own.
type robot struct {
	t    *testing.T
	root string
}

// newRobot copies the files of a signed repository to where the manual says, and adds lines to sources.list.
func newRobot(t *testing.T, repository string, otherSources string) robot {
	ft.Need(t, "apt-get", "gpgv")
	root := t.TempDir()
	read := func(name string) string { return string(ft.Must(os.ReadFile(filepath.Join(repository, name)))(t)) }
	sources := strings.ReplaceAll(read("rosfarm-noble.sources"), "/etc/", root+"/etc/")
	ft.OK(t, ft.Files{
		"etc/apt/keyrings/rosfarm.asc":                 read("rosfarm.asc"),
		"etc/apt/preferences.d/rosfarm.pref":           read("rosfarm.pref"),
		"etc/apt/sources.list.d/rosfarm-noble.sources": strings.ReplaceAll(sources, "file:", "copy:"),
		"etc/apt/sources.list":                         otherSources,
		"etc/apt/apt.conf.d/empty":                     "",
		"var/lib/dpkg/status":                          "",
		"var/lib/apt/lists/partial/.keep":              "",
		"apt.conf": `Dir "` + root + `"; APT::Architecture "amd64"; APT::Sandbox::User "root";` +
			`Acquire::http::Proxy "DIRECT";`,
	}.WriteTo(root))
	return robot{t: t, root: root}
}

// apt updates the lists, which must succeed without a warning, and then runs a command.
func (r robot) apt(command ...string) string {
	r.t.Helper()
	env := []string{"env", "APT_CONFIG=" + filepath.Join(r.root, "apt.conf")}
	ft.Run(r.t, r.root, append(env, "apt-get", "update", "--error-on=any")...)
	return ft.Run(r.t, r.root, append(env, command...)...)
}
