package config

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// Target is a platform to build for. Source jobs have no Arch.
type Target struct{ OS, Code, Arch string }

// ParseTarget reads os:code:arch.
func ParseTarget(s string) (Target, error) {
	parts := strings.Split(s, ":")
	if len(parts) != 3 || slices.Contains(parts, "") {
		return Target{}, fmt.Errorf("target %q is not of the form os:code:arch, such as ubuntu:noble:amd64", s)
	}
	return Target{parts[0], parts[1], parts[2]}, nil
}

// String returns os:code:arch, without the parts that are empty.
func (t Target) String() string { return strings.TrimRight(t.OS+":"+t.Code+":"+t.Arch, ":") }

// MarshalText implements [encoding.TextMarshaler].
func (t Target) MarshalText() ([]byte, error) { return []byte(t.String()), nil }

// Format returns the OS's package format, "deb" or "rpm", or "" if it is unknown.
func (t Target) Format() string {
	switch t.OS {
	case "ubuntu", "debian":
		return "deb"
	case "rhel", "fedora":
		return "rpm"
	}
	return ""
}

// BuildTarget is one target of a build file, with every _config above it applied.
type BuildTarget struct {
	Target Target   `json:"target"`
	Pos    diag.Pos `json:"-"`
	// The lists name packages in a release build, and repositories otherwise.
	Whitelist  []Entry `json:"whitelist,omitempty"`
	Blacklist  []Entry `json:"blacklist,omitempty"`
	IgnoreList []Entry `json:"ignore_list,omitempty"`
	// Repositories are what containers install from.
	Repositories []PackageRepository `json:"repositories,omitempty"`
	// TargetRepository is where release jobs put their packages.
	TargetRepository string   `json:"target_repository,omitempty"`
	RosdepURLs       []string `json:"custom_rosdep_urls,omitempty"`

	codePos diag.Pos
}

// level is the state on the way down through a file's targets.
type level struct {
	BuildTarget
	// noun is "package" or "repository", or empty for a file without lists.
	noun                 string
	mirrors              []string
	aptTarget, yumTarget string
}

func (lv *level) readLists(s *doc.Section) {
	if lv.noun == "" {
		return
	}
	if v := s.Get(lv.noun + "_whitelist"); v.Node() != nil {
		lv.Whitelist = entries(v)
	}
	lv.Blacklist = append(slices.Clip(lv.Blacklist), entries(s.Get(lv.noun+"_blacklist"))...)
	if lv.noun == "package" {
		lv.IgnoreList = append(slices.Clip(lv.IgnoreList), entries(s.Get("package_ignore_list"))...)
	}
}

// enter returns the state below a mapping that may hold a _config.
func (lv level) enter(v doc.Value) level {
	if !v.Node().Is(doc.Mapping) {
		return lv
	}
	outer := v.Section()
	s := outer.Get("_config").Section()
	lv.readLists(s)
	if v := s.Get("apt_mirrors"); v.Node() != nil {
		lv.mirrors = doc.Each(v, carriedURL)
	}
	if v := s.Get("custom_rosdep_urls"); v.Node() != nil {
		lv.RosdepURLs = doc.Each(v, carriedURL)
	}
	lv.aptTarget = cmp.Or(carriedURL(s.Get("apt_target_repository")), lv.aptTarget)
	lv.yumTarget = cmp.Or(carriedURL(s.Get("yum_repository")), lv.yumTarget)
	s.Finish(doc.WarnIfNear)
	return lv
}

// leaf turns REP 141's repository keys into the list that agents are given. A
// binary job finds its source package only in a repository of that list.
func (lv level) leaf() *BuildTarget {
	t := lv.BuildTarget
	urls := append(slices.Clip(lv.mirrors), lv.aptTarget)
	own := lv.aptTarget
	if t.Target.Format() == "rpm" {
		urls, own = nil, lv.yumTarget
		if own != "" {
			urls = []string{strings.TrimRight(own, "/") + "/$releasever/$basearch/"}
		}
	}
	t.TargetRepository = cmp.Or(own, t.TargetRepository)
	for _, url := range urls {
		t.Repositories = addRepository(t.Repositories, PackageRepository{URL: url})
	}
	return &t
}

// below calls visit for each name under a level. A list of names will do for
// a mapping without values.
func below(v doc.Value, visit func(name, body doc.Value)) {
	if !v.Node().Is(doc.Mapping) {
		for _, name := range v.Items() {
			visit(name, doc.Value{})
		}
	} else {
		for name, body := range v.Pairs {
			if name.Text() == "_config" {
				continue
			}
			if diag.Suggest(name.Text(), []string{"_config"}) != "" {
				name.Errorf("%q is not a target; did you mean \"_config\"?", name.Text())
				continue
			}
			visit(name, body)
		}
	}
}

// targets reads the file's lists, repositories and targets.
func (f buildFile) targets(v doc.Value, noun, targetRepository string) {
	top := level{noun: noun}
	top.TargetRepository = targetRepository
	top.Repositories = packageRepositories(f.Get("repositories"), "urls", "keys")
	top.readLists(f.Section)
	top = top.enter(v)
	b := f.build
	below(v, func(os, codes doc.Value) {
		atOS := top.enter(codes)
		atOS.Target.OS = checkedName(os)
		if b.Kind == Release && atOS.Target.Format() == "" {
			os.Errorf("packages cannot be built for %q; the known systems are ubuntu, debian, rhel and fedora", os.Text())
		}
		before := len(b.Targets)
		below(codes, func(code, arches doc.Value) {
			atCode := atOS.enter(arches)
			atCode.Target.Code, atCode.codePos = checkedName(code), code.Pos()
			if !filled(arches) {
				code.Errorf("%s %s lists no architecture", os.Text(), code.Text())
			}
			below(arches, func(arch, body doc.Value) {
				atArch := atCode.enter(body)
				atArch.Target.Arch, atArch.Pos = checkedName(arch), arch.Pos()
				b.Targets = append(b.Targets, atArch.leaf())
			})
		})
		if len(b.Targets) == before {
			os.Errorf("%s has no target below it; write %s: {CODE_NAME: {ARCHITECTURE: }}", os.Text(), os.Text())
		}
	})
	slices.SortFunc(b.Targets, func(x, y *BuildTarget) int { return cmp.Compare(x.Target.String(), y.Target.String()) })
}
