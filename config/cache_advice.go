package config

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
)

// CacheAdvice says how to bring a distribution's cache up to date, with the command to run.
func (f *Farm) CacheAdvice(d *Distribution) string {
	if d.CacheLocation == nil {
		return `build one with "rosfarm cache update" and name it in the index as distribution_cache`
	}

	command := fmt.Sprintf("rosfarm cache update %s --distro %s", shellWord(f.Index), shellWord(d.Name))
	path, isLocal := d.CacheLocation.DiskPath()
	if !isLocal {
		return fmt.Sprintf(`run "%s --out DIR" and publish the result as %s`, command, d.CacheLocation)
	}
	return fmt.Sprintf(`run "%s --out %s"`, command, shellWord(filepath.Dir(path)))
}

var plainShellWord = regexp.MustCompile(`^[\w./:@+=,-]+$`)

// shellWord quotes s, if need be, so that it can be pasted into a shell.
func shellWord(s string) string {
	if plainShellWord.MatchString(s) {
		return s
	}
	return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'"
}
