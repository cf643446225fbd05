package convert

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// These stand in for what today's format requires and the old files may lack.
const (
	someController = "http://localhost:8080"
	someRepository = "http://repo.example.org/building"
)

// addBuildfarm adds the buildfarm index and the build files.
func (c *converter) addBuildfarm(farm *config.Farm) {
	if farm.JenkinsURL == "" {
		c.warnf(diag.Pos{File: farm.Index},
			"no jenkins_url is given; replace %s in buildfarm/index.yaml", someController)
	}
	controller := cmp.Or(farm.JenkinsURL, someController)
	for _, b := range farm.AllBuilds() {
		if b.JenkinsURL != farm.JenkinsURL {
			c.warnf(b.Pos, "a buildfarm index has one jenkins_url, so the jobs of this file move from %s to %s",
				b.JenkinsURL, controller)
		}
	}

	distributions := mapping()
	for _, d := range farm.Distributions {
		distributions.Add(d.Name, c.addBuilds(d))
	}
	rosdistroIndex := text("../index.yaml")
	rosdistroIndex.Relative = true

	index := mapping()
	index.Add("distributions", distributions)
	index.AddText("jenkins_url", controller)
	index.Add("prerequisites", mapping())
	index.Add("rosdistro_index_url", rosdistroIndex)
	index.Add("rosfarm", farm.Source.Get("rosfarm"))
	index.Add("status_page_repositories", farm.Source.Get("status_page_repositories"))
	c.addFile("buildfarm/index.yaml", "# ROS buildfarm index file", index.Typed("buildfarm", 1))
}

// addBuilds adds a distribution's build files, and returns its entry in the buildfarm index.
func (c *converter) addBuilds(d *config.Distribution) *doc.Node {
	entry := mapping()
	for _, b := range d.Builds {
		path := buildPath(d, b)
		comment := fmt.Sprintf("# ROS buildfarm %s-build file", b.Kind)
		c.addFile("buildfarm/"+path, comment, c.buildFile(b))

		key := string(b.Kind) + "_builds"
		if entry.Get(key) == nil {
			entry.Add(key, mapping())
		}
		entry.Get(key).AddText(b.Name, path)
	}
	return entry
}

// buildPath is relative to the buildfarm index.
func buildPath(d *config.Distribution, b *config.Build) string {
	if b.Name == config.DefaultBuild {
		return fmt.Sprintf("%s/%s-build.yaml", d.Name, b.Kind)
	}
	return fmt.Sprintf("%s/%s-%s-build.yaml", d.Name, b.Kind, b.Name)
}

// buildFile keeps a file's keys, and spells out what REP 141 implied.
func (c *converter) buildFile(b *config.Build) *doc.Node {
	file := b.File.Without("jenkins_url", "jenkins_sourcedeb_job_timeout", "jenkins_binarydeb_job_timeout")
	switch b.Kind {
	case config.Release:
		file = c.withReleaseKeys(file, b)
	case config.Source:
		file = withSourceKeys(file, b)
	default:
		file = withDocKeys(file, b)
	}

	if file.Get("repositories") == nil {
		file.Add("repositories", commonRepositories(b.Targets))
	}
	return file.Typed(string(b.Kind)+"-build", 2).Redacted()
}

func (c *converter) withReleaseKeys(file *doc.Node, b *config.Build) *doc.Node {
	release := b.Release
	file = file.With("abi_incompatibility_assumed", boolean(release.RebuildDependants))
	file = file.With("skip_ignored_packages", boolean(b.SkipExcluded))
	file = file.With("upload_credential_id", text(release.UploadCredentialID))
	file = file.Without("upload_host").AddText("upload_host", release.UploadHost)
	file = withTimeout(file, "jenkins_source_job_timeout", release.SourceJob.Timeout)
	file = withTimeout(file, "jenkins_binary_job_timeout", release.BinaryJob.Timeout)

	if file.Get("target_repository") == nil {
		file.AddText("target_repository", c.targetRepository(b))
	}
	return file
}

func withTimeout(file *doc.Node, key string, minutes int) *doc.Node {
	if minutes <= 0 {
		return file
	}
	return file.With(key, unquoted(strconv.Itoa(minutes)))
}

func withSourceKeys(file *doc.Node, b *config.Build) *doc.Node {
	testCommits := file.Get("test_commits").With("default", boolean(b.Source.TestCommits.Default))
	file = file.With("test_commits", testCommits)
	return file.With("skip_ignored_repositories", boolean(b.SkipExcluded))
}

func withDocKeys(file *doc.Node, b *config.Build) *doc.Node {
	file = file.With("skip_ignored_repositories", boolean(b.SkipExcluded))
	file = file.With("documentation_type", text(string(b.Doc.Type)))
	file = file.With("upload_credential_id", text(b.Doc.UploadCredentialID))
	if b.Doc.TagIndex != nil {
		file = file.With("doc_tag_index_repository", checkout(*b.Doc.TagIndex))
	}
	return file
}

// targetRepository returns that of the first target, since today's format has one for the whole file.
func (c *converter) targetRepository(b *config.Build) string {
	if mixesFormats(b.Targets) {
		c.warnf(b.Pos, "this file has both deb and rpm targets; split the new file in two before using it")
	}

	if len(b.Targets) == 0 || b.Targets[0].TargetRepository == "" {
		c.warnf(b.Pos, "no target repository is given; replace %s in the new release build file", someRepository)
		return someRepository
	}
	return b.Targets[0].TargetRepository
}

func mixesFormats(targets []*config.BuildTarget) bool {
	for _, t := range targets {
		if t.Target.Format() != targets[0].Target.Format() {
			return true
		}
	}
	return false
}

// commonRepositories returns the repositories key if all targets agree on it.
// Otherwise they stay in each _config, where only rosfarm reads them.
func commonRepositories(targets []*config.BuildTarget) *doc.Node {
	if len(targets) == 0 || len(targets[0].Repositories) == 0 {
		return nil
	}
	common := targets[0].Repositories
	for _, t := range targets {
		if !slices.Equal(t.Repositories, common) {
			return nil
		}
	}

	var urls, keys []string
	for _, r := range common {
		urls = append(urls, r.URL)
		keys = append(keys, r.Key)
	}

	repositories := mapping()
	repositories.Add("urls", list(urls))
	repositories.Add("keys", list(keys))
	return repositories
}
