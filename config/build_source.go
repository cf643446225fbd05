package config

import (
	"cmp"
	"encoding/json"
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// SourceBuild holds the keys of a source build file.
type SourceBuild struct {
	CommitJob      JobLimits `json:"commit_job"`
	PullRequestJob JobLimits `json:"pull_request_job"`
	// Timeouts are by repository, for both of its jobs.
	Timeouts map[string]Timeout `json:"timeout_overrides,omitempty"`
	Workspace
	TestCommits      Switch `json:"test_commits"`
	TestPullRequests Switch `json:"test_pull_requests"`
	TestABI          Switch `json:"test_abi"`
	RequireGPU       Switch `json:"tests_require_gpu"`
	CollateTestStats bool   `json:"collate_test_stats"`
}

// Workspace says how source and ci jobs build and measure a workspace.
type Workspace struct {
	BuildTool string `json:"build_tool"`
	// BuildArgs and TestArgs are split at white space.
	BuildArgs         string   `json:"build_tool_args,omitempty"`
	TestArgs          string   `json:"build_tool_test_args,omitempty"`
	BenchmarkPatterns []string `json:"benchmark_patterns,omitempty"`
	BenchmarkSchema   string   `json:"benchmark_schema,omitempty"`
}

// Switch is a build file's say in a choice that repositories can make too.
type Switch struct {
	Default bool  `json:"default"`
	Force   *bool `json:"force,omitempty"`
}

// For resolves the choice: Force, else the repository's own value, else Default.
func (s Switch) For(own *bool) bool {
	switch {
	case s.Force != nil:
		return *s.Force
	case own != nil:
		return *own
	}
	return s.Default
}

// ForcedOff reports whether no repository can turn the switch on.
func (s Switch) ForcedOff() bool { return s.Force != nil && !*s.Force }

func (f buildFile) readSource() {
	f.build.Source = &SourceBuild{
		CommitJob:        f.sourceLimits("jenkins_commit_job_priority"),
		PullRequestJob:   f.sourceLimits("jenkins_pull_request_job_priority"),
		Timeouts:         timeouts(f.Get("jenkins_job_timeout_overrides")),
		Workspace:        f.workspace("catkin_make_isolated"),
		TestCommits:      parseSwitch(f.Get("test_commits"), f.rep141),
		TestPullRequests: parseSwitch(f.Get("test_pull_requests"), false),
		TestABI:          parseSwitch(f.Get("test_abi"), false),
		RequireGPU:       parseSwitch(f.Get("tests_require_gpu"), false),
		CollateTestStats: boolean(f.Get("collate_test_stats"), false),
	}
	f.build.SkipExcluded = boolean(f.Get("skip_ignored_repositories"), f.rep141)

	checkDoubleQuotes(f.Get("build_tool_args"))
	checkDoubleQuotes(f.Get("build_tool_test_args"))

	f.readTargets(f.Require("targets"), repositoryLists, "")
}

// sourceLimits reads the limits of commit or pull request jobs, which differ only in priority.
func (f buildFile) sourceLimits(priorityKey string) JobLimits {
	return JobLimits{
		Label:    f.Get("jenkins_job_label").Text(),
		Priority: priority(f.Get(priorityKey)),
		Timeout:  integer(f.Get("jenkins_job_timeout"), 0),
	}
}

func checkDoubleQuotes(args doc.Value) {
	withoutEscaped := strings.ReplaceAll(args.Text(), `\"`, "")
	if strings.Contains(withoutEscaped, `"`) {
		args.Warnf("build-tool-args", "%s holds a double quote, which ros_buildfarm's devel script "+
			"pastes into a Dockerfile unescaped; use single quotes", args.Name())
	}
}

func parseSwitch(v doc.Value, fallback bool) Switch {
	s := optionalSection(v)
	defer s.Done()
	return Switch{
		Default: boolean(s.Get("default"), fallback),
		Force:   optionalBoolean(s.Get("force")),
	}
}

func (f buildFile) buildTool(fallback string) string {
	tool := f.Get("build_tool").OneOf("catkin_make_isolated", "colcon")
	return cmp.Or(tool, fallback)
}

func (f buildFile) workspace(defaultTool string) Workspace {
	schema := f.Get("benchmark_schema")
	w := Workspace{
		BuildTool:         f.buildTool(defaultTool),
		BuildArgs:         orAbsent(f.Get("build_tool_args")).Text(),
		TestArgs:          orAbsent(f.Get("build_tool_test_args")).Text(),
		BenchmarkPatterns: f.Get("benchmark_patterns").Texts(),
		BenchmarkSchema:   schema.Text(),
	}
	if w.BenchmarkSchema == "" {
		return w
	}

	switch {
	case len(w.BenchmarkPatterns) == 0:
		breaksJobs(schema, "benchmark_schema needs benchmark_patterns")
	case strings.HasPrefix(w.BenchmarkSchema, "<"):
		checkXML(schema, xmlDocument)
	case !json.Valid([]byte(w.BenchmarkSchema)):
		breaksJobs(schema, "benchmark_schema is neither valid JSON nor XML")
	}
	return w
}

// xmlForm says whether some XML stands alone, or is pasted into a job's.
type xmlForm int

const (
	xmlDocument xmlForm = iota
	xmlFragment
)

// checkXML checks that the tags in v balance. Only a document may have a prolog.
func checkXML(v doc.Value, form xmlForm) {
	decoder := xml.NewDecoder(strings.NewReader(v.Text()))
	// The text is decoded already, whatever encoding its prolog names.
	decoder.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil }

	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return
		}
		if err != nil {
			breaksJobs(v, "%s is not well-formed XML: %v", v.Name(), err)
			return
		}
		if form == xmlFragment && isProlog(token) {
			breaksJobs(v, "%s is not well-formed XML: it may hold only elements", v.Name())
			return
		}
	}
}

func isProlog(token xml.Token) bool {
	switch token.(type) {
	case xml.ProcInst, xml.Directive:
		return true
	}
	return false
}
