package sync_test

import (
	"path/filepath"
	"strings"
	"testing"

	"gopkg.in/yaml.v3"

	"github.com/rosfarm/rosfarm/sync"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func statusYAML(t *testing.T, targets []*sync.Target) string {
	var text strings.Builder
	ft.OK(t, sync.WriteYAML(&text, targets))
	return text.String()
}

func TestYAML(t *testing.T) {
	const withdrawn = "  old:\n    release: {url: 'https://git.example.org/old.git', tags: {release: r}}\n"
	farm := ft.Small("a; banned", "package_blacklist: [banned]").
		Edit("distribution.yaml", "  a:\n", withdrawn+"  a:\n    status: maintained\n    status_description: '='\n").
		Edit("cache.yaml", `a@example.org">m<`, `a@example.org">No<`)
	plan := withStages(t, farm, ft.Files{
		"building" + binaries: ft.AptIndex("a=1.0.0-1noble.20260101.101010 old=1.0.0-1noble"),
		"building" + sources:  ft.AptIndex("a=1.0.0-1noble"),
		"testing" + binaries:  "Package: bundle\nVersion: 1\nProvides: ros-test-a\n",
		"main" + binaries:     ft.AptIndex("a=0.9"),
	})

	equal(t, "file", statusYAML(t, survey(t, plan, sync.Options{Sources: true})), `a:
  build_status:
    ubuntu:
      noble:
        amd64:
          build: "1.0.0-1noble.20260101.101010"
          main: "0.9"
          test: "None"
        source:
          build: "1.0.0-1noble"
  maintainers:
    - email: "a@example.org"
      name: "No"
  status: "maintained"
  status_description: "="
  url: "https://github.com/example/a/tree/main"
  version: "1.0.0-1"
banned:
  build_status: {}
  maintainers:
    - email: "banned@example.org"
      name: "m"
  status: "disabled"
  status_description: "disabled by the release build configuration"
  url: "https://github.com/example/banned/tree/main"
  version: null
`)
}

func TestNamesOfStages(t *testing.T) {
	tests := []struct{ stages, heading, keys string }{
		{stages: "testing main", heading: "testing main", keys: "main: 1.0.0-2 test: 1.0.0-1"},
		{stages: "x/ubuntu y/ubuntu", heading: "x/ubuntu y/ubuntu", keys: "build: 1.0.0-1 test: 1.0.0-2"},
		{stages: "a b testing c", heading: "a b testing c", keys: "build: 1.0.0-1 test: 1.0.0-3 maintainers"},
	}
	for _, test := range tests {
		files := ft.Files{}
		for i, stage := range strings.Fields(test.stages) {
			files[stage+binaries] = ft.AptIndex("a=1.0.0-" + string(rune('1'+i)))
		}
		dir := filepath.Dir(files.Write(t))
		var urls []string
		for _, stage := range strings.Fields(test.stages) {
			urls = append(urls, dir+"/"+stage)
		}

		targets, err := sync.SurveyStages(t.Context(), ft.Small("a", "").Plan(t), urls, sync.Options{})
		ft.OK(t, err)
		words := strings.Fields(statusText(t, targets) + statusYAML(t, targets))
		text := strings.ReplaceAll(strings.Join(words, " "), `"`, "")
		ft.Contains(t, text, "release "+test.heading+" state", "amd64: "+test.keys)
	}
}

func TestYAMLKeepsTextAsText(t *testing.T) {
	const name = "\"a\": #b\n\\ \u0085\u2028é😀"
	farm := ft.Small("off", "").Edit("cache.yaml", `">m<`, `">"a": #b&#10;\ &#x85;&#x2028;é😀<`)
	plan := withStages(t, farm, ft.Files{"building" + binaries: ""})
	text := statusYAML(t, survey(t, plan, sync.Options{}))
	ft.Contains(t, text, `"off":`)

	var read map[string]struct{ Maintainers []struct{ Name string } }
	ft.OK(t, yaml.Unmarshal([]byte(text), &read))
	equal(t, "name", read["off"].Maintainers[0].Name, name)
}
