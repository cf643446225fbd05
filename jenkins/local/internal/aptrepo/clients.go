package aptrepo

// This file writes what a machine needs in order to install from the repository.

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
)

// These files are at the top of the repository, with a [SourcesFile] for each suite.
const (
	KeyFile = "rosfarm.asc"
	PinFile = "rosfarm.pref"
)

// InstalledKey is where a [SourcesFile] expects the [KeyFile].
const InstalledKey = "/etc/apt/keyrings/" + KeyFile

// Pin makes apt prefer the repository's packages, even to higher versions that are installed.
const Pin = "Package: *\nPin: release o=" + Origin + "\nPin-Priority: 1001\n"

// SourcesFile names the file that tells apt of a signed suite.
func SourcesFile(suite string) string { return "rosfarm-" + suite + ".sources" }

// Address returns the URL that apt is given for a repository in dir.
func (o Options) Address(dir string) string {
	folder := url.URL{Path: dir}
	return cmp.Or(o.URL, "file:"+folder.EscapedPath())
}

// writeClientFiles writes the key last, since that tells that all suites are signed with it.
func (r *Repository) writeClientFiles() error {
	suites := r.suites()
	if len(suites) == 0 {
		return nil
	}

	failures := []error{replace(filepath.Join(r.dir, PinFile), []byte(Pin))}
	if r.options.Key == nil {
		for _, suite := range suites {
			failures = append(failures, os.RemoveAll(filepath.Join(r.dir, SourcesFile(suite))))
		}
		return errors.Join(append(failures, os.RemoveAll(filepath.Join(r.dir, KeyFile)))...)
	}

	for _, suite := range suites {
		const format = "Types: deb\nURIs: %s\nSuites: %s\nComponents: main\nSigned-By: %s\n"
		text := fmt.Appendf(nil, format, r.options.Address(r.dir), suite, InstalledKey)
		failures = append(failures, replace(filepath.Join(r.dir, SourcesFile(suite)), text))
	}
	return errors.Join(append(failures, replace(filepath.Join(r.dir, KeyFile), r.options.Key.public))...)
}

// keyChanged reports whether the folder was last written with another key, or with or without one.
func (r *Repository) keyChanged() bool {
	written, err := os.ReadFile(filepath.Join(r.dir, KeyFile))
	if r.options.Key == nil {
		return err == nil
	}
	return !bytes.Equal(written, r.options.Key.public)
}
