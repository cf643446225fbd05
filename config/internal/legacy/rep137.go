package legacy

import (
	"cmp"
	"context"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// rep137Entry joins a distribution's release, source and doc files.
func rep137Entry(ctx context.Context, r doc.Reader, s *doc.Section) *doc.Node {
	d := newDistribution(s.Node())
	for _, kind := range []string{"release", "source", "doc"} {
		if root := r.Follow(ctx, s.Get(kind)); root != nil {
			d.addREP137(r, root, kind)
		}
	}
	return s.Node().Without("release", "source", "doc").Add("distribution", d.tree())
}

func (d *distribution) addREP137(r doc.Reader, root *doc.Node, kind string) {
	s := r.Value(root).Section()
	if s.Require("type").OneOf(kind) != kind {
		return
	}
	if version := s.Require("version"); version.Int(1, 1<<30) > 1 {
		version.Errorf("%s format version %s is newer than this rosfarm reads (up to 1)", kind, version.Text())
		return
	}
	if kind == "release" {
		d.at, d.platforms = root, s.Get("platforms").Node()
		for name, body := range s.Get("repositories").Pairs {
			d.addRelease(r, name, body, "")
		}
	} else {
		d.addSections(s.Get("repositories"), kind)
	}
	s.Done()
}

// addRelease moves the status keys up to the repository, and turns the mapping
// of packages into a list. defaultTag serves formats without tag templates.
func (d *distribution) addRelease(r doc.Reader, name, body doc.Value, defaultTag string) {
	s, repo := body.Section(), d.repository(name.Node())
	release := body.Node().Without("status", "status_description")
	repo.Add("status", s.Get("status").Node()).Add("status_description", s.Get("status_description").Node())
	if packages := s.Get("packages"); packages.Node().Is(doc.Mapping) {
		list, statuses := packages.Node().New(doc.List), packages.Node().New(doc.Mapping)
		for pkg, details := range packages.Pairs {
			list.Items = append(list.Items, pkg.Node())
			// REP 141 dropped the subfolder, which REP 133 gives as the value.
			if folder := cmp.Or(details.Node().Text, details.Node().TextOf("subfolder")); folder != "" && r.Rewriting {
				details.Warnf("not-carried", "the subfolder %s of %s is dropped; today's format has none", folder, pkg.Text())
			}
			if status := details.Node().Without("subfolder"); len(status.Items) > 0 {
				statuses.Items = append(statuses.Items, pkg.Node(), status)
			}
		}
		release = release.With("packages", list)
		if len(statuses.Items) > 0 {
			repo.Add("status_per_package", statuses)
		}
	}
	if defaultTag != "" && release.Get("tags") == nil && release.TextOf("version") != "" {
		release.Add("tags", release.New(doc.Mapping).AddText("release", defaultTag))
	}
	repo.Add("release", release)
}

// Cache rewrites a version 1 cache, and returns any other file as it is.
func Cache(root *doc.Node) *doc.Node {
	release := root.Get("release_file")
	if root.TextOf("type") != "cache" || release == nil {
		return root
	}
	d := newDistribution(release)
	d.addREP137(doc.Reader{Diags: &diag.List{}}, release, "release")
	return root.Without("release_file", "package_xmls").
		Add("distribution_file", d.tree()).Add("release_package_xmls", root.Get("package_xmls"))
}
