package convert

import (
	"fmt"
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// These stand in for what today's format requires and the old files may lack.
const (
	someController = "http://localhost:8080"
	someRepository = "http://repo.example.org/building"
)

func (c *converter) buildfarm(farm *config.Farm) {
	controller := farm.JenkinsURL
	if controller == "" {
		controller = someController
		c.Warnf(lost, diag.Pos{File: farm.Index}, "no jenkins_url is given; replace %s in buildfarm/index.yaml", controller)
	}
	distributions := mapping()
	for _, d := range farm.Distributions {
		entry := mapping()
		for _, b := range d.Builds {
			if b.JenkinsURL != farm.JenkinsURL {
				c.Warnf(lost, b.Pos, "a buildfarm index has one jenkins_url, so the jobs of this file move from %s to %s", b.JenkinsURL, controller)
			}
			key, path := string(b.Kind)+"_builds", fmt.Sprintf("%s/%s-%s-build.yaml", d.Name, b.Kind, b.Name)
			if b.Name == config.DefaultBuild {
				path = fmt.Sprintf("%s/%s-build.yaml", d.Name, b.Kind)
			}
			if entry.Get(key) == nil {
				entry.Add(key, mapping())
			}
			entry.Get(key).AddText(b.Name, path)
			c.add("buildfarm/"+path, "# ROS buildfarm "+string(b.Kind)+"-build file", c.build(b))
		}
		distributions.Add(d.Name, entry)
	}
	rosdistro := blank.NewText("../index.yaml")
	rosdistro.Relative = true
	index := mapping().Add("distributions", distributions).AddText("jenkins_url", controller).
		Add("prerequisites", mapping()).Add("rosdistro_index_url", rosdistro).Add("rosfarm", farm.Source.Get("rosfarm"))
	c.add("buildfarm/index.yaml", "# ROS buildfarm index file", index.Typed("buildfarm", 1))
}

// build keeps a file's keys, and spells out what REP 141 implied.
func (c *converter) build(b *config.Build) *doc.Node {
	n := b.File.Without("jenkins_url", "jenkins_sourcedeb_job_timeout", "jenkins_binarydeb_job_timeout")
	set := func(key string, value *doc.Node) { n = n.With(key, value) }
	switch b.Kind {
	case config.Release:
		set("abi_incompatibility_assumed", boolean(b.Release.RebuildDependants))
		set("skip_ignored_packages", boolean(b.SkipExcluded))
		set("upload_credential_id", n.NewText(b.Release.UploadCredentialID))
		for key, minutes := range map[string]int{"jenkins_source_job_timeout": b.Release.SourceJob.Timeout, "jenkins_binary_job_timeout": b.Release.BinaryJob.Timeout} {
			if minutes > 0 {
				set(key, n.NewPlain(fmt.Sprint(minutes)))
			}
		}
		n = n.Without("upload_host").AddText("upload_host", b.Release.UploadHost)
		if n.Get("target_repository") == nil {
			set("target_repository", n.NewText(c.targetRepository(b)))
		}
	case config.Source:
		set("skip_ignored_repositories", boolean(b.SkipExcluded))
		set("test_commits", n.Get("test_commits").With("default", boolean(b.Source.TestCommits.Default)))
	default:
		set("skip_ignored_repositories", boolean(b.SkipExcluded))
		set("documentation_type", n.NewText(string(b.Doc.Type)))
		set("upload_credential_id", n.NewText(b.Doc.UploadCredentialID))
		if b.Doc.TagIndex != nil {
			set("doc_tag_index_repository", checkout(*b.Doc.TagIndex))
		}
	}
	if n.Get("repositories") == nil {
		set("repositories", commonRepositories(b))
	}
	return n.Typed(string(b.Kind)+"-build", 2).Redacted()
}

func (c *converter) targetRepository(b *config.Build) string {
	if slices.ContainsFunc(b.Targets, func(t *config.BuildTarget) bool { return t.Target.Format() != b.Targets[0].Target.Format() }) {
		c.Warnf(lost, b.Pos, "this file has both deb and rpm targets; split the new file in two before using it")
	}
	if len(b.Targets) == 0 || b.Targets[0].TargetRepository == "" {
		c.Warnf(lost, b.Pos, "no target repository is given; replace %s in the new release build file", someRepository)
		return someRepository
	}
	return b.Targets[0].TargetRepository
}

// commonRepositories returns the repositories key if all targets agree on it.
// Otherwise they stay in each _config, where only rosfarm reads them.
func commonRepositories(b *config.Build) *doc.Node {
	if len(b.Targets) == 0 || len(b.Targets[0].Repositories) == 0 ||
		slices.ContainsFunc(b.Targets, func(t *config.BuildTarget) bool { return !slices.Equal(t.Repositories, b.Targets[0].Repositories) }) {
		return nil
	}
	var urls, keys []string
	for _, r := range b.Targets[0].Repositories {
		urls, keys = append(urls, r.URL), append(keys, r.Key)
	}
	return mapping().Add("urls", list(urls)).Add("keys", list(keys))
}
