package fetch

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"path"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/rosfarm/rosfarm/config/internal/gitrepo"
)

type scheme int

const (
	onDisk scheme = iota
	onWeb
	inGit
)

// gitForm is how a file in a git repository is named.
const gitForm = "git+REPOSITORY//PATH?ref=REVISION"

// Location says where a file is: on disk, on the web, or in a git commit.
type Location struct {
	scheme scheme
	// path is a file's path, a whole URL, or a path inside repo.
	path string
	// repo and rev name the commit of a file in git.
	repo string
	rev  string
}

var hasScheme = regexp.MustCompile(`^([a-zA-Z][a-zA-Z0-9+.-]*://|file:|git\+.*//)`)

// Parse reads a path, a file: or http(s) URL, or git+REPOSITORY//PATH[?ref=REVISION].
func Parse(s string) (Location, error) {
	if s == "" {
		return Location{}, errors.New("the location is empty")
	}
	if err := CheckURL(s); err != nil {
		return Location{}, err
	}

	if !hasScheme.MatchString(s) {
		return Location{path: filepath.Clean(s)}, nil
	}
	if strings.HasPrefix(s, "git+") {
		return parseGit(s)
	}
	return parseURL(s)
}

func parseURL(s string) (Location, error) {
	u, err := url.Parse(s)
	if err != nil {
		return Location{}, fmt.Errorf("%s is not a valid URL", RedactMessage(s))
	}

	isFile := u.Scheme == "file" && (u.Host == "" || u.Host == "localhost")
	if isFile {
		// The path of file:index.yaml is in Opaque.
		return Location{path: filepath.Clean(cmp.Or(u.Path, u.Opaque))}, nil
	}
	isWeb := (u.Scheme == "http" || u.Scheme == "https") && u.Host != ""
	if isWeb {
		return Location{scheme: onWeb, path: u.String()}, nil
	}
	return Location{}, fmt.Errorf("cannot read %s: use a path, a file:///, http or https URL, or %s",
		RedactMessage(s), gitForm)
}

func parseGit(s string) (Location, error) {
	spec, rev, hasRev := strings.Cut(s, "?ref=")
	if hasRev && rev == "" {
		return Location{}, fmt.Errorf("%s has an empty ?ref=; name a revision, or leave that out", RedactMessage(spec))
	}
	repo, file, ok := cutRepository(strings.TrimPrefix(spec, "git+"))
	if !ok {
		return Location{}, fmt.Errorf("%s names no file: write %s", RedactMessage(spec), gitForm)
	}

	return Location{
		scheme: inGit,
		path:   path.Clean(file),
		repo:   repo,
		rev:    cmp.Or(rev, "HEAD"),
	}, nil
}

// cutRepository splits REPOSITORY//PATH.
func cutRepository(spec string) (repo, file string, ok bool) {
	separator := strings.LastIndex(spec, "//")
	if separator < 0 {
		return "", "", false
	}

	repo = spec[:separator]
	file = spec[separator+len("//"):]
	slashesAreTheSchemes := strings.HasSuffix(repo, ":") || strings.HasSuffix(repo, ":/")
	return repo, file, repo != "" && file != "" && !slashesAreTheSchemes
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
	inRepo, err := filepath.Rel(root, filepath.Join(dir, filepath.Base(loc.path)))
	if err != nil {
		return loc, err
	}

	return Location{
		scheme: inGit,
		path:   filepath.ToSlash(inRepo),
		repo:   root,
		rev:    rev,
	}, nil
}

// Resolve returns the location that ref means in the file at l. A relative
// reference in a commit stays in that commit, and one on the web inherits l's
// query. A remote file may not name a local one: its author could otherwise read
// this machine's files.
func (l Location) Resolve(ref string) (Location, error) {
	target, err := l.resolve(ref)
	if err != nil {
		return Location{}, err
	}
	if l.Remote() && !target.Remote() {
		return Location{}, fmt.Errorf("a remote file may not refer to the local file %s", target)
	}
	return target, nil
}

func (l Location) resolve(ref string) (Location, error) {
	switch {
	case ref == "" || hasScheme.MatchString(ref):
		return Parse(ref)
	case l.scheme == onWeb:
		return l.resolveOnWeb(ref)
	case filepath.IsAbs(ref):
		return Parse(ref)
	case l.scheme == inGit:
		return l.resolveInGit(ref)
	}
	return Location{path: filepath.Join(filepath.Dir(l.path), ref)}, nil
}

// resolveOnWeb passes l's query on, as rosdistro does with its index's. The query
// may hold a token, so a reference such as //example.org/file does not get it.
func (l Location) resolveOnWeb(ref string) (Location, error) {
	base := l.webURL()
	if strings.HasPrefix(ref, "//") {
		target, err := Parse(base.Scheme + ":" + ref)
		if err != nil || !strings.EqualFold(target.webURL().Host, base.Host) {
			return target, err
		}
	}

	target, err := base.Parse(ref)
	if err != nil {
		return Location{}, fmt.Errorf("%s is not a valid reference", RedactMessage(ref))
	}
	hasOwnQuery := target.RawQuery != "" || target.ForceQuery
	if !hasOwnQuery {
		target.RawQuery = base.RawQuery
	}
	return parseURL(target.String())
}

func (l Location) resolveInGit(ref string) (Location, error) {
	target := l
	target.path = path.Join(path.Dir(l.path), ref)
	if !strings.HasPrefix(target.path, "../") {
		return target, nil
	}

	dir, isLocal := gitrepo.LocalPath(l.repo)
	if !isLocal {
		return Location{}, fmt.Errorf("%s leads out of the repository", ref)
	}
	return Location{path: filepath.Join(dir, target.path)}, nil
}

// Join returns the location of name inside the folder l.
func (l Location) Join(name string) Location {
	if l.scheme == onWeb {
		l.path = l.webURL().JoinPath(name).String()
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
		_, isLocal := gitrepo.LocalPath(l.repo)
		return !isLocal
	}
	return l.scheme == onWeb
}

// DiskPath returns the file's path, unless it is on the web or in a commit.
func (l Location) DiskPath() (string, bool) {
	if l.scheme != onDisk {
		return "", false
	}
	return l.path, true
}

// String returns the location for messages: as users would write it, but
// without a password, and without any value of a query except that of ref.
func (l Location) String() string {
	return l.format(RedactMessage)
}

// URL returns the location for jobs: in absolute form, without passwords and tokens.
func (l Location) URL() string {
	if l.scheme == onDisk {
		file := url.URL{Scheme: "file", Path: l.absolute()}
		return file.String()
	}
	if l.scheme == inGit {
		if dir, isLocal := gitrepo.LocalPath(l.repo); isLocal {
			l.repo = Location{path: dir}.URL()
		}
	}
	return l.format(Redact)
}

func (l Location) format(redact func(string) string) string {
	switch l.scheme {
	case onWeb:
		return redact(l.path)
	case inGit:
		return fmt.Sprintf("git+%s//%s?ref=%s", redact(l.repo), l.path, l.rev)
	}
	return l.path
}

// webURL returns the URL of a location on the web, which Parse has checked.
func (l Location) webURL() *url.URL {
	u, _ := url.Parse(l.path)
	return u
}

// canonical returns the location in a form that does not depend on the working folder.
func (l Location) canonical() Location {
	if l.scheme == onDisk {
		l.path = l.absolute()
	}
	return l
}

func (l Location) absolute() string {
	abs, err := filepath.Abs(l.path)
	if err != nil {
		return l.path
	}
	return abs
}
