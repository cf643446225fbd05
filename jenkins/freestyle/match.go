package freestyle

import (
	"path"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/jenkins/internal/files"
)

// match returns the files below dir that match patterns which may hold variables.
// Like Jenkins, it never finds what editors and version control leave behind.
func (b *running) match(dir string, patterns []string) ([]string, error) {
	expanded := make([]string, len(patterns))
	for i, pattern := range patterns {
		expanded[i] = b.expand(pattern)
	}
	names, err := files.Match(dir, expanded...)
	return slices.DeleteFunc(names, isExcludedByDefault), err
}

// The default excludes of Ant's patterns.
var (
	excludedFolders = []string{".git", ".hg", ".svn", ".bzr", "CVS", "SCCS"}
	excludedFiles   = []string{
		"*~", "#*#", ".#*", "%*%", "._*", ".DS_Store", "vssver.scc", ".cvsignore", ".bzrignore",
		".gitattributes", ".gitignore", ".gitmodules", ".hgignore", ".hgsub", ".hgsubstate", ".hgtags",
	}
)

func isExcludedByDefault(name string) bool {
	for part := range strings.SplitSeq(name, "/") {
		if slices.Contains(excludedFolders, part) {
			return true
		}
	}
	return slices.ContainsFunc(excludedFiles, func(pattern string) bool {
		matches, _ := path.Match(pattern, path.Base(name)) // the patterns are valid
		return matches
	})
}
