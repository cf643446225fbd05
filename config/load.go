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
	// and caches are read. The build files of the others are read too.
	Distros []string
	// DistrosAlone leaves the build files of the others unread, unless their jobs could
	// have the same names or the farm has upload jobs. The farm then lacks what only
	// those files say, such as a controller.
	DistrosAlone bool
	// AllDistros adds the distributions that the rosdistro index has and the
	// farm's index does not name. They have no build files.
	AllDistros bool
	// Overrides replaces the index's settings where it is not empty.
	Overrides Settings
	// ManagementJob says that one of the farm's reconfigure jobs is loading it. The
	// overrides then fill only what the index leaves unset, and cycles are held.
	ManagementJob bool
	// TemplatePaths are the files to look for in a folder of templates on the web,
	// which cannot be listed. The package templates provides them.
	TemplatePaths []string
	// SkipTemplates leaves the farm's own templates unread.
	SkipTemplates bool
	// AnyFile accepts an entry point that is not a whole farm: a rosdistro
	// index, or a single distribution, build, cache or package.xml file.
	AnyFile bool
	// BareIndex accepts a rosdistro index without build files, but no single file. A folder
	// that holds such an index as index-v4.yaml then stands for that.
	BareIndex bool
	// SkipCaches leaves the caches unread.
	SkipCaches bool
	// SkipBuilds leaves the build files that an index names unread.
	SkipBuilds bool
	// NoJobs says that the farm will not be planned. What would only give a
	// broken or unsafe job is then a warning instead of an error.
	NoJobs bool
	// KeepSources keeps the parsed files. With NoJobs they are kept to be rewritten,
	// and what an old format would then lose is a warning.
	KeepSources bool
	// Rosdep names files of rosdep's rules, or folders of them. The first has precedence.
	Rosdep []string
	// FindRosdep reads the rosdep folder beside a bare index, if Rosdep names nothing.
	FindRosdep bool
}

// rewrites reports whether the files are read in order to be written again, and not to be planned.
func (o Options) rewrites() bool {
	return o.KeepSources && o.NoJobs
}

func (o Options) wantsDistro(name string) bool {
	return len(o.Distros) == 0 || slices.Contains(o.Distros, name)
}

// wantsBuildsOf reports whether the build files of a distribution are read.
func (o Options) wantsBuildsOf(name string) bool {
	if !o.DistrosAlone || len(o.Distros) == 0 {
		return true
	}
	return slices.ContainsFunc(o.Distros, func(wanted string) bool { return SameInitial(wanted, name) })
}

// SameInitial reports whether two names begin with the same letter, in any case.
// The name of each job and view of a distribution has that distribution's initial.
func SameInitial(a, b string) bool {
	return a != "" && b != "" && strings.EqualFold(a[:1], b[:1])
}

// loader is a farm while it is being read.
type loader struct {
	doc.Reader
	opts Options
	farm *Farm
	// tasks counts the files that are being read in the background.
	tasks sync.WaitGroup
	// listings are the wanted distributions, whose files are yet to be read.
	listings []listing
	// rosdistro is where the rosdistro index was read from.
	rosdistro fetch.Location
	// proposal is nil unless a checkout is reviewed together with a farm.
	proposal *proposal
}

func newLoader(opts Options) *loader {
	return &loader{
		Reader: doc.Reader{
			Fetcher:   fetch.New(),
			Diags:     &diag.List{},
			Rewriting: opts.rewrites(),
		},
		opts: opts,
		farm: &Farm{},
	}
}

// Load reads the farm whose index is at the given path or URL; see
// [fetch.Parse]. A folder stands for the index.yaml in it. The error holds every
// problem found, for [diag.Errors]. Beside an error, Load returns a Farm of which
// only Warnings is meaningful.
func Load(ctx context.Context, index string, opts Options) (*Farm, error) {
	loc, err := fetch.Parse(index)
	if err != nil {
		return &Farm{}, err
	}

	l := newLoader(opts)
	l.open(ctx, loc)
	for _, listed := range l.listings {
		l.readDistribution(ctx, listed)
	}
	l.readRosdep(ctx)
	return l.finish(ctx)
}

// open reads the indexes, and starts reading the build files and templates.
func (l *loader) open(ctx context.Context, loc fetch.Location) {
	loc = l.entryPoint(ctx, loc)
	farm := l.farm
	farm.Index = loc.String()
	farm.Settings.location = loc.URL()
	farm.Settings.rosdistroLocation = loc.URL()

	l.entry(ctx, loc)
	l.readTemplates(ctx)
}

// finish waits for what is being read, and completes the farm.
func (l *loader) finish(ctx context.Context) (*Farm, error) {
	farm := l.farm
	l.tasks.Wait()
	l.link()

	if err := l.Fetcher.NetrcProblem(); err != nil {
		l.Diags.Warnf("netrc", diag.Pos{}, "%v", err)
	}

	farm.Inputs = l.Fetcher.Inputs()
	if l.opts.NoJobs {
		farm.Warnings = l.Diags.Warnings()
	} else {
		farm.Warnings = enforceJobRules(l.Diags)
	}

	if err := ctx.Err(); err != nil {
		return farm, err
	}
	return farm, l.Diags.Err()
}

// entry recognises the entry point by its content, and reads it.
func (l *loader) entry(ctx context.Context, loc fetch.Location) {
	data, err := l.Fetcher.Read(ctx, loc)
	if err == nil && l.opts.AnyFile && isManifest(loc, data) {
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

	switch fileType := root.TextOf("type"); {
	case fileType == "buildfarm":
		l.buildfarmIndex(ctx, root)
	case fileType == "index":
		l.entryIndex(ctx, root)
		l.farm.Bare = len(l.farm.AllBuilds()) == 0
	case !l.opts.AnyFile && (fileType != "" || legacy.IsDistribution(root)):
		l.refuseSingleFile(root)
	default:
		l.singleFile(ctx, root)
	}
}

func (l *loader) refuseSingleFile(root *doc.Node) {
	at := cmp.Or(root.Get("type"), root)
	fileType := cmp.Or(root.TextOf("type"), "distribution")
	l.Diags.Errorf(at.Pos(), `this is a file of type %q, not a farm's index; pass the file of type "buildfarm" `+
		`or a REP 141 "index" (validate and show take single files)`, fileType)
}

func isManifest(loc fetch.Location, data []byte) bool {
	return strings.HasSuffix(loc.Base(), ".xml") ||
		bytes.HasPrefix(data, []byte("<?xml")) ||
		bytes.HasPrefix(data, []byte("<package"))
}

// header checks a file's type and returns its format version. ok is false if
// the file cannot be read further.
func header(s *doc.Section, wantType string, newest int) (version int, ok bool) {
	if !s.Node().Is(doc.Mapping) {
		return 0, false
	}

	typeValue := s.Require("type")
	versionValue := s.Require("version")
	if !typeValue.Set() && !versionValue.Set() {
		s.Finish(doc.WarnIfNear)
		return 0, false
	}
	if got := typeValue.Text(); got != wantType && got != "" {
		typeValue.Errorf("this file has type %q where type %q is expected", got, wantType)
		return 0, false
	}

	version = formatVersion(versionValue)
	if version > newest {
		versionValue.Errorf("%s format version %d is newer than this rosfarm reads (up to %d); upgrade rosfarm",
			wantType, version, newest)
		return 0, false
	}
	return version, true
}

// formatVersion reads a file's version. One that is missing or wrong counts as 1,
// so that the file's other problems are found too.
func formatVersion(v doc.Value) int {
	n, ok := number(v)
	if ok && n >= 1 && n <= mostOfAnything {
		return int(n)
	}
	if v.Text() != "" {
		v.Errorf("version must be a whole number from 1 up, not %q", v.Text())
	}
	return 1
}

// keep returns n if the caller asked for the parsed files, and otherwise lets it go.
func (l *loader) keep(n *doc.Node) *doc.Node {
	if l.opts.KeepSources {
		return n
	}
	return nil
}
