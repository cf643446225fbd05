package rosdep_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/internal/doc"
	"github.com/rosfarm/rosfarm/config/internal/rosdep"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// readFolder returns a folder's rules, the paths of its files in their order, and their problems.
func readFolder(t *testing.T, dir string) (*rosdep.Rules, []string, *diag.List) {
	reader := doc.Reader{Fetcher: fetch.New(), Diags: &diag.List{}}
	files := ft.Must(rosdep.Files(t.Context(), reader.Fetcher, ft.Must(fetch.Parse(dir))(t)))(t)

	var paths []string
	for _, file := range files {
		paths = append(paths, file.String())
	}
	return rosdep.Read(t.Context(), reader, files), paths, reader.Diags
}

func write(t *testing.T, files ft.Files) string {
	return filepath.Dir(files.Write(t))
}

// cornerCases has each form of rule, and keys that several files give.
var cornerCases = ft.Files{
	"base.yaml": `
list: {ubuntu: [a, b]}
text: {ubuntu: a b}
empty: {ubuntu: []}
nulled: {ubuntu: null, '*': {pip: [p]}}
versions: {ubuntu: {'*': [any], jammy: null, focal: [old]}}
some_versions: {ubuntu: {focal: [old]}, rhel: {'9': [nine], 8: [unquoted]}}
null_wildcard: {ubuntu: {'*': null, noble: [new]}}
installer_wins: {ubuntu: {noble: [native], pip: {packages: [p]}}}
installer_below: {ubuntu: {noble: {pip: {packages: [p]}}, '*': {apt: {packages: a}}}}
installer_order: {ubuntu: {pip: [p], apt: [a]}, rhel: {pip: [p], dnf: [d]}}
null_installer: {ubuntu: {apt: null}}
foreign_installer: {rhel: {gem: [g]}, fedora: {yum: [y]}}
packages_alone: {ubuntu: {packages: [a]}, debian: {'*': {packages: [a]}}}
any_os: {'*': {pip: {packages: [p]}}, debian: [native]}
merged: {ubuntu: {jammy: [first]}}
`,
	"python.yaml":       "merged: {ubuntu: [second], debian: [second]}\nany_os: {rhel: [later]}\n",
	"a-private.yaml":    "merged: {debian: [third], rhel: [third]}\n",
	"osx-homebrew.yaml": "brewed: {osx: {homebrew: [b]}}\n",
	"README.md":         "no rules",
}

func TestResolve(t *testing.T) {
	rules, _, diags := readFolder(t, write(t, cornerCases))
	ft.OK(t, diags.Err())
	ft.Contains(t, diags.Warnings(), "base.yaml:7:61: warning: rosdep ignores a version without quotes; write '8'")

	for question, want := range map[string]string{
		"text ubuntu noble":           "[a b] ",
		"empty ubuntu noble":          "[] ",
		"versions ubuntu noble":       "[any] ",
		"versions ubuntu jammy":       "[] its rosdep rule is null there",
		"nulled ubuntu noble":         "[] its rosdep rule is null there",
		"list rhel 9":                 "[] it has no rosdep rule for that OS",
		"some_versions rhel 8":        "[] it has rosdep rules only for other versions of that OS",
		"installer_wins ubuntu noble": "[p] its rosdep rule is for pip, which a released package cannot depend on",
		"merged ubuntu noble":         "[] it has rosdep rules only for other versions of that OS",
		"merged debian trixie":        "[second] ",
		"merged rhel 9":               "[third] ",
		"brewed ubuntu noble":         "[] rosdep has no such key",
	} {
		words := strings.Fields(question)
		r := rules.Resolve(words[0], words[1], words[2])
		if got := fmt.Sprint(r.Packages, " ", r.Fault); got != want {
			t.Errorf("%s: got %q, want %q", question, got, want)
		}
	}
}

func TestBadFiles(t *testing.T) {
	_, _, diags := readFolder(t, write(t, ft.Files{
		"base.yaml":   "a: [liba]\nb:\nc: {'*': [libc]}\nd:\n  ubuntu: [[libd]]\n",
		"python.yaml": "- a\n",
		"ruby.yaml":   "a:\n  ubuntu: [liba\n",
		"twice.yaml":  "a: {ubuntu: [x]}\na: {ubuntu: [y]}\n",
	}))
	ft.Contains(t, diags.Err(),
		`base.yaml:1:1: the rosdep key "a" needs a rule for each OS`,
		`base.yaml:2:1: the rosdep key "b" needs a rule for each OS`,
		`base.yaml:3:5: the rule of "c" for every OS must name an installer`,
		"base.yaml:5:12: a list in a rosdep rule must hold only names",
		"python.yaml:1:1: a file of rosdep rules must be a mapping",
		"ruby.yaml:2:",
		`twice.yaml:2:1: duplicate key "a"`)
}

// oracle prints what rosdep2 makes of each key on each platform. The default
// installer is given, because rosdep2 would choose it by this machine's version.
const oracle = `
import sys, types, yaml
from rosdep2 import create_default_installer_context
from rosdep2.installers import PackageManagerInstaller
from rosdep2.lookup import ResolutionError, RosdepView

view = RosdepView("test")
for path in sys.argv[2:]:
    with open(path) as file:
        view.merge(types.SimpleNamespace(rosdep_data=yaml.load(file, yaml.CSafeLoader), origin=path))

context = create_default_installer_context()
for platform in sys.argv[1].split():
    os, version, native = platform.split(":")
    installers = context.get_os_installer_keys(os)
    for key in sorted(view.keys()):
        try:
            installer, rule = view.lookup(key).get_rule_for_platform(os, version, installers, native)
        except ResolutionError:
            print(platform, key, False, "")
            continue
        print(platform, key, installer == native, installer, *PackageManagerInstaller.resolve(None, rule))
`

const oraclePlatforms = "ubuntu:bionic:apt ubuntu:focal:apt ubuntu:jammy:apt ubuntu:noble:apt ubuntu:resolute:apt " +
	"debian:bullseye:apt debian:bookworm:apt debian:trixie:apt " +
	"rhel:7:yum rhel:8:dnf rhel:9:dnf rhel:10:dnf fedora:42:dnf fedora:43:dnf"

func checkAgainstRosdep(t *testing.T, dir string) {
	ft.NeedPython(t, "rosdep2")
	rules, paths, diags := readFolder(t, dir)
	ft.OK(t, diags.Err())
	printed := ft.Run(t, dir, slices.Concat([]string{ft.Python, "-W", "ignore", "-c", oracle, oraclePlatforms}, paths)...)
	want := strings.Split(strings.TrimSuffix(printed, "\n"), "\n")

	var got []string
	keys := rules.Keys()
	for platform := range strings.FieldsSeq(oraclePlatforms) {
		parts := strings.Split(platform, ":")
		for _, key := range keys {
			r := rules.Resolve(key, parts[0], parts[1])
			usable := map[bool]string{true: "True", false: "False"}[r.Fault == ""]
			got = append(got, strings.Join(append([]string{platform, key, usable, r.Installer}, r.Packages...), " "))
		}
	}

	if len(got) != len(want) {
		t.Fatalf("got %d answers, and rosdep2 gives %d", len(got), len(want))
	}
	for i := range got {
		if got[i] != want[i] {
			t.Errorf("got %q, and rosdep2 gives %q", got[i], want[i])
		}
	}
	t.Logf("compared %d answers for %d keys", len(got), len(keys))
}

func TestCornerCasesAgainstRosdep(t *testing.T) {
	checkAgainstRosdep(t, write(t, cornerCases))
}

func TestPublicRulesAgainstRosdep(t *testing.T) {
	ft.Long(t)
	checkAgainstRosdep(t, ft.Shared(t, "farms/jazzy/rosdep"))
}
