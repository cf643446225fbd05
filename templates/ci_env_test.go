package templates_test

import (
	"testing"

	"github.com/rosfarm/rosfarm/templates"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestCIJobsGetTheFarmsRosdistroIndex(t *testing.T) {
	cases := map[string]string{
		"{A: b}": "--env-vars A=b ROSDISTRO_INDEX_URL=https://example.org/rosdistro.yaml \\\n",
		"{ROSDISTRO_INDEX_URL: 'https://example.org/own.yaml'}": "--env-vars ROSDISTRO_INDEX_URL=https://example.org/own.yaml \\\n",
	}
	for variables, want := range cases {
		files := ft.Small("lib", "")
		files["index.yaml"] += "    ci_builds: {nightly: ci.yaml}\n"
		files["ci.yaml"] = "type: ci-build\nversion: 1\nrepository_names: [lib]\ntargets: {ubuntu: {noble: {amd64: }}}\n" +
			"build_environment_variables: " + variables + "\n"
		job := files.Plan(t).Job("Tci__nightly_ubuntu_noble_amd64")

		document := ft.Must(ft.Must(templates.New(""))(t).Job(nil, job))(t)

		ft.Contains(t, string(document.XML), want)
	}
}
