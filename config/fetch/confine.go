package fetch

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config/internal/gitrepo"
)

var (
	errOutside = errors.New("--no-local refuses it, since it lies outside the checkout and the base does not name it")
	errLink    = errors.New("--no-local refuses it, since it leads out of the checkout's files")
)

// Confine makes the Fetcher fit for a stranger's files, until lift is called. Read and List then keep
// to the checkout that holds the index, and to what they have been asked for while not confined.
// On disk the checkout is the git work tree, or else the index's folder, which may stand for the index.
func (f *Fetcher) Confine(index Location) (lift func()) {
	checkout := checkoutOf(index)
	f.checkout.Store(&checkout)
	return func() { f.checkout.Store(nil) }
}

func checkoutOf(index Location) Location {
	switch index.scheme {
	case onWeb:
		folder := index.webURL().JoinPath("../")
		folder.RawQuery = ""
		index.path = folder.String()
	case onDisk:
		index.path = index.absolute()
		if info, err := os.Stat(index.path); err != nil || !info.IsDir() {
			index.path = filepath.Dir(index.path)
		}
		if root, err := gitrepo.Root(index.path); err == nil {
			index.path = root
		}
	}
	return index
}

// admit returns the reason why a location may not be read, if there is one.
func (f *Fetcher) admit(loc Location) error {
	loc = loc.canonical()
	checkout := f.checkout.Load()
	if checkout == nil {
		f.trusted.Store(loc, true)
		return nil
	}

	_, isTrusted := f.trusted.Load(loc)
	switch {
	case checkout.holds(loc) && loc.scheme == onDisk:
		return staysInside(checkout.path, loc.path)
	case checkout.holds(loc), isTrusted:
		return nil
	}
	return errOutside
}

// holds judges by the name alone whether a location is in the checkout l.
func (l Location) holds(other Location) bool {
	switch {
	case l.scheme != other.scheme:
		return false
	case l.scheme == inGit:
		return l.repo == other.repo && l.rev == other.rev
	case l.scheme == onWeb:
		return strings.HasPrefix(other.path, l.path) && !strings.Contains(other.webURL().Path, "..")
	}
	return isTrackable(l.path, other.path)
}

// staysInside follows the symbolic links in a path of a checkout.
func staysInside(checkout, file string) error {
	root, err := filepath.EvalSymlinks(checkout)
	if err != nil {
		return withoutPath(err)
	}

	// An absent file is judged by what exists of its path, so that the answer tells nothing of other folders.
	for isAbsent(file) {
		file = filepath.Dir(file)
	}
	target, err := filepath.EvalSymlinks(file)
	if err != nil || !isTrackable(root, target) {
		return errLink
	}
	return nil
}

func isAbsent(file string) bool {
	_, err := os.Lstat(file)
	return errors.Is(err, fs.ErrNotExist)
}

// isTrackable reports whether a file is below root and not in a .git folder, where a CI system may keep its token.
func isTrackable(root, file string) bool {
	relative, err := filepath.Rel(root, file)
	if err != nil || !filepath.IsLocal(relative) {
		return false
	}
	return !slices.Contains(strings.Split(strings.ToLower(relative), string(filepath.Separator)), ".git")
}
