package legacy

import (
	"cmp"
	"context"
	"math"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

func rep137Index(ctx context.Context, r doc.Reader, root *doc.Node) *doc.Node {
	distributions := root.New(doc.Mapping)
	for name, body := range r.Value(root).Section().Require("distributions").Pairs {
		distributions.Put(name.Node(), rep137Entry(ctx, r, body.Section()))
	}
	return rep141Index(root, distributions)
}

// rep137Entry joins a distribution's release, source and doc files.
func rep137Entry(ctx context.Context, r doc.Reader, s *doc.Section) *doc.Node {
	kinds := []string{"release", "source", "doc"}

	d := newDistribution(s.Node())
	for _, kind := range kinds {
		if file := r.Follow(ctx, s.Get(kind)); file != nil {
			d.addREP137(r, file, kind)
		}
	}
	return s.Node().Without(kinds...).Add("distribution", d.tree())
}

// addREP137 reads a file whose type must be kind: release, source or doc.
func (d *distribution) addREP137(r doc.Reader, root *doc.Node, kind string) {
	s := r.Value(root).Section()
	if s.Require("type").OneOf(kind) != kind {
		return
	}
	if version := s.Require("version"); version.Int(1, math.MaxInt32) > 1 {
		version.Errorf("%s format version %s is newer than this rosfarm reads (up to 1)", kind, version.Text())
		return
	}
	defer s.Done()

	if kind != "release" {
		d.addSections(s.Get("repositories"), kind)
		return
	}

	d.at = root
	d.platforms = s.Get("platforms").Node()
	for name, body := range s.Get("repositories").Pairs {
		d.addRelease(r, name, body, "")
	}
}

// addRelease moves the status keys up to the repository, and turns the mapping
// of packages into a list. defaultTag serves formats without tag templates.
func (d *distribution) addRelease(r doc.Reader, name, body doc.Value, defaultTag string) {
	s := body.Section()
	repository := d.repository(name.Node())
	repository.Add("status", s.Get("status").Node())
	repository.Add("status_description", s.Get("status_description").Node())
	release := body.Node().Without("status", "status_description")

	if packages := s.Get("packages"); packages.Node().Is(doc.Mapping) {
		names, statuses := splitPackages(r, packages)
		release = release.With("packages", names)
		if len(statuses.Items) > 0 {
			repository.Add("status_per_package", statuses)
		}
	}

	needsTag := release.Get("tags") == nil && release.TextOf("version") != ""
	if needsTag && defaultTag != "" {
		release.Add("tags", release.New(doc.Mapping).AddText("release", defaultTag))
	}
	repository.Add("release", release)
}

// splitPackages returns the list of the packages' names, and a mapping of those that have a status.
func splitPackages(r doc.Reader, packages doc.Value) (names, statuses *doc.Node) {
	names = packages.Node().New(doc.List)
	statuses = packages.Node().New(doc.Mapping)

	for pkg, details := range packages.Pairs {
		names.Append(pkg.Node())
		if status := details.Node().Without("subfolder"); len(status.Items) > 0 {
			statuses.Put(pkg.Node(), status)
		}

		// REP 133 gives the subfolder as the value, and REP 137 under a key.
		subfolder := cmp.Or(details.Node().Text, details.Node().TextOf("subfolder"))
		if subfolder != "" && r.Rewriting {
			details.Warnf(notCarried,
				"the subfolder %s of %s is dropped; today's format has none", subfolder, pkg.Text())
		}
	}
	return names, statuses
}

// Cache rewrites a version 1 cache, and returns any other file as it is.
func Cache(root *doc.Node) *doc.Node {
	release := root.Get("release_file")
	if root.TextOf("type") != "cache" || release == nil {
		return root
	}

	// The problems of the embedded copy would only repeat those of the real file.
	quiet := doc.Reader{Diags: &diag.List{}}
	d := newDistribution(release)
	d.addREP137(quiet, release, "release")

	cache := root.Without("release_file", "package_xmls")
	cache.Add("distribution_file", d.tree())
	cache.Add("release_package_xmls", root.Get("package_xmls"))
	return cache
}
