package config

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// configKey holds settings at any level of a build file's targets.
const configKey = "_config"

// listSubject is what a build file's lists name, and the start of their keys.
type listSubject string

const (
	noLists         listSubject = ""
	packageLists    listSubject = "package"
	repositoryLists listSubject = "repository"
)

// level holds the settings in force at one level of a build file's targets: the
// top, an OS, a code name or an architecture. Each level starts as a copy of the
// one above.
type level struct {
	BuildTarget
	subject listSubject

	// These are REP 141's keys for repositories.
	aptMirrors []aptMirror
	aptTarget  string
	yumTarget  string
}

// readTargets reads the file's lists, repositories and targets.
func (f buildFile) readTargets(targets doc.Value, subject listSubject, targetRepository string) {
	file := level{subject: subject}
	file.TargetRepository = targetRepository
	file.Repositories = packageRepositories(f.Get("repositories"), "urls", "keys")
	file.readLists(f.Section)

	top := file.enter(targets)
	for _, os := range branches(targets) {
		if f.build.Kind == Release {
			checkPackageFormat(os.name)
		}
		f.build.Targets = append(f.build.Targets, top.targetsOfOS(os)...)
	}

	slices.SortFunc(f.build.Targets, func(a, b *BuildTarget) int {
		return cmp.Compare(a.Target.String(), b.Target.String())
	})
}

func checkPackageFormat(os doc.Value) {
	target := Target{OS: os.Text()}
	if target.Format() == "" {
		breaksJobs(os, "packages cannot be built for %q; the known systems are ubuntu, debian, rhel and fedora",
			target.OS)
	}
}

func (lv level) targetsOfOS(os branch) []*BuildTarget {
	atOS := lv.enter(os.body)
	atOS.Target.OS = checkedName(os.name)

	codeNames := branches(os.body)
	if len(codeNames) == 0 {
		os.reportEmpty("%s has no target below it; write %[1]s: {CODE_NAME: {ARCHITECTURE: }}", atOS.Target.OS)
	}

	var targets []*BuildTarget
	for _, codeName := range codeNames {
		targets = append(targets, atOS.targetsOfCodeName(codeName)...)
	}
	return targets
}

func (lv level) targetsOfCodeName(codeName branch) []*BuildTarget {
	atCode := lv.enter(codeName.body)
	atCode.Target.Code = checkedName(codeName.name)
	atCode.codePos = codeName.name.Pos()

	architectures := branches(codeName.body)
	if len(architectures) == 0 {
		codeName.reportEmpty("%s %s lists no architecture", atCode.Target.OS, atCode.Target.Code)
	}

	var targets []*BuildTarget
	for _, arch := range architectures {
		atArch := atCode.enter(arch.body)
		atArch.Target.Arch = checkedName(arch.name)
		atArch.Pos = arch.name.Pos()
		targets = append(targets, atArch.target())
	}
	return targets
}

// branch is an OS, a code name or an architecture, and what stands below it.
type branch struct {
	name doc.Value
	body doc.Value
}

// branches returns what stands below a level. A list of names will do for a
// mapping without values.
func branches(v doc.Value) []branch {
	var all []branch
	if !v.Node().Is(doc.Mapping) {
		for _, name := range v.Items() {
			all = append(all, branch{name: name})
		}
		return all
	}

	for name, body := range v.Pairs {
		if name.Text() == configKey {
			continue
		}
		if misspelt := diag.Suggest(name.Text(), []string{configKey}) != ""; misspelt {
			breaksJobs(name, "%q is not a target; did you mean %q?", name.Text(), configKey)
			continue
		}
		all = append(all, branch{name: name, body: body})
	}
	return all
}

// reportEmpty reports a branch that leads to no target. ros_buildfarm takes an
// empty mapping as a way to switch a platform off. Anything else is a slip.
func (b branch) reportEmpty(format string, args ...any) {
	if b.body.Node().Is(doc.Mapping) {
		b.name.Warnf("no-effect", format, args...)
	} else {
		breaksJobs(b.name, format, args...)
	}
}

// enter returns the level inside v, a mapping that may hold a _config.
func (lv level) enter(v doc.Value) level {
	if !v.Node().Is(doc.Mapping) {
		return lv
	}
	s := optionalSection(v.Section().Get(configKey))
	defer s.Finish(doc.WarnIfNear)

	lv.readLists(s)
	if mirrors := s.Get("apt_mirrors"); mirrors.Node() != nil {
		lv.aptMirrors = doc.Each(mirrors, parseAptMirror)
	}
	if urls := s.Get("custom_rosdep_urls"); urls.Node() != nil {
		lv.RosdepURLs = doc.Each(urls, carriedURL)
	}
	if url := carriedURL(s.Get("apt_target_repository")); url != "" {
		lv.aptTarget = url
	}
	if url := carriedURL(s.Get("yum_repository")); url != "" {
		lv.yumTarget = url
	}
	return lv
}

// readLists lets a whitelist replace the one above, and adds to the other lists.
func (lv *level) readLists(s *doc.Section) {
	if lv.subject == noLists {
		return
	}

	prefix := string(lv.subject)
	if whitelist := s.Get(prefix + "_whitelist"); whitelist.Node() != nil {
		lv.Whitelist = entries(whitelist)
	}
	lv.Blacklist = slices.Concat(lv.Blacklist, entries(s.Get(prefix+"_blacklist")))
	if lv.subject == packageLists {
		lv.IgnoreList = slices.Concat(lv.IgnoreList, entries(s.Get("package_ignore_list")))
	}
}

// target returns the level of an architecture as a target. REP 141's target
// repository joins the list that agents are given, because a binary job finds
// its source package only in a repository of that list.
func (lv level) target() *BuildTarget {
	t := lv.BuildTarget
	install := func(url string) {
		t.Repositories = addRepository(t.Repositories, PackageRepository{URL: url})
	}

	if t.Target.Format() == "rpm" {
		if lv.yumTarget != "" {
			t.TargetRepository = lv.yumTarget
			install(strings.TrimRight(lv.yumTarget, "/") + "/$releasever/$basearch/")
		}
		return &t
	}

	for _, mirror := range lv.aptMirrors {
		if mirror.usableFor(t.Target) {
			install(mirror.url)
		}
	}
	if lv.aptTarget != "" {
		t.TargetRepository = lv.aptTarget
		install(lv.aptTarget)
	}
	return &t
}
