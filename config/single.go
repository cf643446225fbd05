package config

import (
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

var fileTypes = []string{
	"buildfarm", "index", "distribution", "cache",
	"release-build", "source-build", "doc-build", "ci-build",
}

// singleFile loads a file without the index that would say what it is.
func (l *loader) singleFile(ctx context.Context, root *doc.Node) {
	fileType := root.TextOf("type")
	buildKind := Kind(strings.TrimSuffix(fileType, "-build"))

	switch {
	case legacy.IsDistribution(root) && l.opts.AnyFile:
		l.singleLegacyDistribution(ctx, root)
	case fileType == "distribution":
		l.addSingleDistribution("", root.Pos(), l.parseDistribution(root))
	case fileType == "cache":
		l.singleCache(root)
	case slices.Contains(buildKinds, buildKind):
		l.singleBuild(root, buildKind)
	default:
		s := l.Value(root).Section()
		s.Require("type").OneOf(fileTypes...)
		s.Finish(doc.WarnIfNear)
	}
}

func (l *loader) singleCache(root *doc.Node) {
	d := &Distribution{Name: root.TextOf("name"), Pos: root.Pos()}
	d.Cache = l.parseCache(root, d.Name)
	if d.Cache == nil {
		return
	}
	d.Files = d.Cache.embedded
	l.farm.Distributions = append(l.farm.Distributions, d)
}

func (l *loader) singleBuild(root *doc.Node, kind Kind) {
	b := &Build{Kind: kind, Name: buildName(root.Location())}
	namesController := root.Get("jenkins_url") != nil // only REP 141's files do
	l.parseBuild(b, root, buildContext{alone: true, rep141: namesController})
	l.farm.Builds = append(l.farm.Builds, b)
}

func (l *loader) singleLegacyDistribution(ctx context.Context, root *doc.Node) {
	name, modern, stacks, index := legacy.Distribution(l.Reader, root)

	// A file with targets comes with an index. Only converting wants them,
	// since planning them would need a cache.
	if index != nil && l.opts.rewrites() {
		l.entryIndex(ctx, index)
		return
	}

	file := l.parseDistribution(modern)
	if file != nil && stacks != nil {
		file.addStacks(stacks)
	}
	l.addSingleDistribution(name, root.Pos(), file)
}

// addSingleDistribution makes a distribution of one file, which is nil if it
// could not be read. An empty name is guessed.
func (l *loader) addSingleDistribution(name string, pos diag.Pos, file *DistributionFile) {
	if file == nil {
		return
	}
	if name == "" {
		name = guessName(file)
	}

	const badName = "%q cannot name a distribution: %s"
	if leavesFolder(name) {
		l.Diags.Errorf(pos, badName, name, nameRule)
	} else if !safeName.MatchString(name) {
		l.Diags.Warnf(doc.JobRule, pos, badName, name, nameRule)
	}

	l.farm.Distributions = append(l.farm.Distributions, &Distribution{
		Name:    name,
		Pos:     pos,
		Files:   []*DistributionFile{file},
		NoCache: "a single file has no cache",
	})
}

// guessName names a distribution whose file does not: after its release tags,
// which are release/NAME/{package}/{version} by custom, or else its folder.
func guessName(file *DistributionFile) string {
	for _, r := range file.Repositories {
		if r.Release == nil {
			continue
		}
		parts := strings.Split(r.Release.Tags["release"], "/")
		if len(parts) == 4 && safeName.MatchString(parts[1]) {
			return parts[1]
		}
	}

	folder := path.Base(path.Dir(file.location.URL()))
	if safeName.MatchString(folder) {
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
