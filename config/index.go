package config

import (
	"context"
	"path"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// buildfarmIndex reads ros_buildfarm's index, which names the build files and
// leaves the distributions to a rosdistro index.
func (l *loader) buildfarmIndex(ctx context.Context, root doc.Value) {
	s, f := root.Section(), l.farm
	if header(s, "buildfarm", 1) == 0 {
		return
	}
	f.JenkinsURL = jenkinsURL(s.Require("jenkins_url"))
	f.GitCredentialID = s.Get("git_ssh_credential_id").Text()
	f.Emails = emails(s.Get("notification_emails"))
	f.Prerequisites = packageRepositories(s.Get("prerequisites"), "debian_repositories", "debian_repository_keys")
	for name, urls := range s.Get("status_page_repositories").Pairs {
		f.StatusPages = append(f.StatusPages, NamedList{checkedName(name), doc.Each(urls, doc.Value.URL)})
	}
	f.Settings.read(s.Get("rosfarm"))
	for _, kind := range []Kind{Doc, CI} {
		f.Builds = append(f.Builds, l.builds(ctx, s, kind, buildContext{global: true})...)
	}
	for name, body := range s.Get("distributions").Pairs {
		ds := body.Section()
		d := &Distribution{Name: checkedName(name), Pos: name.Pos(), Emails: emails(ds.Get("notification_emails"))}
		for _, kind := range buildKinds {
			d.Builds = append(d.Builds, l.builds(ctx, ds, kind, buildContext{})...)
		}
		ds.Finish(doc.Refuse)
		f.Distributions = append(f.Distributions, d)
	}
	ref := s.Require("rosdistro_index_url")
	s.Done()
	if loc, ok := ref.Location(); ok {
		f.Settings.rosdistroLocation = loc.URL()
		f.Settings.rosdistroFixed = !ref.Node().Relative && strings.Contains(ref.Node().Text, "://")
		if index := l.Read(ctx, loc, ref.Pos()); index != nil {
			l.rosdistroIndex(ctx, l.Value(index))
		}
	}
}

// rosdistroIndex completes the distributions that a buildfarm index named.
func (l *loader) rosdistroIndex(ctx context.Context, root doc.Value) {
	s := root.Section()
	if header(s, "index", 4) == 0 {
		return
	}
	var names []string
	bodies := map[string]doc.Value{}
	for name, body := range s.Require("distributions").Pairs {
		names, bodies[name.Text()] = append(names, name.Text()), body
	}
	s.Ignore("rosfarm")
	s.Done()
	for _, d := range l.farm.Distributions {
		body, ok := bodies[d.Name]
		if !ok {
			l.Diags.Errorf(d.Pos, "distribution %q is not in the rosdistro index %s%s", d.Name, root.Pos().File, diag.Suggest(d.Name, names))
			continue
		}
		ds := body.Section()
		ds.Ignore("release_builds", "source_builds", "doc_builds")
		l.distribution(ctx, d, ds)
	}
}

// entryIndex reads a rosdistro index given directly. Version 2 (REP 141) lists
// its own build files; later versions have none.
func (l *loader) entryIndex(ctx context.Context, root doc.Value) {
	s := root.Section()
	version := header(s, "index", 4)
	if version == 0 {
		return
	}
	if version > 2 && !l.opts.AnyFile {
		s.Get("version").Errorf("a rosdistro index of version %d has no build files; pass the farm's index instead, the file with \"type: buildfarm\" whose rosdistro_index_url names this one", version)
		return
	}
	l.farm.Settings.read(s.Get("rosfarm"))
	for name, body := range s.Require("distributions").Pairs {
		d, ds := &Distribution{Name: checkedName(name), Pos: name.Pos()}, body.Section()
		if version <= 2 {
			for _, kind := range []Kind{Release, Source, Doc} {
				d.Builds = append(d.Builds, l.builds(ctx, ds, kind, buildContext{rep141: true})...)
			}
		}
		l.distribution(ctx, d, ds)
		l.farm.Distributions = append(l.farm.Distributions, d)
	}
	s.Done()
}

// distribution reads a rosdistro index's entry and starts reading its files.
func (l *loader) distribution(ctx context.Context, d *Distribution, s *doc.Section) {
	d.Type = s.Get("distribution_type").OneOf("ros1", "ros2")
	d.PythonVersion = s.Get("python_version").Text()
	files, cache := s.Require("distribution"), s.First("distribution_cache", "release_cache")
	s.Ignore("distribution_status")
	s.Done()
	if loc, ok := cache.Location(); ok {
		d.CacheLocation = &loc
	}
	if len(l.opts.Distros) > 0 && !slices.Contains(l.opts.Distros, d.Name) {
		return
	}
	if !l.opts.SkipCaches {
		l.tasks.Go(func() { l.loadCache(ctx, d) })
	}
	refs := []doc.Value{files}
	if !files.Node().Is(doc.Mapping) {
		refs = files.Items()
	}
	if len(refs) == 0 && files.Set() {
		files.Errorf("distribution lists no file")
	}
	d.Files = make([]*DistributionFile, len(refs))
	for i, ref := range refs {
		l.tasks.Go(func() {
			if !ref.Set() && files.Set() {
				ref.Errorf("an empty entry names no distribution file")
			} else if root := l.follow(ctx, ref); root != nil {
				d.Files[i] = l.parseDistribution(root)
			}
		})
	}
}

// builds starts reading the build files of one kind: a mapping from name to
// file, or in REP 141 a list of files.
func (l *loader) builds(ctx context.Context, s *doc.Section, kind Kind, in buildContext) []*Build {
	var builds []*Build
	add := func(name string, ref doc.Value) {
		switch {
		case !ref.Set():
			ref.Errorf("%s build %q names no file", kind, name)
		case slices.ContainsFunc(builds, func(b *Build) bool { return b.Name == name }):
			ref.Errorf("two %s build files are both called %q; rename one", kind, name)
		default:
			b := &Build{Kind: kind, Name: name}
			builds = append(builds, b)
			l.tasks.Go(func() {
				if root := l.follow(ctx, ref); root != nil {
					l.parseBuild(b, root, in)
				}
			})
		}
	}
	v := s.Get(string(kind) + "_builds")
	if !in.rep141 || v.Node().Is(doc.Mapping) {
		for name, ref := range v.Pairs {
			add(checkedName(name), ref)
		}
		return builds
	}
	for _, ref := range v.Items() {
		if loc, ok := ref.Location(); ok {
			add(checkName(ref, buildName(loc)), ref)
		}
	}
	return builds
}

// buildName derives a name from a file's: release-arm-build.yaml gives "arm".
func buildName(loc fetch.Location) string {
	stem := strings.TrimSuffix(loc.Base(), path.Ext(loc.Base()))
	var name strings.Builder
	for stem != "" {
		separator := stem[:len(stem)-len(strings.TrimLeft(stem, "-_."))]
		word := stem[len(separator):]
		if i := strings.IndexAny(word, "-_."); i >= 0 {
			word = word[:i]
		}
		stem = stem[len(separator)+len(word):]
		if slices.Contains([]string{"release", "source", "doc", "build", ""}, word) {
			continue
		}
		if name.Len() > 0 {
			name.WriteString(separator)
		}
		name.WriteString(word)
	}
	if name.Len() == 0 {
		return DefaultBuild
	}
	return name.String()
}
