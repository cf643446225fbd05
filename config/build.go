package config

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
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

// defaultUploadHost is what ros_buildfarm's deployment calls the repository host.
const defaultUploadHost = "repo"

var (
	buildKinds         = []Kind{Release, Source, Doc, CI}
	newestBuildVersion = map[Kind]int{Release: 2, Source: 3, Doc: 2, CI: 1}
	variableName       = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_.-]*$`)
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
	// index is the file that lists the build file.
	index fetch.Location
	// rep141 says that the index is one of REP 141, which changes the defaults.
	rep141 bool
	// global says that the file belongs to no distribution.
	global bool
	// alone says that the file is read without an index, so that global is unknown.
	alone bool
}

// buildFile is a build file while it is being read.
type buildFile struct {
	*doc.Section
	buildContext
	build *Build
}

// parseBuild fills in b, whose kind and name the caller has set.
func (l *loader) parseBuild(b *Build, root *doc.Node, in buildContext) {
	b.Pos = root.Pos()
	b.File = l.keep(root)
	b.rep141 = in.rep141

	f := buildFile{
		Section:      l.Value(root).Section(),
		buildContext: in,
		build:        b,
	}
	if _, ok := header(f.Section, string(b.Kind)+"-build", newestBuildVersion[b.Kind]); !ok {
		return
	}

	f.readCommonKeys()
	switch b.Kind {
	case Release:
		f.readRelease()
	case Source:
		f.readSource()
	case Doc:
		f.readDoc()
	default:
		f.readCI()
	}
	f.Done()
}

// readCommonKeys reads the keys that every kind of build file has.
func (f buildFile) readCommonKeys() {
	b := f.build
	if f.rep141 {
		b.JenkinsURL = jenkinsURL(f.Get("jenkins_url"))
	}
	b.Env = environment(f.Get("build_environment_variables"))
	b.Notify = notifications(optionalSection(f.Get("notifications")))
	b.TagWhitelist = entries(f.Get("tag_whitelist"))
	b.TagBlacklist = entries(f.Get("tag_blacklist"))
	b.SharedCcache = boolean(f.Get("shared_ccache"), false)
	f.Ignore("project_authorization_xml") // only ci jobs use it
}

func notifications(s *doc.Section) Notifications {
	defer s.Done()
	return Notifications{
		Emails:           emails(s.Get("emails")),
		Maintainers:      boolean(s.Get("maintainers"), false),
		Committers:       boolean(s.Get("committers"), false),
		PullRequests:     boolean(s.Get("pull_requests"), false),
		CompilerWarnings: boolean(s.Get("compiler_warnings"), false),
	}
}

// environment returns KEY=VALUE pairs, sorted by key.
func environment(v doc.Value) []string {
	var pairs []string
	for key, value := range v.Pairs {
		name := key.Text()
		if !variableName.MatchString(name) {
			breaksJobs(key, "%q is not a valid name for an environment variable", name)
		}
		if !value.Set() {
			key.Warnf("environment", `%s has no value and is set to the empty text, `+
				`where ros_buildfarm sets it to "None"`, name)
		}

		text := value.PythonText()
		checkCarried(value, text)
		pairs = append(pairs, name+"="+text)
	}

	slices.SortFunc(pairs, func(a, b string) int {
		nameA, _, _ := strings.Cut(a, "=")
		nameB, _, _ := strings.Cut(b, "=")
		return cmp.Compare(nameA, nameB)
	})
	return pairs
}

// limits reads PREFIX_label, PREFIX_priority and PREFIX_timeout.
func (f buildFile) limits(prefix string) JobLimits {
	return JobLimits{
		Label:    f.Get(prefix + "_label").Text(),
		Priority: priority(f.Get(prefix + "_priority")),
		Timeout:  integer(f.Get(prefix+"_timeout"), 0),
	}
}

// priority returns nil for a job without a priority.
func priority(v doc.Value) *int {
	const switchedOff = -1 // how Jenkins itself writes "none"

	n := optionalInteger(v, switchedOff)
	if n == nil || *n == switchedOff {
		return nil
	}
	return n
}

// uploadCredential reads upload_credential_id. The key is required, except in
// REP 141, which does not have it.
func (f buildFile) uploadCredential() string {
	if f.rep141 {
		const fallback = "jenkins-agent"
		id := credentialID(f.Get("upload_credential_id"), fallback+" is used")
		return cmp.Or(id, fallback)
	}

	v := requireKey(f.Section, "upload_credential_id")
	return credentialID(v, "jobs get no ssh key and their uploads will fail, unless the agents have a key of their own")
}
