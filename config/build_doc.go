package config

import (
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

// global reports whether the type's build files belong to no distribution.
func (t DocType) global() bool { return t == MakeTarget || t == DockerBuild }

// DocBuild holds the keys of a doc build file.
type DocBuild struct {
	Type DocType   `json:"documentation_type"`
	Job  JobLimits `json:"job"`
	// Timeouts are by repository.
	Timeouts map[string]Timeout `json:"timeout_overrides,omitempty"`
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
	"repository_whitelist": {RosdocLite, Rosdoc2},
	"repository_blacklist": {RosdocLite, Rosdoc2},
	"canonical_base_url":   {RosdocLite, Rosdoc2},
	"package_whitelist":    {ReleasedManifest},
	"package_blacklist":    {ReleasedManifest},
	"package_ignore_list":  {ReleasedManifest},
	"doc_repositories":     {MakeTarget, DockerBuild},
	"install_apt_packages": {MakeTarget},
	"install_pip_packages": {MakeTarget},
}

func (f buildFile) readDoc() {
	docType := f.docType()
	f.build.Doc = &DocBuild{
		Type:               docType,
		Job:                f.limits("jenkins_job"),
		Timeouts:           docTimeouts(f.Get("jenkins_job_timeout_overrides"), docType),
		Weight:             integer(f.Get("jenkins_job_weight"), 1),
		BuildTool:          f.buildTool("catkin_make_isolated"),
		TagIndex:           tagIndex(f.Get("doc_tag_index_repository"), docType),
		Repositories:       docRepositories(f.Get("doc_repositories")),
		AptPackages:        words(f.Get("install_apt_packages")),
		PipPackages:        f.Get("install_pip_packages").Texts(),
		UploadCredentialID: f.uploadCredential(),
		UploadUser:         sshPart(f.Get("upload_user"), "jenkins-agent"),
		UploadHost:         sshPart(f.Get("upload_host"), defaultUploadHost),
		UploadRoot:         path.Clean(f.Get("upload_root").Or("/var/repos/docs")),
		UploadRepository:   f.uploadRepository(docType),
	}
	f.build.SkipExcluded = boolean(f.Get("skip_ignored_repositories"), f.rep141)
	f.readTargets(f.Get("targets"), repositoryLists, "")

	f.checkDocKeys(docType)
	f.checkDocTargets(docType)
}

// docType reads documentation_type, and checks that the index lists the file in the place for that type.
func (f buildFile) docType() DocType {
	v := f.Get("documentation_type")
	name := v.OneOf(
		string(RosdocLite), string(Rosdoc2), string(ReleasedManifest), string(MakeTarget), string(DockerBuild))

	docType := DocType(name)
	if name == "" {
		docType = RosdocLite
		if f.rep141 {
			docType = Rosdoc2
		}
	}

	if f.alone || docType.global() == f.global {
		return docType
	}
	if docType.global() {
		breaksJobs(v, "documentation_type %s belongs under the index's top-level doc_builds", docType)
	} else {
		breaksJobs(v, "documentation_type %s belongs under a distribution; "+
			"top-level doc_builds take make_target or docker_build", docType)
	}
	return docType
}

// uploadRepository returns the git repository that takes the result in place of a host, or nil.
func (f buildFile) uploadRepository(docType DocType) *Checkout {
	url := f.Get("upload_repository_url")
	branch := f.Get("upload_repository_branch")
	if docType != DockerBuild || !url.Set() {
		return nil
	}

	if f.Get("upload_host").Set() {
		breaksJobs(url, "upload_repository_url and upload_host exclude each other")
	}
	return &Checkout{Type: "git", URL: url.URL(), Version: branch.Or("gh-pages")}
}

// checkDocKeys reports the settings that the type has no use for, as ros_buildfarm does.
func (f buildFile) checkDocKeys(docType DocType) {
	const unusable = "%s cannot be used with documentation_type %s"
	for key, types := range docKeyTypes {
		if v := f.Get(key); truthy(v) && !slices.Contains(types, docType) {
			breaksJobs(v, unusable, key, docType)
		}
	}
	if docType.PerRepository() {
		return
	}

	repositories := f.Get("repositories")
	if urls := optionalSection(repositories).Get("urls"); filled(urls) {
		breaksJobs(repositories, unusable, "repositories", docType)
	}
	if notify := f.build.Notify; notify.Maintainers || notify.Committers {
		breaksJobs(f.Get("notifications"), "documentation_type %s has no maintainers or committers to notify", docType)
	}
}

func (f buildFile) checkDocTargets(docType DocType) {
	count := len(f.build.Targets)
	switch {
	case docType == DockerBuild && count > 0:
		breaksJobs(f.Get("targets"), "documentation_type docker_build takes no target")
	case docType != DockerBuild && count != 1:
		breaksJobs(f.Get("targets"), "a doc build must have exactly one target, not %d", count)
	}
}

// tagIndex reads doc_tag_index_repository, a key of REP 141 that ros_buildfarm ignores.
func tagIndex(v doc.Value, docType DocType) *Checkout {
	if !truthy(v) {
		return nil
	}
	if !docType.PerRepository() {
		v.Warnf("no-effect", "doc_tag_index_repository has no effect with documentation_type %s", docType)
		return nil
	}

	s := v.Section()
	defer s.Done()

	if given := s.Get("type"); given.Or("git") != "git" {
		given.Warnf("tag-index-type", "doc_tag_index_repository has type %q; it is used as a git repository",
			given.Text())
	}
	return &Checkout{
		Type:    "git",
		URL:     s.Require("url").URL(),
		Version: s.Get("version").Or("master"),
	}
}

// docRepositories reads a list of URLs, or a mapping from name to url and branch.
func docRepositories(v doc.Value) []NamedCheckout {
	var checkouts []NamedCheckout
	if !v.Node().Is(doc.Mapping) {
		for _, url := range v.Items() {
			checkouts = addDocRepository(checkouts, url, "")
		}
		return checkouts
	}

	for _, body := range v.Pairs {
		s := body.Section()
		checkouts = addDocRepository(checkouts, s.Require("url"), s.Get("branch").Text())
		s.Done()
	}
	return checkouts
}

// addDocRepository adds a checkout whose folder is named after its URL, as the
// published paths are. A URL that is named twice is cloned once, at the later branch.
func addDocRepository(checkouts []NamedCheckout, url doc.Value, branch string) []NamedCheckout {
	address := url.URL()
	if address == "" {
		return checkouts
	}
	for i, earlier := range checkouts {
		if earlier.URL == address {
			checkouts[i].Version = branch
			return checkouts
		}
	}

	lastPart := path.Base(strings.ReplaceAll(address, ":", "/")) // git@host:name.git has no slash
	folder := strings.TrimSuffix(lastPart, path.Ext(lastPart))
	checkName(url, folder)

	return append(checkouts, NamedCheckout{
		Name:     folder,
		Checkout: Checkout{Type: "git", URL: address, Version: branch},
	})
}
