package fetch

import (
	"errors"
	"fmt"
	"net/url"
	"path"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/rosfarm/rosfarm/config/internal/auth"
	"github.com/rosfarm/rosfarm/config/internal/gitrepo"
)

type scheme int

const (
	onDisk scheme = iota
	onWeb
	inGit
)

// Location says where a file is: on disk, on the web, or in a git commit.
type Location struct {
	scheme    scheme
	path      string // a file path, a whole URL, or a path inside repo
	repo, rev string
}

var hasScheme = regexp.MustCompile(`^([a-zA-Z][a-zA-Z0-9+.-]*://|file:|git\+.*//)`)

// Parse reads a path, a file: or http(s) URL, or git+REPOSITORY//PATH[?ref=REVISION].
func Parse(s string) (Location, error) {
	if s == "" {
		return Location{}, errors.New("the location is empty")
	}
	if !hasScheme.MatchString(s) {
		return Location{path: filepath.Clean(s)}, nil
	}
	if spec, ok := strings.CutPrefix(s, "git+"); ok {
		return parseGit(spec)
	}
	u, err := url.Parse(s)
	if err != nil {
		return Location{}, fmt.Errorf("%s is not a valid URL", auth.Redact(s))
	}
	switch {
	case u.Scheme == "file" && (u.Host == "" || u.Host == "localhost"):
		return Location{path: filepath.Clean(u.Path + u.Opaque)}, nil
	case (u.Scheme == "http" || u.Scheme == "https") && u.Host != "":
		return Location{scheme: onWeb, path: u.String()}, nil
	}
	return Location{}, fmt.Errorf("cannot read %s: use a path, a file:///, http or https URL, or git+REPOSITORY//PATH?ref=REVISION", auth.Redact(s))
}

func parseGit(spec string) (Location, error) {
	spec, rev, _ := strings.Cut(spec, "?ref=")
	if rev == "" {
		rev = "HEAD"
	}
	i := strings.LastIndex(spec, "//")
	if i < 1 || spec[i-1] == ':' || strings.HasSuffix(spec[:i], ":/") || i+2 == len(spec) {
		return Location{}, fmt.Errorf("git+%s names no file: write git+REPOSITORY//PATH?ref=REVISION", auth.Redact(spec))
	}
	return Location{scheme: inGit, repo: spec[:i], rev: rev, path: path.Clean(spec[i+2:])}, nil
}

// AtRevision returns the location of a work tree's file as it was at rev.
func AtRevision(file, rev string) (Location, error) {
	loc, err := Parse(file)
	if err != nil {
		return loc, err
	}
	if loc.scheme != onDisk {
		return loc, fmt.Errorf("%s is not a file in a git work tree", loc)
	}
	dir, err := filepath.EvalSymlinks(filepath.Dir(loc.absolute()))
	if err != nil {
		return loc, err
	}
	root, err := gitrepo.Root(dir)
	if err != nil {
		return loc, err
	}
	rel, err := filepath.Rel(root, filepath.Join(dir, filepath.Base(loc.path)))
	return Location{scheme: inGit, repo: root, rev: rev, path: filepath.ToSlash(rel)}, err
}

// Resolve returns the location that ref means in the file at l. A relative
// reference in a commit stays in that commit. A remote file may not name a
// local one: its author could otherwise read this machine's files.
func (l Location) Resolve(ref string) (Location, error) {
	to, err := l.resolve(ref)
	if err == nil && l.Remote() && !to.Remote() {
		return Location{}, fmt.Errorf("a remote file may not refer to the local file %s", to)
	}
	return to, err
}

func (l Location) resolve(ref string) (Location, error) {
	switch {
	case ref == "" || hasScheme.MatchString(ref):
		return Parse(ref)
	case l.scheme == onWeb:
		base, _ := url.Parse(l.path) // checked by Parse
		u, err := base.Parse(ref)
		if err != nil {
			return Location{}, fmt.Errorf("%s is not a valid reference", auth.Redact(ref))
		}
		return Parse(u.String())
	case filepath.IsAbs(ref):
		return Parse(ref)
	case l.scheme == onDisk:
		return Location{path: filepath.Join(filepath.Dir(l.path), ref)}, nil
	}
	l.path = path.Join(path.Dir(l.path), ref)
	if !strings.HasPrefix(l.path, "../") {
		return l, nil
	}
	if dir, ok := gitrepo.LocalPath(l.repo); ok {
		return Location{path: filepath.Join(dir, l.path)}, nil
	}
	return Location{}, fmt.Errorf("%s leads out of the repository", ref)
}

// Join returns the location of name inside the folder l.
func (l Location) Join(name string) Location {
	if l.scheme == onWeb {
		u, _ := url.Parse(l.path) // checked by Parse
		l.path = u.JoinPath(name).String()
	} else {
		l.path = path.Join(l.path, name)
	}
	return l
}

// Base returns the file's name.
func (l Location) Base() string {
	name := l.path
	if l.scheme == onWeb {
		name, _, _ = strings.Cut(name, "?")
	}
	return path.Base(name)
}

// Remote reports whether the file comes from another machine.
func (l Location) Remote() bool {
	if l.scheme == inGit {
		_, local := gitrepo.LocalPath(l.repo)
		return !local
	}
	return l.scheme == onWeb
}

// String returns the location as users would write it, without secrets.
func (l Location) String() string {
	switch l.scheme {
	case onWeb:
		return auth.Redact(l.path)
	case inGit:
		return fmt.Sprintf("git+%s//%s?ref=%s", auth.Redact(l.repo), l.path, l.rev)
	}
	return l.path
}

// URL returns the location in absolute form, without secrets.
func (l Location) URL() string {
	if l.scheme == onDisk {
		return (&url.URL{Scheme: "file", Path: l.absolute()}).String()
	}
	if dir, ok := gitrepo.LocalPath(l.repo); ok && l.scheme == inGit {
		l.repo = Location{path: dir}.URL()
	}
	return l.String()
}

func (l Location) absolute() string {
	if abs, err := filepath.Abs(l.path); err == nil {
		return abs
	}
	return l.path
}

// Redact removes passwords and tokens from the URLs in s.
func Redact(s string) string { return auth.Redact(s) }
