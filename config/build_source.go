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
func (s Switch) For(own *bool) bool { return *cmp.Or(s.Force, own, &s.Default) }

// ForcedOff reports whether no repository can turn the switch on.
func (s Switch) ForcedOff() bool { return s.Force != nil && !*s.Force }

func (f buildFile) source() {
	job := JobLimits{Label: f.Get("jenkins_job_label").Text(), Timeout: f.Get("jenkins_job_timeout").Int(0, mostOfAnything)}
	s := &SourceBuild{
		CommitJob:        job,
		PullRequestJob:   job,
		Workspace:        f.workspace("catkin_make_isolated"),
		TestCommits:      f.choice("test_commits", f.rep141),
		TestPullRequests: f.choice("test_pull_requests", false),
		TestABI:          f.choice("test_abi", false),
		RequireGPU:       f.choice("tests_require_gpu", false),
		CollateTestStats: f.Get("collate_test_stats").Bool(false),
	}
	s.CommitJob.Priority = priority(f.Get("jenkins_commit_job_priority"))
	s.PullRequestJob.Priority = priority(f.Get("jenkins_pull_request_job_priority"))
	for _, key := range []string{"build_tool_args", "build_tool_test_args"} {
		if v := f.Get(key); strings.Count(v.Text(), `"`) > strings.Count(v.Text(), `\"`) {
			v.Warnf("build-tool-args", `%s holds a double quote, which ros_buildfarm's devel script pastes into a Dockerfile unescaped; use single quotes`, key)
		}
	}
	f.build.Source, f.build.SkipExcluded = s, f.Get("skip_ignored_repositories").Bool(f.rep141)
	f.targets(f.Require("targets"), "repository", "")
}

func (f buildFile) choice(key string, fallback bool) Switch {
	s := f.Get(key).Section()
	defer s.Done()
	return Switch{s.Get("default").Bool(fallback), s.Get("force").Flag()}
}

func (f buildFile) buildTool(fallback string) string {
	return cmp.Or(f.Get("build_tool").OneOf("catkin_make_isolated", "colcon"), fallback)
}

func (f buildFile) workspace(tool string) Workspace {
	schema := f.Get("benchmark_schema")
	w := Workspace{
		BuildTool:         f.buildTool(tool),
		BuildArgs:         f.Get("build_tool_args").Text(),
		TestArgs:          f.Get("build_tool_test_args").Text(),
		BenchmarkPatterns: f.Get("benchmark_patterns").Texts(),
		BenchmarkSchema:   schema.Text(),
	}
	switch {
	case w.BenchmarkSchema == "":
	case len(w.BenchmarkPatterns) == 0:
		schema.Errorf("benchmark_schema needs benchmark_patterns")
	case strings.HasPrefix(w.BenchmarkSchema, "<"):
		wellFormed(schema, true)
	case !json.Valid([]byte(w.BenchmarkSchema)):
		schema.Errorf("benchmark_schema is neither valid JSON nor XML")
	}
	return w
}

// wellFormed reads XML whose tags balance. Only a whole document may have a prolog.
func wellFormed(v doc.Value, document bool) string {
	for dec := xml.NewDecoder(strings.NewReader(v.Text())); ; {
		token, err := dec.Token()
		switch token.(type) {
		case xml.ProcInst, xml.Directive:
			if !document {
				err = errors.New("it may hold only elements")
			}
		}
		if err != nil {
			if !errors.Is(err, io.EOF) {
				v.Errorf("%s is not well-formed XML: %v", v.Name(), err)
			}
			return v.Text()
		}
	}
}
