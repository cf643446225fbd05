package aptrepo

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"pault.ag/go/debian/dependency"
	"pault.ag/go/debian/version"
)

// Clash is two packages that dpkg would refuse to install together, without apt knowing it.
type Clash struct {
	Packages [2]string
	// Files are the paths that both install.
	Files []string
}

// Clashes compares the files of an index's current packages. cache is a folder for
// their lists, so that each package is unpacked only once.
func (r *Repository) Clashes(index Index, cache string) ([]Clash, error) {
	var packages []stanza
	for _, name := range r.Names(index) {
		if current := r.current(index, name); r.has(current) {
			packages = append(packages, current...)
		}
	}

	// Folders end in a slash. Any number of packages may have one, unless another has a file there.
	owners := map[string][]int{}
	for i, entry := range packages {
		paths, err := r.pathsOf(entry, filepath.Join(cache, index.Suite, index.Arch))
		if err != nil {
			return nil, fmt.Errorf("listing the files of %s: %w", entry.word("Filename"), err)
		}
		for _, path := range paths {
			owners[path] = append(owners[path], i)
		}
	}

	shared := map[[2]int][]string{}
	for _, path := range slices.Sorted(maps.Keys(owners)) {
		if strings.HasSuffix(path, "/") {
			continue
		}
		for n, first := range owners[path] {
			for _, second := range slices.Concat(owners[path][n+1:], owners[path+"/"]) {
				pair := [2]int{min(first, second), max(first, second)}
				shared[pair] = append(shared[pair], path)
			}
		}
	}

	var clashes []Clash
	for pair, paths := range shared {
		first := packages[pair[0]]
		second := packages[pair[1]]
		if !first.settles(second) && !second.settles(first) {
			names := [2]string{first.word("Package"), second.word("Package")}
			clashes = append(clashes, Clash{Packages: names, Files: paths})
		}
	}
	slices.SortFunc(clashes, func(a, b Clash) int { return slices.Compare(a.Packages[:], b.Packages[:]) })
	return clashes, nil
}

// pathsOf returns what a package installs. Its file in the cache has the package's checksum, and then the paths.
func (r *Repository) pathsOf(entry stanza, cache string) ([]string, error) {
	file := filepath.Join(cache, entry.word("Package"))
	text, _ := os.ReadFile(file) // without one, it is made
	lines := strings.Split(string(text), "\n")
	if lines[0] == entry.word("SHA256") {
		return lines[1:], nil
	}

	paths, err := readPaths(filepath.Join(r.dir, entry.word("Filename")))
	if err != nil {
		return nil, err
	}
	lines = append([]string{entry.word("SHA256")}, paths...)
	return paths, replace(file, []byte(strings.Join(lines, "\n")))
}

// settles reports whether a package says that it takes over another's files, or cannot stand beside it.
func (s stanza) settles(other stanza) bool {
	isOther := func(p dependency.Possibility) bool {
		return p.Name == other.word("Package") && admits(p, other.word("Version"))
	}
	// Unlike the other relations, Replaces does not apply to what a package provides.
	isOrIsProvided := func(p dependency.Possibility) bool { return isOther(p) || other.provides(p) }
	return slices.ContainsFunc(s.relations("Replaces"), isOther) ||
		slices.ContainsFunc(s.relations("Conflicts"), isOrIsProvided) ||
		slices.ContainsFunc(s.relations("Breaks"), isOrIsProvided)
}

func (s stanza) provides(wanted dependency.Possibility) bool {
	return slices.ContainsFunc(s.relations("Provides"), func(p dependency.Possibility) bool {
		provided := cmp.Or(p.Version, &dependency.VersionRelation{})
		return p.Name == wanted.Name && admits(wanted, provided.Number)
	})
}

func (s stanza) relations(field string) []dependency.Possibility {
	parsed, err := dependency.Parse(s.field(field))
	if err != nil {
		return nil // dpkg has checked it
	}
	return parsed.GetAllPossibilities()
}

// admits reports whether a relation holds for a version. One that names a version holds for no empty one.
func admits(p dependency.Possibility, number string) bool {
	if p.Version == nil {
		return true
	}
	parsed, err := version.Parse(number)
	return err == nil && p.Version.SatisfiedBy(parsed)
}
