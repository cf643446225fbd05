package templates_test

import (
	"maps"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func wantFiles(t *testing.T, dir string, want ft.Files) {
	t.Helper()
	if diff := cmp.Diff(want, filesBelow(t, dir)); diff != "" {
		t.Errorf("in %s (-want +got):\n%s", dir, diff)
	}
}

// siteFarm has the job doc_site, which builds the repository "source".
func siteFarm(t *testing.T, kind, more string) *docFarm {
	f := newDocFarm(t)
	f.repository(t, "source", ft.Files{"docker/image/Dockerfile": "FROM scratch\n"})
	f.Files["index.yaml"] += "doc_builds: {site: site.yaml}\n"
	f.Files["site.yaml"] = f.docBuild(kind, "doc_repositories: ['https://github.com/example/source.git']\n"+more)
	return f
}

func TestDockerBuildPushes(t *testing.T) {
	ft.Long(t)
	const (
		write  = "cd upload_repository; echo new >index.html\n"
		git    = "git -c user.name=container -c user.email=container@example.org "
		commit = git + "commit --quiet --all --message 'by the container'\n"
		// rival pushes while the job is running.
		rival = git + `-C "$PAGES" commit --quiet --allow-empty --message 'by a rival'` + "\n"
		ours  = "Update documentation from x\n"
	)

	tests := []struct{ name, container, page, log string }{
		{name: "nothing changed", page: "old\n"},
		{name: "files were left", container: write, page: "new\n", log: ours},
		{name: "the container committed", container: write + commit, page: "new\n", log: "by the container\n"},
		{
			name:      "it committed and left more",
			container: write + commit + "echo newer >index.html\n",
			page:      "newer\n",
			log:       ours + "by the container\n",
		},
		{
			name:      "someone else pushed first",
			container: write + commit + rival,
			page:      "new\n",
			log:       "by the container\nby a rival\n",
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			f, pages := pagesFarm(t)
			f.agent(t, test.container).mustRun(t, f.job(t, "doc_site"), "PAGES="+pages)

			wantFiles(t, pages, ft.Files{"index.html": test.page})
			if log := ft.Git(t, pages, "log", "--format=%s"); log != test.log+"commit\n" {
				t.Errorf("the commits are:\n%s", log)
			}
		})
	}

	t.Run("a refused push fails the job", func(t *testing.T) {
		f, pages := pagesFarm(t)
		ft.Git(t, pages, "config", "receive.denyCurrentBranch", "refuse")

		out, err := f.agent(t, write+commit).run(t, f.job(t, "doc_site"), nil)
		if err == nil {
			t.Errorf("the job passed:\n%s", out)
		}
		ft.Contains(t, out, "[remote rejected]")
	})
}

// pagesFarm is a siteFarm that pushes to the repository that it returns.
func pagesFarm(t *testing.T) (f *docFarm, pages string) {
	f = siteFarm(t, "docker_build", "upload_repository_branch: main\n")
	f.Edit("site.yaml", "upload_root: \""+f.site+"\"", "upload_repository_url: https://github.com/example/pages.git")
	f.repository(t, "pages", ft.Files{"index.html": "old\n"})
	return f, f.gitDir("pages")
}

func TestDockerBuildUploads(t *testing.T) {
	f := siteFarm(t, "docker_build", "upload_host: docs\n")
	ft.OK(t, ft.Files{"stale.html": "old\n"}.WriteTo(f.site))

	const container = "cd repositories/source; mkdir -p build/html; echo new >build/html/index.html"
	f.agent(t, container).mustRun(t, f.job(t, "doc_site"))
	wantFiles(t, f.site, ft.Files{"index.html": "new\n"})
}

func TestMakeTargetUploads(t *testing.T) {
	f := siteFarm(t, "make_target", docTarget)
	ft.OK(t, ft.Files{
		"independent/api/other/html/index.html": "old\n",
	}.WriteTo(f.site))

	const container = `html=generated_documentation/independent/api/source/html
mkdir -p $html; echo new >$html/index.html`
	f.agent(t, container).mustRun(t, f.job(t, "doc_site"))
	wantFiles(t, f.site, ft.Files{
		"independent/api/other/html/index.html":  "old\n",
		"independent/api/source/html/index.html": "new\n",
	})
}

// robotSources has two packages, and copies of another repository's in places where no tool looks.
var robotSources = ft.Files{
	"arm/package.xml":                "<package><!-- <name>arm_msgs</name> --><name>\n arm </name></package>",
	"arm/test/fixture/package.xml":   ft.Manifest("arm_msgs", "1.0.0"),
	"more/gripper-pkg/package.xml":   ft.Manifest("gripper", "1.0.0"),
	"vendor/COLCON_IGNORE":           "",
	"vendor/arm_msgs/package.xml":    ft.Manifest("arm_msgs", "1.0.0"),
	".attic/arm_msgs/package.xml":    ft.Manifest("arm_msgs", "1.0.0"),
	"old/arm_msgs/package.xml":       ft.Manifest("arm_msgs", "1.0.0"),
	"old/arm_msgs/CATKIN_IGNORE":     "",
	"more/gripper-pkg/CHANGELOG.rst": "",
}

// documenters says, for each type of doc job, which files its containers make for
// the package PKG, and where each of them belongs on the site.
var documenters = map[string]map[string]string{
	"rosdoc2": {
		"ws/docs_output/PKG/index.html":        "test/api/PKG/index.html",
		"ws/docs_output/PKG/generated/PKG.tag": "test/api/PKG/generated/PKG.tag",
	},
	"rosdoc_lite": {
		"generated_documentation/api_rosdoc/PKG/html/index.html": "test/api/PKG/html/index.html",
		"generated_documentation/api_rosdoc/PKG/manifest.yaml":   "test/api/PKG/manifest.yaml",
		"generated_documentation/api/PKG/manifest.yaml":          "test/api/PKG/manifest.yaml",
		"generated_documentation/changelogs/PKG/changelog.html":  "test/changelogs/PKG/changelog.html",
		"generated_documentation/symbols/PKG.tag":                "test/symbols/PKG.tag",
		"generated_documentation/deps/PKG":                       "test/deps/PKG",
		"generated_documentation/locations/PKG":                  "test/locations/PKG",
		"generated_documentation/metapackage_deps/PKG":           "test/metapackage_deps/PKG",
	},
}

// withDocJob gives "robot" a doc entry, and the farm a build file for it.
func (f *docFarm) withDocJob(t *testing.T, kind, entry, more string) {
	f.repository(t, "robot", robotSources)
	f.repository(t, "msgs", ft.Files{"package.xml": ft.Manifest("arm_msgs", "1.0.0")})

	f.Files["index.yaml"] += "    doc_builds: {default: doc.yaml}\n"
	f.Files["doc.yaml"] = f.docBuild(kind, docTarget+more)
	f.Files["distribution.yaml"] = `type: distribution
version: 2
release_platforms: {ubuntu: [noble]}
repositories:
  robot:
    doc: {type: git, url: 'https://github.com/example/robot.git', version: main, ` + entry + `}
  msgs:
    doc: {type: git, url: 'https://github.com/example/msgs.git', version: main}
`
	f.Edit("index.yaml", "    release_builds: {default: release.yaml}\n", "")
}

const robotDocJob = "Tdoc__robot__ubuntu_noble_amd64"

func TestDocJobPublishesOnlyItsOwnPackages(t *testing.T) {
	ft.Long(t)
	// A failed build leaves its depends in the workspace, even if the entry then drops them.
	entries := map[string]string{"with depends": "depends: [msgs]", "with leftovers": "depends: []"}

	for kind, outputs := range documenters {
		for name, entry := range entries {
			t.Run(kind+" "+name, func(t *testing.T) {
				f := newDocFarm(t)
				f.withDocJob(t, kind, entry,
					"doc_tag_index_repository: {type: git, url: 'https://github.com/example/tags.git', version: main}\n")
				f.repository(t, "tags", ft.Files{"test/arm_msgs.tag": "theirs"})

				made := ft.Files{}
				before := ft.Files{"test/api/arm/stale.html": "old"}
				want := ft.Files{}
				for output, published := range outputs {
					for _, pkg := range []string{"arm", "gripper", "arm_msgs"} {
						made[strings.ReplaceAll(output, "PKG", pkg)] = "ours"
						want[strings.ReplaceAll(published, "PKG", pkg)] = "ours"
					}
					theirs := ft.Files{strings.ReplaceAll(published, "PKG", "arm_msgs"): "theirs"}
					maps.Copy(before, theirs)
					maps.Copy(want, theirs)
				}
				ft.OK(t, before.WriteTo(f.site))

				a := f.agent(t, `cp -R "$HOME/made/." .`)
				ft.OK(t, made.WriteTo(a.root+"/made"))
				ft.OK(t, robotSources.WriteTo(a.workspace+"/ws/src/robot"))
				a.mustRun(t, f.job(t, robotDocJob))

				wantFiles(t, f.site, want)
				wantFiles(t, f.gitDir("tags"), ft.Files{
					"test/arm.tag":      "ours",
					"test/gripper.tag":  "ours",
					"test/arm_msgs.tag": "theirs",
				})
			})
		}
	}
}

// When nothing has changed, the first container makes only stamps, and no Dockerfile for a second.
func TestUnchangedRosdocLiteJobKeepsTheSite(t *testing.T) {
	f := newDocFarm(t)
	f.withDocJob(t, "rosdoc_lite", "", "")
	site := ft.Files{
		"test/api/arm/html/index.html": "page",
		"test/api/arm/manifest.yaml":   "manifest",
		"test/hashes/robot":            "hash",
		"test/hashes/msgs":             "hash",
		"test/symbols/arm_msgs.tag":    "tags",
	}
	ft.OK(t, site.WriteTo(f.site))

	a := f.agent(t, `cp -R rosdoc_index "$HOME/seen"
mkdir -p generated_documentation/api/arm; : >generated_documentation/api/arm/stamp`)
	ft.OK(t, robotSources.WriteTo(a.workspace+"/ws/src/robot"))
	a.mustRun(t, f.job(t, robotDocJob))

	wantFiles(t, a.root+"/seen", ft.Files{
		"test/api/arm/manifest.yaml": "manifest",
		"test/hashes/robot":          "hash",
		"test/symbols/arm_msgs.tag":  "tags",
	})
	site["test/api/arm/stamp"] = ""
	wantFiles(t, f.site, site)
}
