package cache

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/google/renameio/v2"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/internal/cachefile"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// publish writes the cache under its customary name, and under the index's name for it.
func (u *update) publish(ctx context.Context, contents cachefile.Contents) error {
	text, err := contents.Text()
	if err != nil {
		return err
	}
	if err := u.checkReadable(ctx, text); err != nil {
		return err
	}
	compressed, err := cachefile.Compress(text)
	if err != nil {
		return err
	}

	if err := os.MkdirAll(filepath.Dir(u.report.File), 0o777); err != nil {
		return err
	}
	if err := replaceFile(u.report.File, compressed); err != nil {
		return err
	}
	u.report.Written = true

	return u.publishForIndex(text, compressed)
}

// checkReadable parses the new cache. One that cannot be read would stop the whole distribution.
func (u *update) checkReadable(ctx context.Context, text []byte) error {
	loc, err := fetch.Parse(u.report.File)
	if err != nil {
		return err
	}

	reader := doc.Reader{Diags: &diag.List{}}
	reader.Parse(ctx, loc, text)
	if err := reader.Diags.Err(); err != nil {
		return fmt.Errorf("the cache of %s is not written, since it could not be read again: %s",
			u.distribution.Name, diag.Errors(err)[0].Message)
	}
	return nil
}

// publishForIndex sees to it that a local cache which the index names is not
// left behind unnoticed. Nothing is written outside the output folder.
func (u *update) publishForIndex(text, compressed []byte) error {
	if u.distribution.CacheLocation == nil {
		return nil
	}
	named, isLocal := u.distribution.CacheLocation.DiskPath()
	if !isLocal || sameFile(named, u.report.File) {
		return nil
	}

	folder := filepath.Dir(named)
	if !sameFile(folder, filepath.Dir(u.report.File)) {
		u.warnf("%s was written, but the index reads %s; to update that, pass --out %s", u.report.File, named, folder)
		return nil
	}

	// Python's rosdistro goes by the file's name.
	content := text
	if strings.HasSuffix(named, ".gz") {
		content = compressed
	}
	if err := replaceFile(named, content); err != nil {
		return err
	}
	u.report.IndexFile = named
	return nil
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// replaceFile writes by renaming, so that no reader sees half a file. A file
// that has the content already is left alone.
func replaceFile(path string, content []byte) error {
	present, err := os.ReadFile(path)
	if err == nil && bytes.Equal(present, content) {
		return nil
	}
	return renameio.WriteFile(path, content, 0o644, renameio.WithTempDir(filepath.Dir(path)))
}
