package e2e

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/testdata/e2e/machine"
	"github.com/rosfarm/rosfarm/testdata/farmtest"
)

// track is bloom's tracks.yaml for one package. It has only the actions that Debian needs.
const track = `tracks:
  $DISTRO:
    name: upstream
    ros_distro: $DISTRO
    vcs_type: git
    vcs_uri: %s
    devel_branch: main
    version: ':{auto}'
    release_tag: ':{version}'
    release_inc: 0
    release_repo_url: null
    patches: null
    actions:
    - bloom-export-upstream :{vcs_local_uri} git --tag :{release_tag} --name :{name} --output-dir :{archive_dir_path}
    - git-bloom-import-upstream :{archive_path} --release-version :{version} --replace
    - git-bloom-generate -y rosrelease $DISTRO --source upstream -i :{release_inc}
    - git-bloom-generate -y rosdebian --prefix release/$DISTRO $DISTRO -i :{release_inc} --os-name debian
`

// setUpBloom points the user's bloom and rosdep at the farm.
func (f *Farm) setUpBloom(t testing.TB) {
	t.Helper()
	f.Write(t, f.Path("rosdep"), farmtest.Files{
		"rules.yaml":   machine.RosdepRules(t),
		"sources.list": "yaml file://" + f.Path("rosdep/rules.yaml") + "\n",
	})
	f.Env = append(f.Env,
		"ROSDISTRO_INDEX_URL="+f.URL+"/rosdistro/index.yaml",
		"ROSDEP_SOURCE_PATH="+f.Path("rosdep"),
	)

	// Every bloom command starts this one, which would ask PyPI for a newer bloom.
	f.Write(t, f.Bin, farmtest.Files{"bloom-update": "#!/bin/sh\n"})
}

// Add releases version 1.0.0 of packages in the folder "packages", and updates
// the cache. Each must come after its dependencies.
func (f *Farm) Add(t testing.TB, packages ...string) {
	t.Helper()
	for _, name := range packages {
		f.AddSource(t, name)
		f.Release(t, name, "1.0.0")
	}
	f.UpdateCache(t)
}

// AddSource gives a package in the folder "packages" a repository with the
// branch main, and a source entry in the distribution.
func (f *Farm) AddSource(t testing.TB, name string) {
	t.Helper()
	f.Run(t, f.Home, "git", "init", "--quiet", "--initial-branch=main", f.GitDir(name))
	f.WritePackage(t, f.GitDir(name), name)
	f.Commit(t, name)
	f.enterSource(t, name)
}

// Commit commits whatever has changed in git/NAME.git.
func (f *Farm) Commit(t testing.TB, name string) {
	t.Helper()
	f.Run(t, f.GitDir(name), "git", "add", "--all")
	f.Run(t, f.GitDir(name), "git", "commit", "--quiet", "--allow-empty", "--message=change")
}

// Release commits a package's sources as a new version, releases that with
// bloom, and enters it in the distribution. It leaves the cache as it was.
func (f *Farm) Release(t testing.TB, name, version string) {
	t.Helper()
	source := f.GitDir(name)
	f.Run(t, source, "sed", "-i", "s|<version>.*<|<version>"+version+"<|", "package.xml")
	f.Commit(t, name)
	f.Run(t, source, "git", "tag", version)

	// bloom takes seconds, so what it made of the same sources is kept between runs.
	tree := f.Run(t, source, "git", "rev-parse", "HEAD^{tree}")
	inputs := strings.Join([]string{track, Distro, f.releaseKeys[name], tree}, "\n")
	f.releaseKeys[name] = fmt.Sprintf("%x", sha256.Sum256([]byte(inputs)))
	kept := filepath.Join(machine.CacheDir(t), "release-"+f.releaseKeys[name]+".tar")

	repository := f.GitDir(name + "-release")
	farmtest.OK(t, os.MkdirAll(repository, 0o755))
	if _, err := os.Stat(kept); err == nil {
		farmtest.Run(t, repository, "tar", "--extract", "--recursive-unlink", "--file", kept)
		f.Own(t, repository)
	} else {
		f.bloom(t, name)
		farmtest.Run(t, repository, "tar", "--create", "--file", kept+".new", ".git", "tracks.yaml")
		farmtest.OK(t, os.Rename(kept+".new", kept))
	}

	f.enterRelease(t, name, version+"-1")
}

// bloom releases the version on a package's branch main into its release repository.
func (f *Farm) bloom(t testing.TB, name string) {
	t.Helper()
	dir := f.GitDir(name + "-release")
	f.Write(t, dir, nil)
	f.Run(t, dir, "git", "init", "--quiet", "--initial-branch=master")

	f.WriteFiles(t, dir, farmtest.Files{"tracks.yaml": fmt.Sprintf(track, f.GitURL(name))})
	f.Commit(t, name+"-release")

	f.Run(t, dir, "rosdep", "update")
	f.Run(t, dir, "git-bloom-release", "--non-interactive", "--unsafe", "--release-increment", "1", Distro)
	f.Run(t, dir, "git", "checkout", "--quiet", "master")
}
