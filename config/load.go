package config

import (
	"bytes"
	"cmp"
	"context"
	"slices"
	"strings"
	"sync"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/internal/doc"
	"github.com/rosfarm/rosfarm/config/internal/legacy"
)

// Options adjust [Load]. The zero value loads a whole farm.
type Options struct {
	// Distros, if not empty, names the distributions whose distribution files
	// and caches are read. Build files are always read.
	Distros []string
	// Overrides replaces the index's settings where it is not empty.
	Overrides Settings
	// AnyFile accepts an entry point that is not a whole farm: a rosdistro
	// index, or a single distribution, build, cache or package.xml file.
	AnyFile bool
	// SkipCaches leaves the caches unread.
	SkipCaches bool
	// KeepSources keeps the parsed files, for the packages that rewrite them.
	KeepSources bool
}

type loader struct {
	doc.Reader
	opts Options
	farm *Farm
	// tasks counts the files that are being read in the background.
	tasks sync.WaitGroup
}

// Load reads the farm whose index is at the given path or URL; see
// [fetch.Parse]. Its error holds every problem found, for [diag.Errors]. Beside
// an error it returns a Farm of which only Warnings is meaningful.
func Load(ctx context.Context, index string, opts Options) (*Farm, error) {
	loc, err := fetch.Parse(index)
	if err != nil {
		return &Farm{}, err
	}
	l := &loader{
		Reader: doc.Reader{Fetcher: fetch.New(), Diags: &diag.List{}, Rewriting: opts.KeepSources},
		opts:   opts,
		farm:   &Farm{Index: loc.String(), Settings: Settings{location: loc.URL(), rosdistroLocation: loc.URL()}},
	}
	l.entry(ctx, loc)
	l.tasks.Wait()
	l.link()
	l.farm.Inputs, l.farm.Warnings = l.Fetcher.Inputs(), l.Diags.Warnings()
	return l.farm, cmp.Or(ctx.Err(), l.Diags.Err())
}

// entry recognises the entry point by its content.
func (l *loader) entry(ctx context.Context, loc fetch.Location) {
	if data, err := l.Fetcher.Read(ctx, loc); err == nil && l.opts.AnyFile && isManifest(loc, data) {
		l.singleManifest(loc, data)
		return
	}
	root := l.Read(ctx, loc, diag.Pos{})
	if root == nil {
		return
	}
	l.farm.Source = l.keep(root)
	if legacy.IsIndex(root) {
		root = legacy.Index(ctx, l.Reader, root)
	}
	switch kind := root.TextOf("type"); {
	case kind == "buildfarm":
		l.buildfarmIndex(ctx, l.Value(root))
	case kind == "index":
		l.entryIndex(ctx, l.Value(root))
	case !l.opts.AnyFile && (kind != "" || legacy.IsDistribution(root)):
		l.Diags.Errorf(cmp.Or(root.Get("type"), root).Pos(),
			"this is a file of type %q, not a farm's index; pass the file of type \"buildfarm\" or a REP 141 \"index\" (validate and show take single files)",
			cmp.Or(kind, "distribution"))
	default:
		l.singleFile(ctx, root)
	}
}

func isManifest(loc fetch.Location, data []byte) bool {
	return strings.HasSuffix(loc.Base(), ".xml") || bytes.HasPrefix(data, []byte("<?xml")) || bytes.HasPrefix(data, []byte("<package"))
}

// header checks a file's type and version, and returns 0 if it cannot be read further.
func header(s *doc.Section, kind string, newest int) int {
	if !s.Node().Is(doc.Mapping) {
		return 0
	}
	typ, version := s.Require("type"), s.Require("version")
	if got := typ.Text(); got != kind && got != "" {
		typ.Errorf("this file has type %q where type %q is expected", got, kind)
		return 0
	}
	n := version.Int(1, 1<<30)
	if n > newest {
		version.Errorf("%s format version %d is newer than this rosfarm reads (up to %d); upgrade rosfarm", kind, n, newest)
		return 0
	}
	if typ.Set() || version.Set() {
		return max(n, 1)
	}
	s.Finish(doc.WarnIfNear)
	return 0
}

// follow returns the file that v names. The old formats put it in place instead.
func (l *loader) follow(ctx context.Context, v doc.Value) *doc.Node {
	if v.Node().Is(doc.Mapping) {
		return v.Node()
	}
	return l.Follow(ctx, v)
}

// link connects the files once all are read, and checks them against each other.
func (l *loader) link() {
	f := l.farm
	slices.SortFunc(f.Distributions, func(a, b *Distribution) int { return cmp.Compare(a.Name, b.Name) })
	sortBuilds(f.Builds)
	for _, d := range f.Distributions {
		sortBuilds(d.Builds)
		l.linkDistribution(d)
	}
	for _, b := range f.AllBuilds() {
		b.JenkinsURL = cmp.Or(b.JenkinsURL, f.JenkinsURL)
	}
	if builds := f.AllBuilds(); f.JenkinsURL == "" && len(builds) > 0 {
		f.JenkinsURL = builds[0].JenkinsURL
	}
	if err := f.Settings.finish(l.opts.Overrides); err != nil {
		l.Diags.Errorf(diag.Pos{}, "%v", err)
	}
}

func sortBuilds(builds []*Build) {
	slices.SortStableFunc(builds, func(a, b *Build) int {
		return cmp.Or(slices.Index(buildKinds, a.Kind)-slices.Index(buildKinds, b.Kind), cmp.Compare(a.Name, b.Name))
	})
}

func (l *loader) keep(n *doc.Node) *doc.Node {
	if l.opts.KeepSources {
		return n
	}
	return nil
}
