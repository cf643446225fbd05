package config_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner/explain"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// distributionFile returns a file that releases each "repository: [packages]" at the given version.
func distributionFile(version string, repositories ...string) string {
	text := "type: distribution\nversion: 2\nrelease_platforms: {ubuntu: [noble]}\nrepositories:\n"
	for _, repository := range repositories {
		name, packages, _ := strings.Cut(repository, ": ")
		text += fmt.Sprintf(`  %s:
    release:
      url: https://git.example.org/%[1]s-release.git
      version: %s
      packages: %s
      tags: {release: 'release/test/{package}/{version}'}
    source: {type: git, url: 'https://git.example.org/%[1]s.git', version: main}
`, name, version, packages)
	}
	return text
}

// overlaid returns a farm whose repository "base" releases a and b, with the
// given files over it and a current cache.
func overlaid(overlays ...string) ft.Files {
	files := ft.Small("a; b", "")
	files["distribution.yaml"] = distributionFile("1.0.0-1", "base: [a, b]")

	list := "distribution.yaml"
	embedded := "!include distribution.yaml"
	for i, overlay := range overlays {
		name := fmt.Sprintf("overlay%d.yaml", i+1)
		files[name] = overlay
		list += ", " + name
		embedded += ", !include " + name
	}

	files["cache.yaml"] = fmt.Sprintf(`type: cache
version: 2
name: test
distribution_file: [%s]
release_package_xmls: {a: '%s', b: '%s'}
`, embedded, ft.Manifest("a", "1.0.0"), ft.Manifest("b", "1.0.0"))
	return files.Edit("rosdistro.yaml", "[distribution.yaml]", "["+list+"]")
}

func TestOverlayMovesAPackage(t *testing.T) {
	farm := mustLoad(t, overlaid(distributionFile("1.0.0-7", "fork: [a]")))
	d := farm.Distributions[0]

	equal(t, "warnings", len(farm.Warnings), 0)
	equal(t, "a's repository", d.Contents.Packages["a"].Name, "fork")
	equal(t, "a's version", d.Contents.Packages["a"].Release.Version, "1.0.0-7")

	base := d.Contents.Repository("base")
	equal(t, "b's repository", d.Contents.Packages["b"], base)
	equal(t, "kept packages", base.Release.Packages, []string{"b"})
	equal(t, "moved packages", base.MovedPackages, []string{"a"})
	equal(t, "the base file's own packages", d.Files[0].Repositories[0].Release.Packages, []string{"a", "b"})
}

func TestWhyTellsOfAMovedPackage(t *testing.T) {
	plan := overlaid(distributionFile("1.0.0-7", "fork: [a]")).Plan(t)

	for _, name := range []string{"a", "base"} {
		var text strings.Builder
		subjects := ft.Must(explain.Why(plan, name))(t)
		ft.OK(t, explain.WriteText(&text, plan, subjects))
		ft.Contains(t, text.String(),
			"a comes from repository fork (", "overlay1.yaml:5:3), which overrides repository base (")
	}
}

func TestMaintainersFollowAMovedPackage(t *testing.T) {
	files := overlaid(distributionFile("1.0.0-7", "fork: [a]"))
	files["source.yaml"] += "notifications: {maintainers: true}\n"
	plan := files.Plan(t)

	base := plan.Job("Tdev__base__ubuntu_noble_amd64")
	fork := plan.Job("Tdev__fork__ubuntu_noble_amd64")
	equal(t, "base's maintainers", base.Maintainers, []string{"b@example.org"})
	equal(t, "fork's maintainers", fork.Maintainers, []string{"a@example.org"})
}

func TestBuildThatSkipsTheOverlayKeepsThePackage(t *testing.T) {
	files := overlaid(distributionFile("1.0.0-7", "fork: [a]") + "tags: [mine]\n")
	files["release.yaml"] += "tag_blacklist: [mine]\n"

	equal(t, "a's repository", releaseBuild(mustLoad(t, files)).Contents.Packages["a"].Name, "base")
}

func TestDroppedPackageDoesNotMoveBack(t *testing.T) {
	files := overlaid(distributionFile("1.0.0-7", "fork: [a]"), distributionFile("1.0.0-8", "fork: [c]"))

	equal(t, "a's repository", mustLoad(t, files).Distributions[0].Contents.Packages["a"], (*config.Repository)(nil))
}

func TestPackageTwiceInOneFile(t *testing.T) {
	_, err := load(t, overlaid(distributionFile("1.0.0-7", "fork: [a]", "other: [a]")))
	ft.Contains(t, err, "overlay1.yaml:12:3: package a is in two repositories: other, and fork")
}
