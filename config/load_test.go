package config_test

import (
	"context"
	"encoding/base64"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/example"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func ExampleLoad() {
	dir, _ := os.MkdirTemp("", "farm")
	defer os.RemoveAll(dir)
	_ = example.Write(dir)

	farm, err := config.Load(context.Background(), dir+"/index.yaml", config.Options{})
	for _, problem := range diag.Errors(err) {
		fmt.Println(problem)
	}
	for _, target := range farm.Distributions[0].Builds[0].Targets {
		for _, entry := range target.Blacklist {
			fmt.Printf("%s: %s on line %d: %s\n", target.Target, entry.Name, entry.Line, entry.Comment)
		}
	}
	// Output: ubuntu:noble:arm64: lidar_sdk on line 27: the vendor ships it for amd64 only
}

func TestYAMLAsPeopleWriteIt(t *testing.T) {
	farm := mustLoad(t, withRelease(`.common: &common {jenkins_binary_job_timeout: '90', jenkins_source_job_timeout: 1}
<<: *common
jenkins_source_job_timeout: 20
shared_ccache: On
skip_ignored_packages: no
package_blacklist:
package_whitelist: a
sync:
build_environment_variables: {A1: 1.10, A: yes, B: 'yes'}
targets: {rhel: {9: [x86_64]}}
upload_host: h`))
	b := releaseBuild(farm)

	equal(t, "a merged, quoted timeout", b.Release.BinaryJob.Timeout, 90)
	equal(t, "a timeout that overrides a merged one", b.Release.SourceJob.Timeout, 20)
	equal(t, "On", b.SharedCcache, true)
	equal(t, "no", b.SkipExcluded, false)
	equal(t, "the environment", b.Env, []string{"A=True", "A1=1.10", "B=yes"})
	equal(t, "a target with a number and a list", b.Targets[0].Target.String(), "rhel:9:x86_64")
	equal(t, "a single name as a list", names(b.Targets[0].Whitelist), []string{"a"})
	noWarnings(t, farm)
}

func TestCacheForms(t *testing.T) {
	manifest := ft.Manifest("a", "1.0.0")
	quoted := "'" + manifest + "'"
	binary := "!!binary |\n    " + base64.StdEncoding.EncodeToString([]byte(manifest))
	replace := func(old, replacement string) func(string) string {
		return func(s string) string { return strings.Replace(s, old, replacement, 1) }
	}

	forms := map[string]func(string) string{
		"gzip":                    ft.Gzip,
		"one file, not in a list": replace("\n- type", "\n  type"),
		"binary":                  replace(quoted, binary),
		"python/str":              replace(quoted, "!!python/str "+quoted),
		"python/unicode":          replace("  a: '", "  !!python/unicode a: !!python/unicode '"),
	}
	for name, rewrite := range forms {
		t.Run(name, func(t *testing.T) {
			files := withRelease("")
			files["cache.yaml"] = rewrite(files["cache.yaml"])
			farm := mustLoad(t, files)

			equal(t, "the cached version", farm.Distributions[0].Cache.Manifests["a"].Version, "1.0.0")
			noWarnings(t, farm)
		})
	}
}

func TestWarnings(t *testing.T) {
	const windows1251 = "\xc7\xe8\xe3\xe8"
	files := ft.Small("a; b", "jenkins_binary_job_label: “"+windows1251+`”
package_blacklst: [a]
notifications: {emails: [nobody]}
targets: {_config: {custom: 1}, ubuntu: {jammy: [amd64]}}`)
	files.Edit("distribution.yaml", "a-release.git', version: 1.0.0-1", "a-release.git', version: 1.0.1-1")
	files.Edit("distribution.yaml", "b.git', version: main}", "b.git', test_pull_requests: true}\n    status: maintaned")
	files.Edit("distribution.yaml", "https://github.com/example/a", "https://me:hunter2@github.com/example/a")
	files.Edit("cache.yaml", "  b: '", "  .b: '")
	farm := mustLoad(t, files)

	want := []string{
		"curly quotes",
		"another code page",
		`did you mean "package_blacklist"`,
		"not a plain mail address",
		"jammy is not among the release_platforms",
		"a is held: the cache is stale (it has 1.0.0-1, the distribution 1.0.1-1)",
		"is not a branch",
		`did you mean "maintained"`,
		"holds a password or token",
		"b is held: its manifest is missing",
	}
	ft.Contains(t, farm.Warnings, want...)
	equal(t, "the number of warnings", len(farm.Warnings), len(want))

	source := farm.Distributions[0].Contents.Repository("a").Source
	equal(t, "the URL that had a password", source.URL, "https://github.com/example/a.git")
	lacks(t, farm.Warnings, "hunter2")
}

func TestDuplicateKeyInAPlot(t *testing.T) {
	farm := mustLoadFile(t, `type: ci-build
version: 1
targets: {}
show_plots: {g: [{master_csv_name: a, style: line, num_builds: 1, num_builds: 2}]}
`)

	ft.Contains(t, farm.Warnings, `duplicate key "num_builds"`)
	equal(t, "the value that wins", farm.Builds[0].CI.Plots[0].Builds, 2)
}
