package config

import (
	"regexp"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// Kind is a kind of build file, and of the jobs that come from it.
type Kind string

// The kinds. Manage has no build files: it stands for the jobs that run the farm.
const (
	Release Kind = "release"
	Source  Kind = "source"
	Doc     Kind = "doc"
	CI      Kind = "ci"
	Manage  Kind = "manage"
)

// DefaultBuild is the build name that job names leave out.
const DefaultBuild = "default"

var (
	buildKinds         = []Kind{Release, Source, Doc, CI}
	newestBuildVersion = map[Kind]int{Release: 2, Source: 3, Doc: 2, CI: 1}
	variableName       = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_]*$`)
)

// Build is a build file. Exactly one of Release, Source, Doc and CI is set.
type Build struct {
	Kind       Kind     `json:"kind"`
	Name       string   `json:"name"`
	Pos        diag.Pos `json:"position"`
	JenkinsURL string   `json:"jenkins_url,omitempty"`
	// Targets are sorted, and hold the lists as they apply to each.
	Targets []*BuildTarget `json:"targets"`
	// SkipExcluded gives what the lists exclude no job, instead of a disabled one.
	SkipExcluded bool `json:"skip_excluded"`
	// Env holds KEY=VALUE pairs, sorted by key. Values may be secret.
	Env          []string      `json:"-"`
	Notify       Notifications `json:"notifications"`
	TagWhitelist []Entry       `json:"tag_whitelist,omitempty"`
	TagBlacklist []Entry       `json:"tag_blacklist,omitempty"`
	SharedCcache bool          `json:"shared_ccache"`

	Release *ReleaseBuild `json:"release,omitempty"`
	Source  *SourceBuild  `json:"source,omitempty"`
	Doc     *DocBuild     `json:"doc,omitempty"`
	CI      *CIBuild      `json:"ci,omitempty"`

	// Contents merges the distribution files that pass the tag lists. It is nil
	// if they were not read, or if none passes, which sets Unmatched.
	Contents  *Contents `json:"-"`
	Unmatched bool      `json:"-"`
	// File is the parsed file; see [Options.KeepSources].
	File *doc.Node `json:"-"`

	rep141 bool
}

// Notifications says who hears of failures.
type Notifications struct {
	Emails      []string `json:"emails"`
	Maintainers bool     `json:"maintainers"`
	Committers  bool     `json:"committers"`
	// PullRequests makes pull request jobs mail too.
	PullRequests bool `json:"pull_requests"`
	// CompilerWarnings makes one warning turn a build unstable.
	CompilerWarnings bool `json:"compiler_warnings"`
}

// JobLimits are the settings that every kind of job has.
type JobLimits struct {
	// Label replaces the default label expression.
	Label string `json:"label,omitempty"`
	// Priority is nil when the job has none. Lower runs first.
	Priority *int `json:"priority,omitempty"`
	// Timeout is in minutes; 0 sets none.
	Timeout int `json:"timeout,omitempty"`
}

// buildContext is what a build file's meaning depends on, outside the file.
type buildContext struct {
	// rep141 says that a REP 141 index lists the file, which changes its defaults.
	rep141 bool
	// global says that the file belongs to no distribution, alone that this is unknown.
	global, alone bool
}

// buildFile is a build file while it is being read.
type buildFile struct {
	*doc.Section
	buildContext
	build *Build
}

func (l *loader) parseBuild(b *Build, root *doc.Node, in buildContext) {
	f := buildFile{l.Value(root).Section(), in, b}
	b.Pos, b.File, b.rep141 = root.Pos(), l.keep(root), in.rep141
	if header(f.Section, string(b.Kind)+"-build", newestBuildVersion[b.Kind]) == 0 {
		return
	}
	if in.rep141 {
		b.JenkinsURL = jenkinsURL(f.Get("jenkins_url"))
	}
	b.Env = environment(f.Get("build_environment_variables"))
	b.Notify = notifications(f.Get("notifications").Section())
	b.TagWhitelist, b.TagBlacklist = entries(f.Get("tag_whitelist")), entries(f.Get("tag_blacklist"))
	b.SharedCcache = f.Get("shared_ccache").Bool(false)
	switch b.Kind {
	case Release:
		f.release()
	case Source:
		f.source()
	case Doc:
		f.doc()
	default:
		f.ci()
	}
	f.Ignore("project_authorization_xml") // only ci jobs use it
	f.Done()
}

func notifications(s *doc.Section) Notifications {
	defer s.Done()
	return Notifications{
		Emails:           emails(s.Get("emails")),
		Maintainers:      s.Get("maintainers").Bool(false),
		Committers:       s.Get("committers").Bool(false),
		PullRequests:     s.Get("pull_requests").Bool(false),
		CompilerWarnings: s.Get("compiler_warnings").Bool(false),
	}
}

func environment(v doc.Value) []string {
	var env []string
	for name, value := range v.Pairs {
		if !variableName.MatchString(name.Text()) {
			name.Errorf("%q is not a valid name for an environment variable", name.Text())
		}
		env = append(env, name.Text()+"="+carried(value, value.PythonText()))
	}
	slices.SortFunc(env, func(a, b string) int {
		return strings.Compare(a[:strings.IndexByte(a, '=')], b[:strings.IndexByte(b, '=')])
	})
	return env
}

const mostOfAnything = 1<<31 - 1

// limits reads PREFIX_label, PREFIX_priority and PREFIX_timeout.
func (f buildFile) limits(prefix string, otherTimeoutKeys ...string) JobLimits {
	return JobLimits{
		Label:    f.Get(prefix + "_label").Text(),
		Priority: priority(f.Get(prefix + "_priority")),
		Timeout:  f.First(append([]string{prefix + "_timeout"}, otherTimeoutKeys...)...).Int(0, mostOfAnything),
	}
}

// priority reads -1, Jenkins' "job priority switched off", as none.
func priority(v doc.Value) *int {
	if n := v.Number(-1, mostOfAnything); n != nil && *n >= 0 {
		return n
	}
	return nil
}

// uploadCredential is required, except in REP 141, which has no such key.
func (f buildFile) uploadCredential() string {
	if f.rep141 {
		return f.Get("upload_credential_id").Or("jenkins-agent")
	}
	return f.Require("upload_credential_id").Text()
}
