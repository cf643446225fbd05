package templates_test

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"path"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/templates"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func checkSecrets(t *testing.T, index string, overrides config.Settings) error {
	t.Helper()
	farm := ft.Must(config.Load(t.Context(), index, config.Options{Overrides: overrides}))(t)
	plan := ft.Must(planner.Make(farm, planner.Filter{}))(t)
	renderer := ft.Must(templates.New(""))(t)

	err := renderer.CheckSecrets(t.Context(), plan)
	if strings.Contains(fmt.Sprint(err), "hunter2") {
		t.Errorf("the secret is in %v", err)
	}
	return err
}

func TestIndexReadWithAToken(t *testing.T) {
	files := ft.Small("a", "").Edit("index.yaml", "rosfarm:", "#")
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		_, _ = io.WriteString(w, files[path.Base(r.URL.Path)])
	}))
	defer server.Close()
	index := server.URL + "/index.yaml?token=hunter2"

	err := checkSecrets(t, index, config.Settings{})
	ft.Contains(t, err, "would get "+server.URL+"/index.yaml without the secret", "--index-url", "under credentials")

	public := config.Settings{
		IndexURL:          "https://config.example.org/index.yaml",
		RosdistroIndexURL: "https://config.example.org/rosdistro.yaml",
	}
	ft.OK(t, checkSecrets(t, index, public))
}

func TestRosdistroIndexWithAToken(t *testing.T) {
	overrides := config.Settings{RosdistroIndexURL: "https://example.org/rosdistro.yaml?a=b&token=hunter2"}

	err := checkSecrets(t, ft.Small("a", "").Write(t), overrides)
	ft.Contains(t, err, "would get https://example.org/rosdistro.yaml without the secret", "--rosdistro-index-url")
}

func TestRepositoryWithAToken(t *testing.T) {
	files := ft.Small("a", "").Edit("distribution.yaml", "example/a.git", "example/a.git?token=hunter2")

	err := checkSecrets(t, files.Write(t), config.Settings{})
	ft.Contains(t, err, "the job Tdev__a__ubuntu_noble_amd64 would get https://github.com/example/a.git without")

	// A disabled job never runs, so it needs no secret.
	files["source.yaml"] += "repository_blacklist: [a]\n"
	ft.OK(t, checkSecrets(t, files.Write(t), config.Settings{}))
}
