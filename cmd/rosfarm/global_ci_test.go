package main

import (
	"path/filepath"
	"testing"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

const globalCIBuild = `type: ci-build
version: 1
repos_files: [https://example.org/all.repos]
targets: {ubuntu: {noble: {amd64: }}}
`

func TestGlobalCIJobsAreReconfigured(t *testing.T) {
	const (
		reconfigure = "ci_reconfigure-jobs"
		nightly     = "ci__nightly_ubuntu_noble_amd64"
		weekly      = "ci__weekly_ubuntu_noble_amd64"
	)
	server := newServer(t)
	dir := t.TempDir()
	index := filepath.Join(dir, "index.yaml")

	files := ft.Small("a", "").
		Edit("index.yaml", "http://127.0.0.1:1", server.URL).
		Edit("index.yaml", "index_url: 'https://example.org/index.yaml'", "name: lab, index_url: '"+index+"'")
	files["index.yaml"] += "ci_builds: {nightly: ci.yaml}\n"
	files["ci.yaml"] = globalCIBuild
	ft.OK(t, files.WriteTo(dir))
	rosfarm(t, 0, "apply", index, "--kind", "manage")

	run := func() {
		t.Helper()
		ft.Must(runJob(t, server, reconfigure, "JENKINS_URL="+server.URL+"/", "JOB_NAME="+reconfigure))(t)
	}
	run()
	if job, ok := server.Jobs()[nightly]; !ok || job.Disabled {
		t.Fatalf("%s is absent or disabled", nightly)
	}

	ft.OK(t, files.Edit("index.yaml", "nightly:", "weekly:").WriteTo(dir))
	run()
	if _, ok := server.Jobs()[weekly]; !ok {
		t.Errorf("the added build file got no job")
	}
	if !server.Jobs()[nightly].Disabled {
		t.Errorf("the job of the dropped build file is still enabled")
	}
	if server.Jobs()[reconfigure].Disabled {
		t.Errorf("the reconfigure job retired itself")
	}
}
