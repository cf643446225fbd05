package setup

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/jenkins/needs"
	"github.com/rosfarm/rosfarm/planner"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

const updaterFile = "reprepro-updater.ini"

func TestUpdaterHasEveryTargetWhateverTheFilter(t *testing.T) {
	files := ft.Small("app", "targets: {ubuntu: {noble: {amd64: , arm64: }}, debian: {bookworm: {armhf: }}}")
	source := needs.Source{Index: files.Write(t), Filter: planner.Filter{Kinds: []config.Kind{config.Manage}}}
	ini := write(t, ft.Must(needs.Load(t.Context(), source))(t))[0].read(t, updaterFile)

	for _, stage := range []string{"building", "testing", "main"} {
		ft.Contains(t, ini, "[ubuntu_"+stage+"]\nrepository_path = /var/repos/ubuntu/"+stage+"\n"+
			"distros = bookworm noble\narchitectures = amd64 arm64 armhf source\n")
	}
	if strings.Contains(ini, "\nsigning_key") {
		t.Errorf("a repository without a key is signed:\n%s", ini)
	}
}

func TestUpdaterSignsIfBuildsExpectIt(t *testing.T) {
	files := ft.Small("app", "").Edit("release.yaml", "keys: ['']", "keys: [a key]")
	ini := write(t, load(t, files.Write(t)))[0].read(t, updaterFile)
	if strings.Count(ini, "\nsigning_key = default\n") != 3 {
		t.Errorf("not every stage is signed:\n%s", ini)
	}
}

func TestHostOfRPMs(t *testing.T) {
	files := ft.Small("app", "upload_host: repo\ntargets: {rhel: {'9': {x86_64: }}}").
		Edit("index.yaml", "rosfarm: {", "rosfarm: {upload_jobs: true, ")
	folder := write(t, load(t, files.Write(t)))[0]

	checklist := folder.read(t, "checklist.md")
	ft.Contains(t, checklist, "createrepo-agent", "`/var/repos/rhel/STAGE/9/SRPMS`", "`/var/repos/rhel/STAGE/9/x86_64`",
		"upload_repo.bash`, which pushes to the mirrors. Its argument is one of `rhel-main`, `rhel-testing`.")
	if _, err := os.Stat(filepath.Join(folder.Path, updaterFile)); err == nil || strings.Contains(checklist, "reprepro") {
		t.Error("a farm without debs is asked for reprepro")
	}
}
