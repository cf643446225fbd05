package config

import (
	"bytes"
	"context"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// indexName is the file that a folder stands for.
const indexName = "index.yaml"

// fullIndexName is the index of a rosdistro repository. Its index.yaml is for old
// tools, and lacks the types and statuses of the distributions.
const fullIndexName = "index-v4.yaml"

// fileExtensions are those of the files that can be an entry point.
var fileExtensions = []string{".yaml", ".yml", ".gz", ".xml", ".rosdistro", ".rosinstall"}

// IndexFile returns the file that an entry point on disk means: the index.yaml
// in it if it is a folder, and otherwise index itself. [Load] does this on its own.
func IndexFile(index string) string {
	loc, err := fetch.Parse(index)
	if err != nil || !isFolderOnDisk(loc) {
		return index
	}
	return loc.Join(indexName).String()
}

func isFolderOnDisk(loc fetch.Location) bool {
	info, err := os.Stat(loc.String())
	return err == nil && info.IsDir()
}

// entryPoint returns the location of the file to start from. On the web and in
// git, a folder shows itself only by being no file and holding an index.yaml.
func (l *loader) entryPoint(ctx context.Context, loc fetch.Location) fetch.Location {
	inside := loc.Join(indexName)
	if isFolderOnDisk(loc) {
		if l.opts.BareIndex && l.isRosdistro(ctx, loc) {
			return loc.Join(fullIndexName)
		}
		return inside
	}
	if slices.Contains(fileExtensions, path.Ext(loc.Base())) {
		return loc
	}

	data, err := l.Fetcher.Read(ctx, loc)
	isFile := err == nil && !isWebPage(data)
	if !isFile && l.readable(ctx, inside) {
		return inside
	}
	return loc
}

// isRosdistro reports whether a folder has an index-v4.yaml, and no index.yaml of a farm.
func (l *loader) isRosdistro(ctx context.Context, folder fetch.Location) bool {
	inside := folder.Join(indexName)
	return l.readable(ctx, folder.Join(fullIndexName)) && (!l.readable(ctx, inside) || l.isBare(ctx, inside))
}

// isBare reports whether a file is an index of a version that has no build files.
func (l *loader) isBare(ctx context.Context, index fetch.Location) bool {
	quiet := doc.Reader{Fetcher: l.Fetcher, Diags: &diag.List{}}
	root := quiet.Read(ctx, index, diag.Pos{})
	version, _ := strconv.Atoi(root.TextOf("version"))
	return root.TextOf("type") == "index" && version > rep141IndexVersion
}

// isWebPage recognises what a web server answers for a folder.
func isWebPage(data []byte) bool {
	const enoughToTell = 512
	start := bytes.ToLower(data[:min(len(data), enoughToTell)])
	return bytes.Contains(start, []byte("<html")) || bytes.Contains(start, []byte("<!doctype html"))
}

func (l *loader) readable(ctx context.Context, loc fetch.Location) bool {
	_, err := l.Fetcher.Read(ctx, loc)
	return err == nil
}

// follow returns the file that an index refers to, or nil after reporting why
// it cannot. The old formats put the file in place of the reference.
func (l *loader) follow(ctx context.Context, index fetch.Location, ref doc.Value) *doc.Node {
	if ref.Node().Is(doc.Mapping) {
		return ref.Node()
	}
	if loc, ok := besideIndex(index, ref.Node()); ok && l.readable(ctx, loc) {
		return l.Read(ctx, loc, ref.Pos())
	}
	return l.Follow(ctx, ref)
}

// besideIndex returns where the Python tools look for a reference, if that is
// not where it leads from the file that holds it. They put the index's folder
// before every path, even one that starts with a slash or stands in an included file.
func besideIndex(index fetch.Location, ref *doc.Node) (fetch.Location, bool) {
	if !ref.Is(doc.Scalar) || ref.Relative || strings.Contains(ref.Text, ":") {
		return fetch.Location{}, false
	}

	included := ref.Location().String() != index.String()
	if !included && !strings.HasPrefix(ref.Text, "/") {
		return fetch.Location{}, false
	}

	loc, err := index.Resolve(strings.TrimLeft(ref.Text, "/"))
	return loc, err == nil
}
