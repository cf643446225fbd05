package config

import (
	"cmp"
	"context"
	"path"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/internal/doc"
	"github.com/rosfarm/rosfarm/config/internal/legacy"
	"github.com/rosfarm/rosfarm/config/manifest"
)

// singleFile loads a file without the index that would say what it is.
func (l *loader) singleFile(ctx context.Context, root *doc.Node) {
	if legacy.IsDistribution(root) && l.opts.AnyFile {
		l.singleDistribution(ctx, root)
		return
	}
	kind := root.TextOf("type")
	buildKind := Kind(strings.TrimSuffix(kind, "-build"))
	switch {
	case kind == "distribution":
		l.singleDistribution(ctx, root)
	case kind == "cache":
		d := &Distribution{Name: root.TextOf("name"), Pos: root.Pos()}
		if d.Cache = l.parseCache(root, d.Name); d.Cache != nil {
			d.Files = d.Cache.embedded
			l.farm.Distributions = append(l.farm.Distributions, d)
		}
	case slices.Contains(buildKinds, buildKind):
		b := &Build{Kind: buildKind, Name: buildName(root.Location())}
		l.parseBuild(b, root, buildContext{alone: true, rep141: root.Get("jenkins_url") != nil})
		l.farm.Builds = append(l.farm.Builds, b)
	default:
		s := l.Value(root).Section()
		s.Require("type").OneOf("buildfarm", "index", "distribution", "cache", "release-build", "source-build", "doc-build", "ci-build")
		s.Finish(doc.WarnIfNear)
	}
}

func (l *loader) singleDistribution(ctx context.Context, root *doc.Node) {
	d := &Distribution{Pos: root.Pos(), NoCache: "a single file has no cache"}
	var stacks *legacy.Stacks
	if legacy.IsDistribution(root) {
		var index *doc.Node
		d.Name, root, stacks, index = legacy.Distribution(l.Reader, root)
		if index != nil && l.opts.KeepSources { // to convert its targets too; planning them would need a cache
			l.entryIndex(ctx, l.Value(index))
			return
		}
	}
	file := l.parseDistribution(root)
	if file == nil {
		return
	}
	file.addStacks(stacks)
	d.Name, d.Files = cmp.Or(d.Name, guessName(file)), []*DistributionFile{file}
	if !safeName.MatchString(d.Name) {
		l.Diags.Errorf(d.Pos, "%q cannot name a distribution: %s", d.Name, nameRule)
	}
	l.farm.Distributions = append(l.farm.Distributions, d)
}

// guessName names a distribution whose file does not: after its release tags,
// which are release/NAME/{package}/{version} by custom, or else its folder.
func guessName(file *DistributionFile) string {
	for _, r := range file.Repositories {
		if r.Release != nil {
			if parts := strings.Split(r.Release.Tags["release"], "/"); len(parts) == 4 && safeName.MatchString(parts[1]) {
				return parts[1]
			}
		}
	}
	if folder := path.Base(path.Dir(file.location.URL())); safeName.MatchString(folder) {
		return folder
	}
	return "unnamed"
}

func (l *loader) singleManifest(loc fetch.Location, data []byte) {
	for _, problem := range manifest.Validate(data) {
		pos := diag.Pos{File: loc.String(), Line: problem.Line, Col: 1}
		l.Diags.Errorf(pos, "%s", problem.Message)
	}
}
