package config

import (
	"context"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

const (
	newestBuildfarmVersion = 1
	newestIndexVersion     = 4
	// rep141IndexVersion is the last version of a rosdistro index that lists build files.
	rep141IndexVersion = 2
)

// buildfarmIndex reads ros_buildfarm's index, which names the build files and
// leaves the distributions to a rosdistro index.
func (l *loader) buildfarmIndex(ctx context.Context, root *doc.Node) {
	s := l.Value(root).Section()
	if _, ok := header(s, "buildfarm", newestBuildfarmVersion); !ok {
		return
	}
	defer s.Done()

	l.farmWideKeys(s)

	global := buildContext{index: root.Location(), global: true}
	l.farm.Builds = l.builds(ctx, s, global, Doc, CI)

	for name, body := range orAbsent(s.Get("distributions")).Pairs {
		d := l.buildfarmDistribution(ctx, root.Location(), name, body.Section())
		l.farm.Distributions = append(l.farm.Distributions, d)
	}

	l.followRosdistroIndex(ctx, s.Require("rosdistro_index_url"))
}

// farmWideKeys reads the keys of a buildfarm index that refer to no other file.
func (l *loader) farmWideKeys(s *doc.Section) {
	farm := l.farm

	controller := s.Get("jenkins_url")
	farm.JenkinsURL = jenkinsURL(controller)
	if !filled(controller) {
		breaksJobs(controller, `the file lacks the required key "jenkins_url"`)
	}

	farm.GitCredentialID = credentialID(s.Get("git_ssh_credential_id"), "jobs can clone only public repositories")
	farm.GitCredentials = readGitCredentials(s.Get("git_credentials"))
	farm.Emails = emails(s.Get("notification_emails"))
	farm.Prerequisites = packageRepositories(s.Get("prerequisites"), "debian_repositories", "debian_repository_keys")
	farm.Settings.read(s.Get("rosfarm"))
	farm.StatusPages = statusPages(s.Get("status_page_repositories"))
}

func statusPages(v doc.Value) []NamedList {
	var pages []NamedList
	for name, urls := range v.Pairs {
		pages = append(pages, NamedList{Name: checkedName(name), Values: doc.Each(urls, doc.Value.URL)})
	}
	return pages
}

// buildfarmDistribution reads a buildfarm index's entry, and starts reading its build files.
func (l *loader) buildfarmDistribution(
	ctx context.Context, index fetch.Location, name doc.Value, s *doc.Section,
) *Distribution {
	d := &Distribution{
		Name:   fileName(name),
		Pos:    name.Pos(),
		Emails: emails(s.Get("notification_emails")),
	}
	// The upload jobs follow the syncs of every distribution.
	if l.opts.wantsBuildsOf(d.Name) || l.farm.Settings.UploadJobs {
		d.Builds = l.builds(ctx, s, buildContext{index: index}, buildKinds...)
	} else {
		for _, kind := range buildKinds {
			s.Ignore(buildsKey(kind))
		}
	}

	// A misspelt key here would drop all the jobs of a kind.
	if l.opts.NoJobs {
		s.Finish(doc.Warn)
	} else {
		s.Finish(doc.Refuse)
	}
	return d
}

func (l *loader) followRosdistroIndex(ctx context.Context, ref doc.Value) {
	loc, ok := ref.Location()
	if !ok {
		return
	}

	settings := &l.farm.Settings
	settings.rosdistroLocation = loc.URL()
	settings.rosdistroFixed = !ref.Node().Relative && strings.Contains(ref.Node().Text, "://")

	l.rosdistro = l.proposal.replace(loc)
	if root := l.Read(ctx, l.rosdistro, ref.Pos()); root != nil {
		l.rosdistroIndex(root)
	}
}

// rosdistroIndex completes the distributions that a buildfarm index named.
func (l *loader) rosdistroIndex(root *doc.Node) {
	s := l.Value(root).Section()
	if _, ok := header(s, "index", newestIndexVersion); !ok {
		return
	}

	var names []string
	bodies := map[string]doc.Value{}
	for name, body := range orAbsent(s.Get("distributions")).Pairs {
		names = append(names, name.Text())
		bodies[name.Text()] = body
	}
	s.Ignore("rosfarm")
	s.Done()

	if l.opts.AllDistros {
		l.addUnbuilt(s.Get("distributions"))
	}
	for _, d := range l.farm.Distributions {
		body, listed := bodies[d.Name]
		if listed {
			entry := body.Section()
			entry.Ignore("release_builds", "source_builds", "doc_builds")
			l.distribution(root.Location(), d, entry)
		} else if l.opts.wantsDistro(d.Name) || l.asksForAbsentDistro() {
			l.Diags.Errorf(d.Pos, "distribution %q is not in the rosdistro index %s%s",
				d.Name, root.Pos().File, diag.Suggest(d.Name, names))
		}
	}
	l.findPrevious(s.Get("distributions"))
}

// asksForAbsentDistro reports whether the options name a distribution that the index
// lacks. Such a run retires that one's jobs, so none of the index's may be a misspelling of it.
func (l *loader) asksForAbsentDistro() bool {
	return l.farm.CheckDistros(l.opts.Distros) != nil
}

// entryIndex reads a rosdistro index given directly. Version 2 (REP 141) lists
// its own build files; later versions have none.
func (l *loader) entryIndex(ctx context.Context, root *doc.Node) {
	s := l.Value(root).Section()
	version, ok := header(s, "index", newestIndexVersion)
	if !ok {
		return
	}

	hasBuilds := version <= rep141IndexVersion
	if !hasBuilds && !l.opts.AnyFile && !l.opts.BareIndex {
		s.Get("version").Errorf("a rosdistro index of version %d has no build files; pass the farm's index "+
			`instead, the file with "type: buildfarm" whose rosdistro_index_url names this one`, version)
		return
	}

	l.rosdistro = root.Location()
	l.farm.Settings.read(s.Get("rosfarm"))
	// REP 141 lacks this key, but an automatic sync cannot do without it.
	l.farm.StatusPages = statusPages(s.Get("status_page_repositories"))
	in := buildContext{index: root.Location(), rep141: true}
	for name, body := range orAbsent(s.Get("distributions")).Pairs {
		d := &Distribution{Name: fileName(name), Pos: name.Pos()}
		entry := body.Section()
		if hasBuilds {
			d.Builds = l.builds(ctx, entry, in, Release, Source, Doc)
		}
		l.distribution(root.Location(), d, entry)
		l.farm.Distributions = append(l.farm.Distributions, d)
	}
	l.findPrevious(s.Get("distributions"))
	s.Done()
}

// listing is a distribution's entry in a rosdistro index.
type listing struct {
	*Distribution
	index fetch.Location
	entry *doc.Node
	files doc.Value
}

// distribution reads a rosdistro index's entry, and notes the files to read.
func (l *loader) distribution(index fetch.Location, d *Distribution, s *doc.Section) {
	defer s.Done()

	d.Type = distributionType(s.Get("distribution_type"))
	d.PythonVersion = s.Get("python_version").Text()
	if loc, ok := orAbsent(s.First("distribution_cache", "release_cache")).Location(); ok {
		d.CacheLocation = &loc
	}
	d.EndOfLife = s.Node().TextOf("distribution_status") == "end-of-life"
	s.Ignore("distribution_status", "distribution")

	if l.opts.wantsDistro(d.Name) {
		listed := listing{Distribution: d, index: index, entry: s.Node(), files: s.Require("distribution")}
		l.listings = append(l.listings, listed)
	}
}

// readDistribution starts reading a distribution's files, and its cache unless it has one.
func (l *loader) readDistribution(ctx context.Context, listed listing) {
	if !l.opts.SkipCaches && listed.Cache == nil {
		l.tasks.Go(func() { l.loadCache(ctx, listed.Distribution) })
	}
	l.distributionFiles(ctx, listed.index, listed.Distribution, listed.files)
}

func distributionType(v doc.Value) string {
	name := v.Text()
	if name != "" && name != "ros1" && name != "ros2" {
		v.Warnf("distribution-type", "distribution_type %q is neither ros1 nor ros2, and is treated as ros1", name)
	}
	return name
}

// distributionFiles starts reading the base file and the overlays.
func (l *loader) distributionFiles(ctx context.Context, index fetch.Location, d *Distribution, list doc.Value) {
	if !list.Set() {
		return
	}

	refs := []doc.Value{list} // the old formats put one file in place
	if !list.Node().Is(doc.Mapping) {
		refs = list.Items()
	}
	if len(refs) == 0 {
		list.Errorf("distribution lists no file")
	}

	d.Files = make([]*DistributionFile, len(refs))
	for i, ref := range refs {
		if !ref.Set() {
			ref.Errorf("an empty entry names no distribution file")
			continue
		}
		l.tasks.Go(func() {
			if root := l.follow(ctx, index, ref); root != nil {
				d.Files[i] = l.parseDistribution(root)
			}
		})
	}
}

// buildsKey returns the key under which an index lists the build files of a kind.
func buildsKey(kind Kind) string { return string(kind) + "_builds" }

// builds starts reading the build files of the given kinds that s lists.
func (l *loader) builds(ctx context.Context, s *doc.Section, in buildContext, kinds ...Kind) []*Build {
	var builds []*Build
	for _, kind := range kinds {
		list := orAbsent(s.Get(buildsKey(kind)))
		if l.opts.SkipBuilds {
			continue
		}

		for _, named := range buildRefs(list, kind, in.rep141) {
			b := &Build{Kind: kind, Name: named.name}
			builds = append(builds, b)
			l.tasks.Go(func() {
				if root := l.follow(ctx, in.index, named.ref); root != nil {
					l.parseBuild(b, root, in)
				}
			})
		}
	}
	return builds
}

// buildRef is an index's reference to a build file.
type buildRef struct {
	name string
	ref  doc.Value
}

// buildRefs reads a mapping from build name to file, or in REP 141 a list of files.
func buildRefs(list doc.Value, kind Kind, rep141 bool) []buildRef {
	var refs []buildRef
	add := func(name string, ref doc.Value) {
		taken := slices.ContainsFunc(refs, func(other buildRef) bool { return other.name == name })
		switch {
		case !ref.Set():
			ref.Errorf("%s build %q names no file", kind, name)
		case taken:
			ref.Errorf("two %s build files are both called %q; rename one", kind, name)
		default:
			refs = append(refs, buildRef{name: name, ref: ref})
		}
	}

	if !rep141 || list.Node().Is(doc.Mapping) {
		for name, ref := range list.Pairs {
			add(fileName(name), ref)
		}
		return refs
	}

	for _, ref := range list.Items() {
		if loc, ok := ref.Location(); ok {
			name := buildName(loc)
			checkName(ref, name)
			add(name, ref)
		}
	}
	return refs
}

var (
	// separatedWord matches a word of a file's name, and the separators before it.
	separatedWord = regexp.MustCompile(`([-_.]*)([^-_.]+)`)
	// commonWords are those that tell no build file from another of its kind.
	commonWords = []string{"release", "source", "doc", "build"}
)

// buildName derives a name from a file's: release-arm-build.yaml gives "arm".
func buildName(loc fetch.Location) string {
	stem := strings.TrimSuffix(loc.Base(), path.Ext(loc.Base()))

	name := ""
	for _, match := range separatedWord.FindAllStringSubmatch(stem, -1) {
		separator := match[1]
		word := match[2]
		if slices.Contains(commonWords, word) {
			continue
		}
		if name != "" {
			name += separator
		}
		name += word
	}

	if name == "" {
		return DefaultBuild
	}
	return name
}
