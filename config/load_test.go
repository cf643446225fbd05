package config_test

import (
	"context"
	"encoding/base64"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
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

func load(t *testing.T, files ft.Files) (*config.Farm, error) {
	return config.Load(t.Context(), files.Write(t), config.Options{})
}

func TestYAMLAsPeopleWriteIt(t *testing.T) {
	farm := ft.Must(load(t, ft.Small("a", `.common: &common {jenkins_binary_job_timeout: '90', jenkins_source_job_timeout: 1}
<<: *common
jenkins_source_job_timeout: 20
shared_ccache: On
skip_ignored_packages: no
package_blacklist:
package_whitelist: a
sync:
build_environment_variables: {A1: 1.10, A: yes, B: 'yes'}
targets: {rhel: {9: [x86_64]}}
upload_host: h`)))(t)
	b := farm.Distributions[0].Builds[0]
	got := fmt.Sprint(b.Release.BinaryJob.Timeout, b.Release.SourceJob.Timeout, b.SharedCcache, b.SkipExcluded, b.Env, b.Targets[0].Target, len(b.Targets[0].Whitelist), farm.Warnings)
	if want := "90 20 true false [A=True A1=1.10 B=yes] rhel:9:x86_64 1 []"; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestCacheForms(t *testing.T) {
	manifest := "'" + ft.Manifest("a", "1.0.0") + "'"
	for name, change := range map[string]func(string) string{
		"gzip":    ft.Gzip,
		"mapping": func(s string) string { return strings.Replace(s, "\n- type", "\n  type", 1) },
		"binary": func(s string) string {
			return strings.Replace(s, manifest, "!!binary |\n    "+base64.StdEncoding.EncodeToString([]byte(ft.Manifest("a", "1.0.0"))), 1)
		},
		"python/str": func(s string) string { return strings.Replace(s, manifest, "!!python/str "+manifest, 1) },
		"python/unicode": func(s string) string {
			return strings.Replace(s, "  a: '", "  !!python/unicode a: !!python/unicode '", 1)
		},
	} {
		files := ft.Small("a", "")
		files["cache.yaml"] = change(files["cache.yaml"])
		farm := ft.Must(load(t, files))(t)
		if farm.Distributions[0].Cache.Manifests["a"].Version != "1.0.0" || len(farm.Warnings) > 0 {
			t.Errorf("%s: %v", name, farm.Warnings)
		}
	}
}

func TestErrors(t *testing.T) {
	release := func(text string) ft.Files { return ft.Small("a", text) }
	replace := func(name, content string) ft.Files {
		files := release("")
		files[name] = content
		return files
	}
	doc := func(text string) ft.Files {
		return replace("doc.yaml", "type: doc-build\nversion: 2\nupload_credential_id: x\n"+text).Edit("index.yaml", "    source_builds", "    doc_builds: {default: doc.yaml}\n    source_builds")
	}
	for want, files := range map[string]ft.Files{
		"release.yaml:8:1: a tab is used for indentation":           release("sync:\n\tpackage_count: 1"),
		`release.yaml:7:1: duplicate key "version"`:                 release("version: 1"),
		`release.yaml:7:1: key "Package_Blacklist" is in the wrong`: release("Package_Blacklist: [a]"),
		"release.yaml:7:1: merge conflict marker":                   release("<<<<<<< HEAD\na: 1\n=======\n>>>>>>> other"),
		"release.yaml:8:1: a second YAML document":                  release("---\nsync: {}"),
		"release.yaml:7:7: invalid YAML: unknown anchor":            release("sync: *nowhere"),
		"package_percent must be between 0 and 100":                 release("sync: {package_percent: 101}"),
		"package_blacklist must be a list, not a mapping":           release("package_blacklist: {a: b}"),
		"agent scripts cannot carry":                                release("build_environment_variables: {A: b c}"),
		"control character":                                         release(`jenkins_binary_job_label: "a\x01"`),
		"mixes deb and rpm":                                         release("targets: {ubuntu: {noble: [amd64]}, rhel: {9: [x86_64]}}"),
		`packages cannot be built for "gentoo"`:                     release("targets: {gentoo: {x: [amd64]}}"),
		"lists no architecture":                                     release("targets: {ubuntu: {noble: }}"),
		"release.yaml:7:6: a no-break space":                        release("sync:\u00a0{}"),
		"include loop":                                              release("sync: !include release.yaml"),
		"has 1 urls but 0 keys":                                     release("").Edit("release.yaml", "keys: ['']", "keys: []"),
		`lacks the required key "upload_credential_id"`:             release("").Edit("release.yaml", "upload_credential_id", "#"),
		`has type "source-build" where type "release-build"`:        release("").Edit("index.yaml", "release.yaml", "source.yaml"),
		"version 3 is newer than this rosfarm reads":                release("").Edit("release.yaml", "version: 2", "version: 3"),
		`index.yaml:9:5: unknown key "source_build"`:                release("").Edit("index.yaml", "source_builds", "source_build"),
		"index.yaml:9:30: cannot read ":                             release("").Edit("index.yaml", "source.yaml", "absent.yaml"),
		`"test" is not in the rosdistro index`:                      release("").Edit("rosdistro.yaml", "test:", "other:"),
		`"../up" cannot be used as a name`:                          release("").Edit("index.yaml", "{default: release", "{../up: release"),
		`"a|b" cannot be used as a name`:                            release("").Edit("distribution.yaml", "  a:", "  a|b:"),
		"package.xml of a: line 1: </packag>":                       release("").Edit("cache.yaml", "</package>", "</packag>"),
		"this is the cache of other, not of test":                   release("").Edit("cache.yaml", "name: test", "name: other"),
		"this is an HTML page":                                      replace("distribution.yaml", "<!DOCTYPE html>\n<html>404</html>"),
		"the file is empty":                                         replace("distribution.yaml", "# nothing\n"),
		"cut off":                                                   replace("cache.yaml", ft.Gzip(release("")["cache.yaml"])[:100]),
		"exactly one target, not 2":                                 doc("targets: {ubuntu: {noble: [amd64, arm64]}}"),
		"install_apt_packages cannot be used with":                  doc("install_apt_packages: [x]\ntargets: {ubuntu: {noble: [amd64]}}"),
	} {
		_, err := load(t, files)
		ft.Contains(t, err, want)
	}
}

func TestWarnings(t *testing.T) {
	files := ft.Small("a; b", "jenkins_binary_job_label: “\xc7\xe8\xe3\xe8”\npackage_blacklst: [a]\nnotifications: {emails: [nobody]}\ntargets: {_config: {custom: 1}, ubuntu: {jammy: [amd64]}}").
		Edit("distribution.yaml", "a-release.git', version: 1.0.0-1", "a-release.git', version: 1.0.1-1").
		Edit("distribution.yaml", "b.git', version: main}", "b.git', test_pull_requests: true}\n    status: maintaned").
		Edit("distribution.yaml", "https://github.com/example/a", "https://me:hunter2@github.com/example/a").
		Edit("cache.yaml", "  b: '", "  .b: '")
	farm := ft.Must(load(t, files))(t)
	ft.Contains(t, farm.Warnings, `did you mean "package_blacklist"`, "not a plain mail address", "jammy is not among the release_platforms",
		"a is held: the cache is stale (it has 1.0.0-1, the distribution 1.0.1-1)", "b is held: its manifest is missing",
		`did you mean "maintained"`, "is not a branch", "holds a password or token", "curly quotes", "another code page")
	if len(farm.Warnings) != 10 || strings.Contains(fmt.Sprint(farm.Distributions[0].Contents.Repositories[0].Source, farm.Warnings), "hunter2") {
		t.Errorf("%v", farm.Warnings)
	}
}

func TestDuplicateKeyInAPlot(t *testing.T) {
	const build = "type: ci-build\nversion: 1\ntargets: {}\nshow_plots: {g: [{master_csv_name: a, style: line, num_builds: 1, num_builds: 2}]}\n"
	farm := ft.Must(loadAny(t, ft.Files{"index.yaml": build}.Write(t)))(t)
	if ft.Contains(t, farm.Warnings, `duplicate key "num_builds"`); farm.Builds[0].CI.Plots[0].Builds != 2 {
		t.Error("the last value does not win")
	}
}

func TestREP141(t *testing.T) {
	files := ft.Small("a", "")
	files["index.yaml"] = "type: index\nversion: 2\ndistributions:\n  test: {distribution: distribution.yaml, release_cache: cache.yaml, release_builds: [release-build.yaml, release-build_red-hat.yaml]}\n"
	files["release-build.yaml"] = `type: release-build
version: 1
jenkins_url: http://one.example.org/
jenkins_binarydeb_job_timeout: 5
targets:
  _config: {apt_target_repository: 'http://a', apt_mirrors: ['http://mirror']}
  ubuntu: {noble: {amd64: , arm64: {_config: {apt_target_repository: 'http://b'}}}}`
	files["release-build_red-hat.yaml"] = "type: release-build\nversion: 1\njenkins_url: http://two.example.org\ntargets: {rhel: {_config: {yum_repository: 'http://yum'}, 9: {x86_64: }}}"
	var got []string
	for _, b := range ft.Must(load(t, files))(t).Distributions[0].Builds {
		for _, on := range b.Targets {
			got = append(got, fmt.Sprintln(b.Name, b.JenkinsURL, b.Release.BinaryJob.Timeout, b.Release.UploadCredentialID, b.SkipExcluded, on.TargetRepository, on.Repositories))
		}
	}
	want := `default http://one.example.org 5 jenkins-agent true http://a [{http://mirror } {http://a }]
default http://one.example.org 5 jenkins-agent true http://b [{http://mirror } {http://b }]
red-hat http://two.example.org 0 jenkins-agent true http://yum [{http://yum/$releasever/$basearch/ }]
`
	if strings.Join(got, "") != want {
		t.Errorf("got\n%s", got)
	}
	_, err := load(t, files.Edit("release-build.yaml", "noble", "jammy"))
	ft.Contains(t, err, "release-build.yaml:7:12: ubuntu jammy is not among the release_platforms")
}

func TestOverHTTP(t *testing.T) {
	files := ft.Small("a", "").Edit("index.yaml", "{default: release.yaml}", "{default: release.yaml, again: ./release.yaml}").Edit("index.yaml", "rosfarm:", "#")
	var mu sync.Mutex
	served := map[string]int{}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		mu.Lock()
		defer mu.Unlock()
		name := filepath.Base(r.URL.Path)
		_, password, _ := r.BasicAuth()
		switch served[name]++; {
		case password != "hunter2":
			w.WriteHeader(http.StatusUnauthorized)
		case name == "source.yaml" && served[name] == 1:
			w.WriteHeader(http.StatusServiceUnavailable)
		case name == "cache.yaml" && served[name] == 1:
			w.Header().Set("Content-Length", "9999") // the reply breaks off
		default:
			w.Header().Set("Content-Encoding", "gzip")
			fmt.Fprint(w, ft.Gzip(files[name]))
		}
	}))
	defer server.Close()
	t.Setenv("HOME", t.TempDir())
	index := server.URL + "/farm/index.yaml"

	farm := ft.Must(config.Load(t.Context(), strings.Replace(index, "//", "//me:hunter2@", 1), config.Options{}))(t)
	if want := "map[cache.yaml:2 distribution.yaml:1 index.yaml:1 release.yaml:1 rosdistro.yaml:1 source.yaml:2]"; fmt.Sprint(served) != want {
		t.Errorf("served %v", served)
	}
	if all := fmt.Sprint(farm.Index, farm.Settings, farm.Inputs); strings.Contains(all, "hunter2") || farm.Settings.RosdistroIndexURL != server.URL+"/farm/rosdistro.yaml" {
		t.Errorf("the farm holds %s", all)
	}

	_, err := config.Load(t.Context(), index, config.Options{})
	ft.Contains(t, err, "401", "ROSFARM_AUTH_127_0_0_1")
	ft.OK(t, ft.Files{".netrc": "default login me password hunter2\n"}.WriteTo(os.Getenv("HOME")))
	_, err = config.Load(t.Context(), index, config.Options{})
	ft.Contains(t, err, "401")
	ft.OK(t, ft.Files{".netrc": "machine 127.0.0.1 login me password hunter2\n"}.WriteTo(os.Getenv("HOME")))
	ft.Must(config.Load(t.Context(), index, config.Options{}))(t)

	t.Setenv("HOME", t.TempDir())
	t.Setenv("ROSFARM_AUTH_127_0_0_1", "me:hunter2")
	local := "file://" + files.Write(t)
	mu.Lock()
	files["release.yaml"] += "sync: !include " + local
	mu.Unlock()
	_, err = config.Load(t.Context(), index, config.Options{})
	ft.Contains(t, err, "a remote file may not refer to the local file")
}
