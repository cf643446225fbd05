package cache

import (
	"context"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/internal/archive"
	"github.com/rosfarm/rosfarm/config/internal/doc"
	"github.com/rosfarm/rosfarm/config/internal/gitrepo"
	"github.com/rosfarm/rosfarm/config/manifest"
)

// refKey holds the commit among the packages of a source repository. No package can have that name.
const refKey = "_ref"

// maxFolders bounds the search for packages. A few git objects can stand for any number of folders.
const maxFolders = 100_000

// maxCheckoutSize bounds the manifests of one source repository together, for the same reason.
const maxCheckoutSize = 16 << 20

// checkout is what the cache holds of a source repository.
type checkout struct {
	// commit is empty for an archive.
	commit   string
	packages map[string]sourcePackage
	// size counts the bytes of the packages' manifests.
	size int
}

type sourcePackage struct{ folder, text string }

// add takes a package.xml. Of two packages with one name, the first stays.
func (c *checkout) add(folder string, data []byte) error {
	file := path.Join(folder, manifestName)
	if !utf8.ValidString(folder) {
		return fmt.Errorf("the name of %q is not UTF-8", file)
	}
	if len(data) > maxManifestSize {
		return fmt.Errorf("%s is larger than the limit of %d MiB", file, maxManifestSize>>20)
	}
	text, err := publishable(data)
	if err != nil {
		return fmt.Errorf("%s: %w", file, err)
	}
	parsed, err := manifest.Parse(data)
	if err != nil {
		return fmt.Errorf("%s: %w", file, err)
	}

	if folder == "." {
		folder = ""
	}
	if _, isTaken := c.packages[parsed.Name]; isTaken {
		return nil
	}

	c.size += len(text)
	if c.size > maxCheckoutSize {
		return fmt.Errorf("its manifests together are larger than the limit of %d MiB", maxCheckoutSize>>20)
	}
	c.packages[parsed.Name] = sourcePackage{folder: folder, text: text}
	return nil
}

// node returns the checkout in the form of Python's SourceRepositoryCache.
func (c *checkout) node() *doc.Node {
	n := &doc.Node{Kind: doc.Mapping}
	ref := n.New(doc.Null)
	if c.commit != "" {
		ref = n.NewText(c.commit)
	}
	n.Add(refKey, ref)

	for name, pkg := range c.packages {
		n.Add(name, n.NewList([]string{pkg.folder, pkg.text}))
	}
	return n
}

// reuseCheckout returns what an earlier cache has of a commit.
func reuseCheckout(earlier []*doc.Node, commit string) (checkout, bool) {
	i := slices.IndexFunc(earlier, func(n *doc.Node) bool { return n.TextOf(refKey) == commit })
	if commit == "" || i < 0 {
		return checkout{}, false
	}
	return parseCheckout(earlier[i])
}

// parseCheckout is the reverse of node. It refuses what may not be published again.
func parseCheckout(n *doc.Node) (checkout, bool) {
	c := checkout{commit: n.TextOf(refKey), packages: map[string]sourcePackage{}}
	for _, pair := range n.Without(refKey).Pairs {
		if len(pair.Items) != 2 || c.add(pair.Items[0].Text, []byte(pair.Items[1].Text)) != nil {
			return checkout{}, false
		}
	}
	return c, true
}

// readCheckout finds the packages of a source entry. It fetches nothing that an earlier cache has.
func readCheckout(ctx context.Context, entry config.Checkout, earlier []*doc.Node) (checkout, error) {
	switch entry.Type {
	case "git":
		return readGitCheckout(ctx, entry, earlier)
	case "tar":
		return readTarCheckout(ctx, entry.URL)
	}
	return checkout{}, fmt.Errorf("its type is %s, and only git and tar can be read", entry.Type)
}

func readGitCheckout(ctx context.Context, entry config.Checkout, earlier []*doc.Node) (checkout, error) {
	// As in "git clone --branch", a branch comes before a tag of the same name.
	revs := []string{"heads/" + entry.Version, entry.Version}
	if entry.Version == "" {
		revs = []string{"HEAD"}
	}

	tip := entry.Version
	if !config.IsCommitHash(tip) && len(earlier) > 0 {
		var err error
		tip, err = gitrepo.Tip(ctx, entry.URL, revs)
		if err != nil {
			return checkout{}, err
		}
	}
	if same, ok := reuseCheckout(earlier, tip); ok {
		return same, nil
	}

	repo, err := gitrepo.Open(ctx, entry.URL, revs)
	if err != nil {
		return checkout{}, err
	}
	commit, err := firstCommit(ctx, repo, revs)
	if err != nil {
		return checkout{}, fmt.Errorf("repository %s: %w", entry.URL, err)
	}
	if same, ok := reuseCheckout(earlier, commit); ok {
		return same, nil
	}

	c := checkout{commit: commit, packages: map[string]sourcePackage{}}
	err = c.search(ctx, repo)
	return c, err
}

// firstCommit returns the commit of the first of revs that exists.
func firstCommit(ctx context.Context, repo *gitrepo.Repo, revs []string) (commit string, err error) {
	for _, rev := range revs {
		commit, err = repo.Commit(ctx, rev)
		if !errors.Is(err, gitrepo.ErrNoRevision) {
			break
		}
	}
	return commit, err
}

// search adds the commit's packages, the shallowest first. Like catkin_pkg, it looks
// neither into packages, nor into hidden folders or those with an ignore marker.
func (c *checkout) search(ctx context.Context, repo *gitrepo.Repo) error {
	queue := []string{"."}
	for i := 0; i < len(queue) && ctx.Err() == nil; i++ {
		if len(queue) > maxFolders {
			return fmt.Errorf("it has more folders than the limit of %d", maxFolders)
		}
		folder := queue[i]
		files, folders, err := repo.List(ctx, c.commit, folder)
		if err != nil {
			return err
		}

		switch {
		case slices.ContainsFunc(files, isIgnoreMarker), slices.ContainsFunc(folders, isIgnoreMarker):
		case slices.Contains(files, manifestName):
			if err := c.read(ctx, repo, folder); err != nil {
				return err
			}
		default:
			for _, name := range slices.DeleteFunc(folders, isHidden) {
				queue = append(queue, path.Join(folder, name))
			}
		}
	}
	return ctx.Err()
}

func (c *checkout) read(ctx context.Context, repo *gitrepo.Repo, folder string) error {
	data, err := repo.ReadFile(ctx, c.commit, path.Join(folder, manifestName), manifestReadLimit)
	if err != nil {
		return err
	}
	return c.add(folder, data)
}

func isIgnoreMarker(name string) bool {
	return name == "AMENT_IGNORE" || name == "CATKIN_IGNORE" || name == "COLCON_IGNORE"
}

func isHidden(name string) bool { return strings.HasPrefix(name, ".") }

// readTarCheckout heeds no ignore markers, since Python's rosdistro unpacks only the manifests.
func readTarCheckout(ctx context.Context, url string) (checkout, error) {
	opened, files, err := archive.Find(ctx, url, manifestName, manifestReadLimit)
	if err != nil {
		return checkout{}, fmt.Errorf("archive %s: %w", url, err)
	}
	defer opened.Close()

	c := checkout{packages: map[string]sourcePackage{}}
	for _, file := range files {
		folder := path.Dir(file)
		if slices.ContainsFunc(strings.Split(file, "/"), isHidden) || isInPackage(folder, files) {
			continue
		}
		data, err := opened.ReadFile(ctx, file)
		if err == nil {
			err = c.add(folder, data)
		}
		if err != nil {
			return checkout{}, fmt.Errorf("archive %s: %w", url, err)
		}
	}
	return c, nil
}

// isInPackage reports whether any folder above the given one has one of the sorted manifests.
func isInPackage(folder string, manifests []string) bool {
	for folder != path.Dir(folder) {
		folder = path.Dir(folder)
		if _, found := slices.BinarySearch(manifests, path.Join(folder, manifestName)); found {
			return true
		}
	}
	return false
}
