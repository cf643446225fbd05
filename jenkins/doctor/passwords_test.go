package doctor

import (
	"net/http"
	"net/http/httptest"
	"testing"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestPrivateRepositoryNeedsACredential(t *testing.T) {
	r := newRig(t, "a", "", secured())
	private := httptest.NewServer(ft.Protect("apt", http.FileServer(http.Dir(r.dir))))
	defer private.Close()
	r.files.Edit("release.yaml", r.web.URL, private.URL)
	t.Setenv("ROSFARM_AUTH_127_0_0_1", "apt:"+ft.Password("apt"))

	report := r.examine()
	expect(t, report, Problem)
	ft.Contains(t, text(t, report), private.URL+"/building wants a password, and the index names no credential")

	r.files.Edit("index.yaml", "rosfarm: {", "rosfarm: {credentials: {'"+private.URL+"': apt}, ")
	r.files["index.yaml"] += "git_credentials: {'https://github.com/.*': github}\n"
	report = r.examine()
	expect(t, report, Problem, "credentials apt", "credentials github")
	expect(t, report, Unknown, "scripts", "upload-servers")
	ft.Contains(t, text(t, report), "Add a user name with a password or an API token", "It must open "+private.URL+".")
	ft.NoSecret(t, "the report", text(t, report))
}
