package templates_test

import (
	"testing"

	"github.com/rosfarm/rosfarm/templates"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestCIJobsGetTheFarmsRosdistroIndex(t *testing.T) {
	const own = "https://example.org/own.yaml"
	cases := map[string]string{
		"{A: b}":                             "A=b ROSDISTRO_INDEX_URL=https://example.org/rosdistro.yaml",
		"{ROSDISTRO_INDEX_URL: " + own + "}": "ROSDISTRO_INDEX_URL=" + own,
	}
	for variables, want := range cases {
		files := ft.Small("lib", "")
		files["index.yaml"] += "    ci_builds: {nightly: ci.yaml}\n"
		files["ci.yaml"] = "type: ci-build\nversion: 1\nrepository_names: [lib]\n" +
			"targets: {ubuntu: {noble: {amd64: }}}\nbuild_environment_variables: " + variables + "\n"
		job := files.Plan(t).Job("Tci__nightly_ubuntu_noble_amd64")

		document := ft.Must(ft.Must(templates.New(""))(t).Job(nil, job))(t)

		ft.Contains(t, string(document.XML), "--env-vars "+want+" \\\n")
	}
}
