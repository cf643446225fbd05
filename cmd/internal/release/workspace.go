package release

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/manifest"
)

const manifestName = "package.xml"

// parallel bounds the packages or repositories that are worked on at once.
const parallel = 8

// source is a package of the workspace.
type source struct {
	*manifest.Manifest
	// dir is its folder as the user knows it, and realDir the absolute path without links.
	dir, realDir string
	// xml is its package.xml.
	xml     []byte
	content content
	inGit   bool
}

// pos returns the line of package.xml on which an element has the given text, or else the file.
func (s *source) pos(text string) diag.Pos {
	pos := diag.Pos{File: filepath.Join(s.dir, manifestName)}
	element := regexp.MustCompile(`>\s*` + regexp.QuoteMeta(text) + `\s*<`)
	if at := element.FindIndex(s.xml); at != nil {
		pos.Line = 1 + strings.Count(string(s.xml[:at[0]]), "\n")
	}
	return pos
}

// workspace is the packages that were asked for.
type workspace struct {
	problems *diag.List
	// farm is the real path of the farm's folder, which may lie among the sources.
	farm string
	// scratch receives the repositories of .repos files.
	scratch  string
	packages map[string]*source
	// unusable names the packages that were found, and have been reported as faulty.
	unusable []string
	// incomplete says that a repository could not be had, so packages may be missing.
	incomplete bool
	// visited says, for the real path of each folder that was searched, whether it holds a package.
	visited map[string]bool
}

// read finds the packages in folders and .repos files, and gathers their content.
func (w *workspace) read(ctx context.Context, paths []string) error {
	for _, path := range paths {
		info, err := os.Stat(path)
		switch {
		case err == nil && info.IsDir():
			w.searchFor(path, path)
		case err == nil && filepath.Base(path) == manifestName:
			w.searchFor(filepath.Dir(path), filepath.Dir(path))
		case err == nil || strings.Contains(path, "://"):
			w.readRepos(ctx, path)
		default:
			w.problems.Errorf(diag.Pos{}, "%s is neither a folder nor a .repos file: %v", path, errors.Unwrap(err))
		}
	}

	var collectors errgroup.Group
	collectors.SetLimit(parallel)
	for _, pkg := range w.packages {
		collectors.Go(func() error {
			if err := w.collect(ctx, pkg); err != nil {
				w.problems.Errorf(diag.Pos{File: pkg.dir}, "%s cannot be released: %v", pkg.Name, err)
			}
			return ctx.Err()
		})
	}
	if err := collectors.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}

func (w *workspace) sorted() []*source {
	var packages []*source
	for _, name := range slices.Sorted(maps.Keys(w.packages)) {
		packages = append(packages, w.packages[name])
	}
	return packages
}

// searchFor searches a folder that the user named, and must therefore hold a package.
func (w *workspace) searchFor(dir, shown string) {
	if !w.search(dir, shown) {
		w.problems.Errorf(diag.Pos{}, "%s has no package.xml outside hidden folders and those marked with %s",
			fetch.RedactMessage(shown), strings.Join(ignoreMarkers, ", "))
	}
}

// ignoreMarkers are the files that hide a folder from the build tools.
var ignoreMarkers = []string{"COLCON_IGNORE", "AMENT_IGNORE", "CATKIN_IGNORE"}

func isMarked(dir string) bool {
	return slices.ContainsFunc(ignoreMarkers, func(marker string) bool { return exists(filepath.Join(dir, marker)) })
}

// isOutput reports whether a folder was written by a tool: the farm, the work folder of a run, or one of colcon's.
func (w *workspace) isOutput(dir string) bool {
	isColcons := slices.Contains([]string{"build", "install", "log"}, filepath.Base(dir)) && isMarked(dir)
	return isColcons || dir == w.farm || exists(filepath.Join(dir, ".rosfarm-run"))
}

// search looks for packages as colcon does: through links, but not in hidden
// folders or inside a package. It reports whether there may be any.
func (w *workspace) search(dir, shown string) (found bool) {
	realDir, err := realPath(dir)
	if err != nil {
		w.problems.Errorf(diag.Pos{File: shown}, "%v", err)
		return true
	}
	if found, seen := w.visited[realDir]; seen {
		return found
	}
	w.visited[realDir] = false
	defer func() { w.visited[realDir] = found }()

	if isMarked(realDir) || (realDir != w.farm && w.isOutput(realDir)) {
		return false
	}
	if exists(filepath.Join(realDir, manifestName)) {
		w.addPackage(realDir, shown)
		return true
	}

	entries, err := os.ReadDir(realDir)
	if err != nil {
		w.problems.Errorf(diag.Pos{File: shown}, "%v", err)
		return true
	}
	w.warnOfEmptySubmodules(realDir, shown)
	for _, entry := range entries {
		below := filepath.Join(realDir, entry.Name())
		if isFolder(below, entry) && !strings.HasPrefix(entry.Name(), ".") {
			found = w.search(below, filepath.Join(shown, entry.Name())) || found
		}
	}
	return found
}

func realPath(path string) (string, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return "", err
	}
	return filepath.EvalSymlinks(absolute)
}

func isFolder(path string, entry fs.DirEntry) bool {
	if entry.Type()&fs.ModeSymlink == 0 {
		return entry.IsDir()
	}
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

var submodulePath = regexp.MustCompile(`(?m)^\s*path\s*=\s*(.*\S)`)

// warnOfEmptySubmodules tells of those beside the packages, which may hold more.
func (w *workspace) warnOfEmptySubmodules(dir, shown string) {
	modules, _ := os.ReadFile(filepath.Join(dir, ".gitmodules")) // most folders have none
	for _, match := range submodulePath.FindAllStringSubmatch(string(modules), -1) {
		if isEmptyFolder(filepath.Join(dir, match[1])) {
			w.problems.Warnf("content", diag.Pos{File: filepath.Join(shown, match[1])}, "this submodule is not checked out, "+
				`so no package in it is released; run "git submodule update --init --recursive"`)
		}
	}
}

func (w *workspace) addPackage(realDir, shown string) {
	name := filepath.Join(shown, manifestName)
	xml, err := os.ReadFile(filepath.Join(realDir, manifestName))
	if err != nil {
		w.problems.Errorf(diag.Pos{File: name}, "%v", err)
		return
	}

	faults := manifest.Validate(xml)
	parsed, err := manifest.Parse(xml)
	if fault, ok := errors.AsType[*manifest.Error](err); ok && len(faults) == 0 {
		faults = append(faults, fault)
	}
	for _, fault := range faults {
		w.problems.Errorf(diag.Pos{File: name, Line: fault.Line}, "%s", fault.Message)
	}
	if err != nil {
		return
	}
	if len(faults) > 0 {
		w.unusable = append(w.unusable, parsed.Name)
	}

	pkg := &source{Manifest: parsed, dir: shown, realDir: realDir, xml: xml}
	if other := w.packages[pkg.Name]; other != nil {
		w.problems.Errorf(pkg.pos(pkg.Name), "the package %s is also in %s; put a file COLCON_IGNORE into one of the two",
			pkg.Name, other.dir)
		return
	}
	w.packages[pkg.Name] = pkg
}
