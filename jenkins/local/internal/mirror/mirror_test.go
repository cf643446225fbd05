package mirror_test

import (
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/jenkins/local/internal/mirror"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// serve returns an empty mirror, and a function that serves the files which it
// has by then. A run, too, serves a mirror only after filling it.
func serve(t *testing.T) (m *mirror.Mirror, publish func()) {
	var published sync.Map
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		data, ok := published.Load(strings.TrimPrefix(r.URL.Path, "/"))
		if !ok {
			http.NotFound(w, r)
			return
		}
		_, _ = w.Write(data.([]byte))
	}))
	t.Cleanup(server.Close)

	m = mirror.New(server.URL)
	publish = func() {
		for name, data := range m.Files {
			published.Store(name, data)
		}
	}
	return m, publish
}

const readWithPython = `
import rosdistro, sys
distribution = rosdistro.get_cached_distribution(rosdistro.get_index(sys.argv[1]), "test")
print(*distribution.release_packages)`

func TestCopiesReadLikeTheFarm(t *testing.T) {
	ft.Need(t, "git")
	ft.NeedPython(t, "rosdistro")
	files := ft.Small("lib", "").Edit("rosdistro.yaml", "cache.yaml", "'the cache.yaml.gz'")
	files["the cache.yaml.gz"] = ft.Gzip(files["cache.yaml"])
	files["rosdistro.yaml"] = "%YAML 1.1\n---\n" + files["rosdistro.yaml"]
	dir := filepath.Join(t.TempDir(), "farm")
	files.Commit(t, dir)

	for _, index := range []string{filepath.Join(dir, "index.yaml"), "git+file://" + dir + "//index.yaml?ref=main"} {
		farm := ft.Must(config.Load(t.Context(), index, config.Options{}))(t)
		m, publish := serve(t)

		rosdistroURL := ft.Must(m.Rosdistro(t.Context(), farm))(t)
		publish()
		packages := ft.Run(t, dir, "env", "no_proxy=127.0.0.1", ft.Python, "-c", readWithPython, rosdistroURL)
		ft.Contains(t, packages, "lib")
		for name := range m.Files {
			if strings.Contains(name, "release.yaml") {
				t.Errorf("%s is served unasked", name)
			}
		}

		indexURL := ft.Must(m.Farm(t.Context(), farm, rosdistroURL))(t)
		publish()
		copied := ft.Must(config.Load(t.Context(), indexURL, config.Options{}))(t)
		if len(copied.Distributions[0].Builds) != 2 || copied.Distributions[0].Cache == nil {
			t.Errorf("the copy of %s is not whole: %+v", index, copied.Distributions[0])
		}
	}
}

func TestAFlagNamesWhatContainersRead(t *testing.T) {
	const published = "http://127.0.0.1:1/index.yaml"
	options := config.Options{Overrides: config.Settings{RosdistroIndexURL: published}}
	farm := ft.Must(config.Load(t.Context(), ft.Small("lib", "").Write(t), options))(t)

	if url := ft.Must(mirror.New("http://127.0.0.1:1/mirror").Rosdistro(t.Context(), farm))(t); url != published {
		t.Errorf("containers would read %s", url)
	}
}
