package release

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/go-git/go-git/v5/plumbing/filemode"

	"github.com/rosfarm/rosfarm/config/diag"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// readPaths returns the names in each package, with @ after a link and * after a program, and the problems.
func readPaths(t *testing.T, paths ...string) (packages map[string]string, problems string) {
	t.Helper()
	w := &workspace{problems: &diag.List{}, scratch: t.TempDir(), packages: map[string]*source{}, visited: map[string]bool{}}
	ft.OK(t, w.read(t.Context(), paths))

	marks := map[filemode.FileMode]string{filemode.Symlink: "@", filemode.Executable: "*"}
	packages = map[string]string{}
	for name, pkg := range w.packages {
		var names []string
		for _, name := range slices.Sorted(maps.Keys(pkg.content)) {
			names = append(names, name+marks[pkg.content[name].mode])
		}
		packages[name] = strings.Join(names, " ")
	}
	return packages, describe(append(diag.Errors(w.problems.Err()), w.problems.Warnings()...))
}

func link(t *testing.T, target, name string) {
	t.Helper()
	ft.OK(t, os.Symlink(target, name))
}

func TestPackagesAreFoundAsColconFindsThem(t *testing.T) {
	dir := t.TempDir()
	for folder, more := range map[string]ft.Files{
		"src/a":           nil,
		"src/a/test/deep": nil,
		"src/x/y/b":       {"build/COLCON_IGNORE": "", "build/junk": "", "doc/COLCON_IGNORE": "", "__pycache__/x.pyc": ""},
		"src/colcon":      {"COLCON_IGNORE": ""},
		"src/ament/c":     {"../AMENT_IGNORE": ""},
		"src/catkin":      {"CATKIN_IGNORE": ""},
		"src/.hidden/d":   nil,
		"src/work/e":      {"../.rosfarm-run": ""},
		"elsewhere/f":     nil,
	} {
		ft.OK(t, packageIn(folder, filepath.Base(folder)+" 1.0.0", more).WriteTo(dir))
	}
	link(t, "../elsewhere", dir+"/src/linked")
	link(t, "a", dir+"/src/again")
	link(t, "..", dir+"/src/x/loop")

	packages, problems := readPaths(t, dir+"/src", dir+"/src/a")
	same(t, "", problems)
	same(t, map[string]string{
		"a": "package.xml test/deep/package.xml",
		"b": "doc/COLCON_IGNORE package.xml",
		"f": "package.xml",
	}, packages)

	_, problems = readPaths(t, dir+"/src/colcon", dir+"/absent")
	ft.Contains(t, problems, "colcon has no package.xml", "absent is neither a folder nor a .repos file")
}

func TestLinks(t *testing.T) {
	dir := t.TempDir()
	ft.OK(t, packageIn("a", "a 1.0.0", ft.Files{"run": "#!/bin/sh", "../LICENSE": "l", "../common/x.h": "x"}).WriteTo(dir))
	link(t, "run", dir+"/a/inside")
	link(t, dir+"/a/run", dir+"/a/absolute")
	link(t, "../LICENSE", dir+"/a/LICENSE")
	link(t, "../common", dir+"/a/include")
	link(t, "../LICENSE", dir+"/common/onward")
	link(t, "../build/compile_commands.json", dir+"/a/dangling")

	packages, problems := readPaths(t, dir)
	same(t, "LICENSE absolute* include/onward include/x.h inside@ package.xml run*", packages["a"])
	ft.Contains(t, problems, "warning: the link dangling is left out")

	link(t, "..", dir+"/a/up")
	_, problems = readPaths(t, dir)
	ft.Contains(t, problems, "the link up leads to a folder that holds it")
}

// withSubmodule makes the repository "outer", whose package a has the submodule "vendor".
func withSubmodule(t *testing.T) (dir string) {
	dir = t.TempDir()
	ft.Files{"lib.c": ""}.Commit(t, dir+"/library")
	packageIn("a", "a 1.0.0", ft.Files{
		"../.gitignore":     "*.o\n",
		"../.gitattributes": "bags/ export-ignore\n*.psd export-ignore\n",
		"bags/big":          "",
		"logo.psd":          "",
		"gone":              "",
	}).Commit(t, dir+"/outer")
	ft.Git(t, dir+"/outer", "-c", "protocol.file.allow=always", "submodule", "--quiet", "add", "../library", "a/vendor")
	ft.Files{}.Commit(t, dir+"/outer")
	return dir
}

func TestGitDecidesOnTheFiles(t *testing.T) {
	dir := withSubmodule(t)
	ft.OK(t, ft.Files{"a/main.o": "", "a/new é.c": ""}.WriteTo(dir+"/outer"))
	ft.OK(t, os.Remove(dir+"/outer/a/gone"))

	packages, problems := readPaths(t, dir+"/outer")
	same(t, "", problems)
	same(t, "new é.c package.xml vendor/lib.c", packages["a"])

	ft.Git(t, dir, "clone", "--quiet", "outer", "plain")
	_, problems = readPaths(t, dir+"/plain")
	ft.Contains(t, problems, "the submodule vendor is not checked out")
}

func TestAWorkspaceThatAnOuterRepositoryIgnores(t *testing.T) {
	dir := t.TempDir()
	packageIn("src/a", "a 1.0.0", ft.Files{"../../.gitignore": "src\n", "main.c": ""}).Commit(t, dir)

	packages, _ := readPaths(t, dir)
	same(t, "main.c package.xml", packages["a"])
}

func TestReposFile(t *testing.T) {
	dir := withSubmodule(t)
	packageIn(".", "b 1.0.0", ft.Files{"first": ""}).Commit(t, dir+"/b")
	ft.Git(t, dir+"/b", "tag", "1.10")
	short := strings.TrimSpace(ft.Git(t, dir+"/b", "rev-parse", "--short", "HEAD"))
	ft.Files{"second": ""}.Commit(t, dir+"/b")

	read := func(entries string) (map[string]string, string) {
		ft.OK(t, ft.Files{"ws.repos": "repositories:\n" + strings.ReplaceAll(entries, "DIR", dir)}.WriteTo(dir))
		return readPaths(t, dir+"/ws.repos")
	}
	for version, want := range map[string]string{
		"1.10": "first package.xml",
		short:  "first package.xml",
		"main": "first package.xml second",
		"":     "first package.xml second",
	} {
		packages, problems := read("  b:\n    type: git\n    url: DIR/b\n    version: " + version + "\n")
		same(t, "", problems)
		same(t, want, packages["b"])
	}

	packages, _ := read("  x/outer: {type: git, url: 'file://DIR/outer'}\n  x/outer/nested: {type: git, url: DIR/b}\n")
	same(t, map[string]string{"a": "gone package.xml vendor/lib.c", "b": "first package.xml second"}, packages)

	_, problems := read(`  ../out: {type: git, url: DIR/b}
  old: {type: svn, url: DIR/b}
  typo: {type: git, url: DIR/b, vrsion: main}
  lost: {type: git, url: DIR/b, version: absent}
  bare: {type: git}
`)
	ft.Contains(t, problems, `ws.repos:2:3: the folder "../out" lies outside`, "ws.repos:3:3: old is of type svn",
		`did you mean "version"`, "ws.repos:5:3: lost cannot be checked out", `required key "url"`)
}
