package release

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/go-git/go-git/v5"
	"github.com/go-git/go-git/v5/plumbing"
	"github.com/go-git/go-git/v5/plumbing/filemode"
	"github.com/go-git/go-git/v5/plumbing/object"
	"github.com/go-git/go-git/v5/storage"
)

// fingerprintTrailer starts the line of a release's commit message that says what it was made from.
const fingerprintTrailer = "Fingerprint: "

// repository is a package's release repository in the farm. It is only read.
type repository struct {
	// git is nil if there is none yet.
	git *git.Repository
}

func openRepository(dir string) (repository, error) {
	opened, err := git.PlainOpen(dir)
	if errors.Is(err, git.ErrRepositoryNotExists) {
		return repository{}, nil
	}
	if err != nil {
		return repository{}, fmt.Errorf("%s: %w", dir, err)
	}
	return repository{git: opened}, nil
}

// commit returns nil if a ref is missing or cannot be read. A new release then makes up for it.
func (r repository) commit(name plumbing.ReferenceName) *object.Commit {
	if r.git == nil {
		return nil
	}
	ref, err := r.git.Reference(name, true)
	if err != nil {
		return nil
	}
	commit, _ := r.git.CommitObject(ref.Hash())
	return commit
}

func (r repository) has(tag string) bool { return r.commit(plumbing.NewTagReferenceName(tag)) != nil }

// released returns the package.xml and the fingerprint of a release, or nothing.
func (r repository) released(tag string) (xml []byte, fingerprint string) {
	commit := r.commit(plumbing.NewTagReferenceName(tag))
	if commit == nil {
		return nil, ""
	}
	manifest, err := commit.File(manifestName)
	if err != nil {
		return nil, ""
	}
	text, err := manifest.Contents()
	if err != nil {
		return nil, ""
	}
	_, fingerprint, _ = strings.Cut(commit.Message, fingerprintTrailer)
	return []byte(text), strings.TrimSpace(fingerprint)
}

// lastIncrement returns the highest number that ends a tag with the given start, or 0.
func (r repository) lastIncrement(prefix string) (int, error) {
	if r.git == nil {
		return 0, nil
	}
	tags, err := r.git.Tags()
	if err != nil {
		return 0, err
	}

	last := 0
	err = tags.ForEach(func(tag *plumbing.Reference) error {
		if rest, ok := strings.CutPrefix(tag.Name().String(), "refs/tags/"+prefix); ok {
			increment, _ := strconv.Atoi(rest)
			last = max(last, increment)
		}
		return nil
	})
	return last, err
}

// addition is what a release adds to a repository. It is a repository
// of its own, in the stage, and lacks the objects that the real one has.
type addition struct {
	to     repository
	staged storage.Storer
}

// stageRelease writes the commits and tags of a release.
func (p *pending) stageRelease(ctx context.Context, s *stage, distro string) error {
	dir := s.path(repositoryFolder(p.Name))
	staged, err := git.PlainInit(dir, true)
	if err != nil {
		return err
	}
	a := addition{to: p.repository, staged: staged.Storer}

	var parents []plumbing.Hash
	if last := a.to.commit(plumbing.Master); last != nil {
		parents = append(parents, last.Hash)
	}
	message := fmt.Sprintf("Release %s %s\n\n%s\n\n%s%s\n",
		p.Name, p.entry.Version, p.origin(), fingerprintTrailer, p.fingerprint)
	releaseTag := plumbing.NewTagReferenceName(p.entry.Tag(p.Name))
	release, err := a.commit(ctx, p.content, message, parents, plumbing.Master, releaseTag)
	if err != nil {
		return err
	}

	for platform, packaging := range p.packaging {
		files := maps.Clone(p.content)
		maps.DeleteFunc(files, func(name string, _ file) bool { return isPackaging(name) })
		maps.Copy(files, packaging)

		tag := plumbing.NewTagReferenceName(platform.PackagingTag(distro, p.Name, p.entry.Version))
		message := fmt.Sprintf("Package %s %s for %s\n", p.Name, p.entry.Version, platform.Code)
		if _, err := a.commit(ctx, files, message, []plumbing.Hash{release}, tag); err != nil {
			return err
		}
	}

	if a.to.git == nil {
		return nil
	}
	// The real repository keeps its own settings, such as a remote to push to.
	return errors.Join(os.Remove(filepath.Join(dir, "config")), os.Remove(filepath.Join(dir, "HEAD")))
}

func (a addition) commit(
	ctx context.Context, files content, message string, parents []plumbing.Hash, refs ...plumbing.ReferenceName,
) (plumbing.Hash, error) {
	tree, err := a.tree(ctx, files)
	if err != nil {
		return plumbing.ZeroHash, err
	}
	author := object.Signature{Name: "rosfarm", Email: "rosfarm@localhost", When: time.Now().UTC()}
	hash, err := a.encode(&object.Commit{
		Author: author, Committer: author, Message: message, TreeHash: tree, ParentHashes: parents,
	})
	for _, name := range refs {
		if err == nil {
			err = a.staged.SetReference(plumbing.NewHashReference(name, hash))
		}
	}
	return hash, err
}

func (a addition) tree(ctx context.Context, files content) (plumbing.Hash, error) {
	var entries []object.TreeEntry
	folders := map[string]content{}
	for name, f := range files {
		folder, rest, isBelow := strings.Cut(name, "/")
		switch {
		case !isBelow:
			if err := a.blob(ctx, f); err != nil {
				return plumbing.ZeroHash, err
			}
			entries = append(entries, object.TreeEntry{Name: name, Mode: f.mode, Hash: f.hash})
		case folders[folder] == nil:
			folders[folder] = content{rest: f}
		default:
			folders[folder][rest] = f
		}
	}
	for name, below := range folders {
		hash, err := a.tree(ctx, below)
		if err != nil {
			return plumbing.ZeroHash, err
		}
		entries = append(entries, object.TreeEntry{Name: name, Mode: filemode.Dir, Hash: hash})
	}

	slices.SortFunc(entries, func(x, y object.TreeEntry) int { return strings.Compare(sortName(x), sortName(y)) })
	return a.encode(&object.Tree{Entries: entries})
}

// sortName is the name by which git orders the entries of a tree.
func sortName(entry object.TreeEntry) string {
	if entry.Mode == filemode.Dir {
		return entry.Name + "/"
	}
	return entry.Name
}

func (a addition) has(hash plumbing.Hash) bool {
	return a.staged.HasEncodedObject(hash) == nil || (a.to.git != nil && a.to.git.Storer.HasEncodedObject(hash) == nil)
}

func (a addition) blob(ctx context.Context, f file) error {
	if ctx.Err() != nil || a.has(f.hash) {
		return ctx.Err()
	}
	data, err := f.read()
	if err != nil {
		return err
	}
	blob := &plumbing.MemoryObject{}
	blob.SetType(plumbing.BlobObject)
	if _, err := blob.Write(data); err != nil {
		return err
	}
	_, err = a.staged.SetEncodedObject(blob)
	return err
}

func (a addition) encode(value object.Object) (plumbing.Hash, error) {
	encoded := &plumbing.MemoryObject{}
	if err := value.Encode(encoded); err != nil || a.has(encoded.Hash()) {
		return encoded.Hash(), err
	}
	return a.staged.SetEncodedObject(encoded)
}
