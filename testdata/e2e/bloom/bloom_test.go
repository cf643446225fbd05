// Package bloom_test holds the packaging of "rosfarm release" to that of git-bloom-release. It needs no Docker.
package bloom_test

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rosfarm/rosfarm/config"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// packages are real ones of Jazzy, and say why each is here.
var packages = map[string]string{
	"angles":        "ament_cmake, with test dependencies",
	"std_msgs":      "an interface package",
	"launch_ros":    "ament_python, with rosdep keys",
	"ros_workspace": "the one that must not depend on itself",
	"mavros_msgs":   "conditions, and a dependency on another of these",
}

const track = `tracks:
  jazzy:
    name: upstream
    ros_distro: jazzy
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
    - git-bloom-generate -y rosrelease jazzy --source upstream -i :{release_inc}
    - git-bloom-generate -y rosdebian --prefix release/jazzy jazzy -i :{release_inc} --os-name ubuntu
`

// version is that of all the packages, since bloom takes only one in a repository.
const version = "99.0.0"

func TestControlAgreesWithGitBloomRelease(t *testing.T) {
	ft.Need(t, "git-bloom-release", "rosdep")
	jazzy := ft.Shared(t, "farms/jazzy")
	index := jazzy + "/rosdistro/index-v4.yaml"
	dir := t.TempDir()

	workspace(t, index).Commit(t, dir+"/src")
	ft.Git(t, dir+"/src", "tag", version)

	ft.Run(t, ft.Path(), "go", "build", "-o", dir+"/rosfarm", "./cmd/rosfarm")
	ft.Run(t, dir, dir+"/rosfarm", "init", "farm", "--on", "jazzy", "--target", "ubuntu:noble:amd64",
		"--from", index, "--rosdep", jazzy+"/rosdep", "--apt", "http://127.0.0.1:9/apt", "--apt-key", "none")
	ft.Run(t, dir, dir+"/rosfarm", "release", "farm", "src")
	releaseWithBloom(t, dir, jazzy)

	for pkg, kind := range packages {
		tag := config.Target{OS: "ubuntu", Code: "noble"}.PackagingTag("jazzy", pkg, version+"-1")
		names := []string{"control", "gbp.conf", "copyright", "compat", "source/format"}
		if pkg != "ros_workspace" {
			names = append(names, "rules")
		}
		for _, name := range names {
			want := ft.Git(t, dir+"/bloomed", "show", tag+":debian/"+name)
			got := ft.Git(t, dir+"/farm/releases/"+pkg+".git", "show", tag+":debian/"+name)
			if diff := cmp.Diff(want, got); diff != "" {
				t.Errorf("debian/%s of %s (%s): -bloom +ours:\n%s", name, pkg, kind, diff)
			}
		}
	}
	ft.Contains(t, ft.Git(t, dir+"/bloomed", "show", "debian/ros-jazzy-std-msgs_"+version+"-1_noble:debian/control"),
		"ros-jazzy-rosidl-typesupport-fastrtps-c,")
}

// workspace takes the packages' manifests from Jazzy's cache.
func workspace(t *testing.T, index string) ft.Files {
	farm := ft.Must(config.Load(t.Context(), index, config.Options{BareIndex: true, KeepSources: true}))(t)
	manifests := farm.Distributions[0].Cache.Source.Get("release_package_xmls")
	versionElement := regexp.MustCompile(`<version>[^<]*`)

	files := ft.Files{}
	for pkg := range packages {
		files[pkg+"/package.xml"] = versionElement.ReplaceAllString(manifests.TextOf(pkg), "<version>"+version)
		files[pkg+"/LICENSE"] = "A manifest may name this file.\n"
	}
	return files
}

// releaseWithBloom releases dir/src into dir/bloomed, with the real rosdep in a home folder of its own.
func releaseWithBloom(t *testing.T, dir, jazzy string) {
	var sources strings.Builder
	for _, name := range []string{"base", "python", "ruby"} {
		fmt.Fprintf(&sources, "yaml file://%s/rosdep/%s.yaml\n", jazzy, name)
	}
	ft.OK(t, ft.Files{
		"sources/10.list": sources.String(),
		".gitconfig":      "[user]\nname = test\nemail = test@example.org\n",
		// Every bloom command starts this one, which would look for a newer bloom on the web.
		"bin/bloom-update": "#!/bin/sh\n",
	}.WriteTo(dir))

	repository := dir + "/bloomed"
	ft.Files{"tracks.yaml": fmt.Sprintf(track, dir+"/src")}.Commit(t, repository)
	ft.Git(t, repository, "branch", "--move", "master")

	run := func(command ...string) {
		ft.Run(t, repository, append([]string{
			"env", "--unset=ROS_HOME", "HOME=" + dir, "PATH=" + dir + "/bin:" + os.Getenv("PATH"), "BLOOM_SKIP_ROSDEP_UPDATE=1",
			"ROSDEP_SOURCE_PATH=" + dir + "/sources", "ROSDISTRO_INDEX_URL=file://" + jazzy + "/rosdistro/index-v4.yaml",
		}, command...)...)
	}
	run("rosdep", "update")
	run("git-bloom-release", "--non-interactive", "--unsafe", "--release-increment", "1", "jazzy")
}
