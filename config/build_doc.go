package config

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// DocType is a documentation_type.
type DocType string

// The types. The first two give a job per repository, the others one job.
const (
	RosdocLite       DocType = "rosdoc_lite"
	Rosdoc2          DocType = "rosdoc2"
	ReleasedManifest DocType = "released_manifest"
	MakeTarget       DocType = "make_target"
	DockerBuild      DocType = "docker_build"
)

// PerRepository reports whether the type gives a job for each doc entry.
func (t DocType) PerRepository() bool { return t == RosdocLite || t == Rosdoc2 }

// DocBuild holds the keys of a doc build file.
type DocBuild struct {
	Type DocType   `json:"documentation_type"`
	Job  JobLimits `json:"job"`
	// Weight applies to make_target and docker_build.
	Weight    int    `json:"weight,omitempty"`
	BuildTool string `json:"build_tool"`
	// TagIndex is where jobs push their tag files, if anywhere.
	TagIndex *Checkout `json:"doc_tag_index_repository,omitempty"`
	// Repositories are what make_target and docker_build document.
	Repositories []NamedCheckout `json:"doc_repositories,omitempty"`
	AptPackages  []string        `json:"install_apt_packages,omitempty"`
	PipPackages  []string        `json:"install_pip_packages,omitempty"`

	UploadCredentialID string `json:"upload_credential_id"`
	UploadUser         string `json:"upload_user"`
	UploadHost         string `json:"upload_host"`
	UploadRoot         string `json:"upload_root"`
	// UploadRepository takes docker_build's result in place of UploadHost.
	UploadRepository *Checkout `json:"upload_repository,omitempty"`
}

// NamedCheckout is a checkout and the folder that it goes into.
type NamedCheckout struct {
	Name string `json:"name"`
	Checkout
}

// docKeyTypes lists the keys that only some types take.
var docKeyTypes = map[string][]DocType{
	"repository_whitelist": {RosdocLite, Rosdoc2}, "repository_blacklist": {RosdocLite, Rosdoc2},
	"repositories": {RosdocLite, Rosdoc2}, "canonical_base_url": {RosdocLite, Rosdoc2},
	"doc_tag_index_repository": {RosdocLite, Rosdoc2},
	"package_whitelist":        {ReleasedManifest}, "package_blacklist": {ReleasedManifest}, "package_ignore_list": {ReleasedManifest},
	"doc_repositories":     {MakeTarget, DockerBuild},
	"install_apt_packages": {MakeTarget}, "install_pip_packages": {MakeTarget},
}

func (f buildFile) doc() {
	d := &DocBuild{
		Type:               f.docType(),
		Job:                f.limits("jenkins_job"),
		Weight:             f.Get("jenkins_job_weight").Int(1, mostOfAnything),
		BuildTool:          f.buildTool("catkin_make_isolated"),
		TagIndex:           tagIndex(f.Get("doc_tag_index_repository")),
		Repositories:       docRepositories(f.Get("doc_repositories")),
		AptPackages:        doc.Each(f.Get("install_apt_packages"), word),
		PipPackages:        f.Get("install_pip_packages").Texts(),
		UploadCredentialID: f.uploadCredential(),
		UploadUser:         sshPart(f.Get("upload_user"), "jenkins-agent"),
		UploadHost:         sshPart(f.Get("upload_host"), "repo"),
		UploadRoot:         path.Clean(f.Get("upload_root").Or("/var/repos/docs")),
	}
	b := f.build
	b.Doc, b.SkipExcluded = d, f.Get("skip_ignored_repositories").Bool(f.rep141)
	url, branch := f.Get("upload_repository_url"), f.Get("upload_repository_branch")
	if d.Type == DockerBuild && url.Set() {
		d.UploadRepository = &Checkout{"git", url.URL(), branch.Or("gh-pages")}
		if f.Get("upload_host").Set() {
			url.Errorf("upload_repository_url and upload_host exclude each other")
		}
	}
	for key, types := range docKeyTypes {
		if v := f.Get(key); filled(v) && !slices.Contains(types, d.Type) {
			v.Errorf("%s cannot be used with documentation_type %s", key, d.Type)
		}
	}
	if !d.Type.PerRepository() && (b.Notify.Maintainers || b.Notify.Committers) {
		f.Get("notifications").Errorf("documentation_type %s has no maintainers or committers to notify", d.Type)
	}
	targets := f.Get("targets")
	f.targets(targets, "repository", "")
	switch {
	case d.Type == DockerBuild && len(b.Targets) > 0:
		targets.Errorf("documentation_type docker_build takes no target")
	case d.Type != DockerBuild && len(b.Targets) != 1:
		targets.Errorf("a doc build must have exactly one target, not %d", len(b.Targets))
	}
}

func (f buildFile) docType() DocType {
	v, fallback := f.Get("documentation_type"), RosdocLite
	if f.rep141 {
		fallback = Rosdoc2
	}
	t := cmp.Or(DocType(v.OneOf(string(RosdocLite), string(Rosdoc2), string(ReleasedManifest), string(MakeTarget), string(DockerBuild))), fallback)
	switch global := t == MakeTarget || t == DockerBuild; {
	case f.alone || global == f.global:
	case global:
		v.Errorf("documentation_type %s belongs under the index's top-level doc_builds", t)
	default:
		v.Errorf("documentation_type %s belongs under a distribution; top-level doc_builds take make_target or docker_build", t)
	}
	return t
}

func tagIndex(v doc.Value) *Checkout {
	if !filled(v) {
		return nil
	}
	s := v.Section()
	c := parseCheckout(s)
	s.Done()
	if c.Type != "git" {
		s.Get("type").Warnf("tag-index-type", "doc_tag_index_repository has type %q; it is used as a git repository", c.Type)
	}
	return &Checkout{"git", c.URL, cmp.Or(c.Version, "master")}
}

// docRepositories reads a list of URLs, or a mapping from name to url and
// branch. Either way the folder is named after the URL, as published paths are.
func docRepositories(v doc.Value) []NamedCheckout {
	checkout := func(url doc.Value, branch string) NamedCheckout {
		base := path.Base(strings.ReplaceAll(url.URL(), ":", "/"))
		return NamedCheckout{checkName(url, strings.TrimSuffix(base, path.Ext(base))), Checkout{"git", url.URL(), branch}}
	}
	if !v.Node().Is(doc.Mapping) {
		return doc.Each(v, func(url doc.Value) NamedCheckout { return checkout(url, "") })
	}
	var repos []NamedCheckout
	for _, body := range v.Pairs {
		s := body.Section()
		repos = append(repos, checkout(s.Require("url"), s.Get("branch").Text()))
		s.Done()
	}
	return repos
}
