package release

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/go-git/go-git/v5/plumbing"
	"github.com/go-git/go-git/v5/plumbing/filemode"

	"github.com/rosfarm/rosfarm/config/diag"
)

// file is one file or link of a release.
type file struct {
	mode filemode.FileMode
	hash plumbing.Hash
	// path is where its bytes are. It is empty if data holds them.
	path string
	data []byte
}

func fileOf(mode filemode.FileMode, data []byte) file {
	return file{mode: mode, hash: plumbing.ComputeHash(plumbing.BlobObject, data), data: data}
}

func (f file) read() ([]byte, error) {
	if f.path == "" {
		return f.data, nil
	}
	data, err := os.ReadFile(f.path)
	if err == nil && plumbing.ComputeHash(plumbing.BlobObject, data) != f.hash {
		return nil, fmt.Errorf("%s changed while it was being released; run the command again", f.path)
	}
	return data, err
}

// content holds files by their name in the package.
type content map[string]file

// neverReleased are the names of what is no source. The files are taken as they were checked
// out, so .gitattributes has done its work, and would do it again in the release repository.
var neverReleased = []string{".git", attributesFile, ".hg", ".svn", ".bzr", "__pycache__", ".pytest_cache"}

// collector gathers the content of one package.
type collector struct {
	*workspace
	pkg *source
	// followed are the folders outside the package whose files are being gathered, through links.
	followed []string
}

// collect fills in a package's content, as it is on the disk.
func (w *workspace) collect(ctx context.Context, pkg *source) error {
	if pkg.realDir == w.farm {
		return errors.New("its folder is the farm's, so each release would hold the last; give the farm a folder of its own")
	}
	pkg.content = content{}
	c := collector{workspace: w, pkg: pkg}
	if err := c.addFolder(ctx, pkg.realDir, ""); err != nil {
		return err
	}
	if _, ok := pkg.content[manifestName]; !ok {
		return errors.New("git ignores its package.xml, or marks it as export-ignore; " +
			"to leave the package out, add a file COLCON_IGNORE")
	}
	return nil
}

func (c *collector) addFolder(ctx context.Context, dir, prefix string) error {
	names, inGit, err := list(ctx, dir)
	if err != nil {
		return err
	}
	if prefix == "" {
		c.pkg.inGit = inGit
	}
	return c.addAll(ctx, dir, prefix, names)
}

// list asks git, unless git knows nothing of the folder, as when an outer repository ignores it.
func list(ctx context.Context, dir string) (names []string, inGit bool, err error) {
	if workTreeOf(dir) != "" {
		names, err = gitFiles(ctx, dir)
		if err != nil {
			return nil, false, err
		}
	}
	if len(names) > 0 {
		if hasAttributes(dir, names) {
			names, err = withoutExportIgnored(ctx, dir, names)
		}
		return names, true, err
	}

	err = fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || name == ".":
			return err
		case !entry.IsDir():
			names = append(names, name)
		case slices.Contains(neverReleased, entry.Name()):
			return fs.SkipDir
		case exists(filepath.Join(dir, name, ".git")):
			names = append(names, name)
			return fs.SkipDir
		}
		return nil
	})
	return names, false, err
}

func (c *collector) addAll(ctx context.Context, dir, prefix string, names []string) error {
	leftOut := map[string]bool{}
	isLeftOut := func(part string) bool {
		verdict, known := leftOut[part]
		if !known {
			isFolder := strings.HasSuffix(part, "/")
			verdict = slices.Contains(neverReleased, path.Base(part)) || (isFolder && c.isOutput(filepath.Join(dir, part)))
			leftOut[part] = verdict
		}
		return verdict
	}

	for _, name := range names {
		if slices.ContainsFunc(withFolders(name), isLeftOut) {
			continue
		}
		if err := c.add(ctx, filepath.Join(dir, name), path.Join(prefix, name)); err != nil {
			return err
		}
	}
	return nil
}

func (c *collector) add(ctx context.Context, onDisk, name string) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	info, err := os.Lstat(onDisk)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil // git still lists a file whose deletion is not committed
	case err != nil:
		return err
	case info.Mode()&fs.ModeSymlink != 0:
		return c.addLink(ctx, onDisk, name)
	case info.IsDir() && isEmptyFolder(onDisk) && len(c.followed) == 0:
		return fmt.Errorf(`the submodule %s is not checked out; run "git submodule update --init --recursive"`, name)
	case info.IsDir() && !c.isOutput(onDisk):
		return c.addFolder(ctx, onDisk, name)
	case info.Mode().IsRegular():
		return c.addFile(onDisk, name, info)
	}
	return nil
}

func isEmptyFolder(dir string) bool {
	entries, err := os.ReadDir(dir)
	return err == nil && len(entries) == 0
}

// lfsPointer starts the file that stands in for one which Git LFS has not fetched.
var lfsPointer = []byte("version https://git-lfs.github.com/spec/")

func (c *collector) addFile(onDisk, name string, info fs.FileInfo) error {
	opened, err := os.Open(onDisk)
	if err != nil {
		return err
	}
	defer opened.Close()

	start := make([]byte, len(lfsPointer))
	if _, err := opened.ReadAt(start, 0); err == nil && bytes.Equal(start, lfsPointer) {
		c.warnf("%s is a pointer of Git LFS, and is released as such; to release the file, run \"git lfs pull\"", name)
	}
	hasher := plumbing.NewHasher(plumbing.BlobObject, info.Size())
	if _, err := io.Copy(hasher, opened); err != nil {
		return err
	}
	c.pkg.content[name] = file{mode: modeOf(info), hash: hasher.Sum(), path: onDisk}
	return nil
}

func modeOf(info fs.FileInfo) filemode.FileMode {
	if info.Mode()&0o100 != 0 {
		return filemode.Executable
	}
	return filemode.Regular
}

// addLink keeps a link that stays inside the package. Any other would lead nowhere
// in the release, so what it leads to takes its place.
func (c *collector) addLink(ctx context.Context, onDisk, name string) error {
	target, err := os.Readlink(onDisk)
	if err != nil {
		return err
	}
	staysInside := !filepath.IsAbs(target) && filepath.IsLocal(filepath.Join(path.Dir(name), target))
	isReadFromGit := name == manifestName || isPackaging(name)
	if staysInside && !isReadFromGit && len(c.followed) == 0 {
		c.pkg.content[name] = fileOf(filemode.Symlink, []byte(target))
		return nil
	}

	resolved, err := filepath.EvalSymlinks(onDisk)
	if err != nil {
		c.warnf("the link %s is left out, since it leads nowhere: %v", name, err)
		return nil
	}
	if strings.HasPrefix(onDisk, strings.TrimSuffix(resolved, "/")+"/") || slices.Contains(c.followed, resolved) {
		return fmt.Errorf("the link %s leads to a folder that holds it; remove it, or have git ignore it", name)
	}

	c.followed = append(c.followed, resolved)
	defer func() { c.followed = c.followed[:len(c.followed)-1] }()
	return c.add(ctx, resolved, name)
}

func (c *collector) warnf(format string, args ...any) {
	c.problems.Warnf("content", diag.Pos{File: c.pkg.dir}, format, args...)
}
