package local_test

import (
	"path/filepath"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/jenkins/local"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// newPrivateRig returns a farm whose source repository wants the password of "ci".
func newPrivateRig(t *testing.T) *rig {
	root := t.TempDir()
	ft.Files{"file": "private"}.Commit(t, filepath.Join(root, "a.git"))
	url := ft.ServeGit(t, root, ft.Password("ci")).URL

	// The two hosts share a credential on Jenkins.
	credentials := "credentials: {'" + url + "': shared, 'http://localhost:1': shared}, "
	r := newRig(t, ft.Small("a", "").
		Edit("index.yaml", "rosfarm: {", "rosfarm: {"+credentials).
		Edit("release.yaml", "127.0.0.1:1", "localhost:1").
		Edit("distribution.yaml", "https://github.com/example", url))
	t.Setenv("HOME", r.dir)
	t.Setenv("NETRC", r.path("netrc"))
	t.Setenv("ROSFARM_AUTH_127_0_0_1", "ci:"+ft.Password("ci"))
	return r
}

func TestCheckoutGetsTheUsersPassword(t *testing.T) {
	r := newPrivateRig(t)
	r.kinds = []config.Kind{config.Source}

	report := r.run(local.Request{}, "a")

	wantJobs(t, report, local.Succeeded, "a commit")
	ft.Contains(t, r.read("work/workspaces/Tdev__a__ubuntu_noble_amd64/ws/src/a/file"), "private")
	for name, content := range ft.ReadFiles(t, r.path("work")) {
		ft.NoSecret(t, name, content)
	}
}

func TestEachHostNeedsItsOwnPassword(t *testing.T) {
	r := newPrivateRig(t)

	_, err := r.try(t.Context(), local.Request{}, "a")
	ft.Contains(t, err, "http://localhost:1 needs a password", "ROSFARM_AUTH_LOCALHOST")

	r.write(ft.Files{"netrc": "machine localhost login ci password other\n"})
	wantJobs(t, r.run(local.Request{}, "a"), local.Succeeded, "a source, a binary, a install")
}

func TestScriptTakesPasswordsFromItsEnvironment(t *testing.T) {
	r := newPrivateRig(t)

	script := ft.Must(ft.Must(r.prepare(local.Request{}, "a"))(t).Script(t.Context()))(t)

	ft.Contains(t, script, "sign_in ROSFARM_URL_2 http://localhost:1 ROSFARM_USER_2 ROSFARM_PASSWORD_2")
	ft.NoSecret(t, "the script", script)
}
