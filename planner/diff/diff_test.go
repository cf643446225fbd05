package diff_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/planner/diff"
	"github.com/rosfarm/rosfarm/templates"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// replacement is an edit to one of a farm's files.
type replacement struct {
	file, old, new string
}

// diffText returns what diff prints for some edits to a farm.
func diffText(t *testing.T, farm ft.Files, edits ...replacement) string {
	t.Helper()
	edited := maps.Clone(farm)
	for _, e := range edits {
		edited.Edit(e.file, e.old, e.new)
	}

	renderer, err := templates.New("")
	ft.OK(t, err)
	d, err := diff.Plans(t.Context(), farm.Plan(t), edited.Plan(t), renderer.Fingerprints)
	ft.OK(t, err)
	return d.Text(false)
}

func TestChangedValuesAreShown(t *testing.T) {
	const release = "jenkins_binary_job_timeout: 60\nsync: {package_percent: 90}"
	timeout := replacement{file: "release.yaml", old: "timeout: 60", new: "timeout: 45"}
	timezone := replacement{file: "index.yaml", old: "rosfarm: {", new: "rosfarm: {timezone: CET, "}
	tests := []struct {
		edits []replacement
		want  string
	}{
		{
			edits: []replacement{{file: "distribution.yaml", old: "version: main", new: "version: devel"}},
			want:  "a change of branch from main to devel changes 3 repositories",
		},
		{
			edits: []replacement{{file: "distribution.yaml", old: "example/a.git", new: "fork/a.git"}},
			want:  "url from https://github.com/example/a.git to https://github.com/fork/a.git",
		},
		{
			edits: []replacement{{file: "cache.yaml", old: "<depend>a</depend>", new: "<depend>b</depend>"}},
			want:  "a change of upstream packages (adds b; drops a)",
		},
		{
			edits: []replacement{{file: "release.yaml", old: "credential_id: upload", new: "credential_id: other"}},
			want:  "upload_credential_id from upload to other",
		},
		{
			edits: []replacement{{file: "index.yaml", old: "rosfarm: {", new: "rosfarm: {name: lab, "}},
			want:  "rosfarm name from default to lab",
		},
		{
			edits: []replacement{{file: "release.yaml", old: "/building", new: "/fresh"}},
			want:  "repositories url from http://127.0.0.1:1/building to http://127.0.0.1:1/fresh",
		},
		{
			edits: []replacement{timeout, timezone},
			want:  "a change of timeout from 60 to 45, timezone from UTC to CET changes 3 packages",
		},
		{
			edits: []replacement{timeout, timezone}, // the source jobs have a timeout of their own
			want:  "a change of timezone from UTC to CET changes 3 packages on test ubuntu:noble ",
		},
		{
			edits: []replacement{{file: "release.yaml", old: "percent: 90", new: "percent: 99.5"}},
			want:  "ubuntu:noble:amd64: package_percent from 90 to 99.5\n",
		},
	}
	for _, test := range tests {
		ft.Contains(t, diffText(t, ft.Small("a; b; c: a", release), test.edits...), test.want)
	}
}

func TestAnOverrideExplainsOnlyItsOwnJob(t *testing.T) {
	const overrides = "jenkins_binary_job_timeout_overrides: {a: 90}\njenkins_binary_job_weight_overrides: {b: 2}"
	farm := ft.Small("a; b; c", "jenkins_binary_job_timeout: 60\n# overrides")
	text := diffText(t, farm, replacement{file: "release.yaml", old: "# overrides", new: overrides})

	ft.Contains(t, text,
		"a change of timeout from 60 to 90 changes 1 package",
		"a change of weight from none to 2 changes 1 package")
}

func TestSecretsAreNotShown(t *testing.T) {
	farm := ft.Small("a", "build_environment_variables: {file: SECRET1, GONE: SECRET2}").
		Edit("release.yaml", "['http://", "['http://user:SECRET3@")
	text := diffText(t, farm,
		replacement{file: "release.yaml", old: "GONE", new: "NEW"},
		replacement{file: "release.yaml", old: "SECRET1", new: "SECRET4"},
		replacement{file: "release.yaml", old: "SECRET3", new: "SECRET5"},
		replacement{file: "release.yaml", old: "keys: ['']", new: "keys: [SECRET6]"},
	)

	ft.Contains(t, text, "variables GONE (removed)", "variables NEW (added)", "variables file (value not shown)",
		"repository keys (added)")
	if strings.Contains(text, "SECRET") {
		t.Errorf("a secret is shown:\n%s", text)
	}
}

func TestLongValueIsCutToItsDifference(t *testing.T) {
	farm := ft.Small("a", "").Edit("distribution.yaml", "version: main", "version: "+strings.Repeat("x", 300)+"old")
	text := diffText(t, farm, replacement{file: "distribution.yaml", old: "xold", new: "xnew"})

	lead := "…" + strings.Repeat("x", 30)
	ft.Contains(t, text, "branch from "+lead+"old to "+lead+"new changes")
}

func TestMarkdownFitsAComment(t *testing.T) {
	ft.Long(t)
	d := &diff.Diff{}
	for i := range 3000 {
		name := fmt.Sprint("a_rather_long_package_name_", i)
		d.Versions = append(d.Versions, diff.Version{Distro: "jazzy", Repository: name, Old: "1|0", New: "<b>@team"})
		d.Groups = append(d.Groups, &diff.Group{
			Change: diff.Disabled,
			Cause:  "blacklisting " + name,
			Noun:   "package",
			Names:  slices.Repeat([]string{name}, 30),
		})
	}

	text := d.Markdown()
	if len(text) > 65536 || len(text) < 20000 {
		t.Errorf("the comment has %d bytes", len(text))
	}
	ft.Contains(t, text, "Versions: 3000 changed", " and 27 more", "more; `rosfarm diff` lists them all")
	ft.Contains(t, text, `| 1\|0 | &lt;b>@&#8203;team |`)
}

func TestBuildsOfNewVersions(t *testing.T) {
	farm := ft.Small("app: lib; lib: base; base; tool: base; alone", "targets: {ubuntu: {noble: {amd64: , arm64: }}}")
	release := func(repository string) replacement {
		const entry = "/%s-release.git', version: %s"
		return replacement{
			file: "distribution.yaml",
			old:  fmt.Sprintf(entry, repository, "1.0.0-1"),
			new:  fmt.Sprintf(entry, repository, "2.0.0-1"),
		}
	}
	uncached := replacement{file: "cache.yaml", old: "  alone: '", new: "  .gone: '"}

	// The cache is behind, as it is in a pull request. Together, lib and app are built once.
	ft.Contains(t, diffText(t, farm, release("base"), release("lib"), release("alone"), uncached),
		"version of alone in test: 1.0.0-1 -> 2.0.0-1 (0 builds, and more for 1 package that the cache lacks)\n",
		"version of base in test: 1.0.0-1 -> 2.0.0-1 (9 builds)\n",
		"version of lib in test: 1.0.0-1 -> 2.0.0-1 (5 builds)\n",
		"Versions: 3 changed. Builds: 10.\n")
}
