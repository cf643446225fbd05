package planner

import (
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
)

// Passwords is what a job's steps need of the setting credentials.
type Passwords struct {
	// Bound are the credentials that Jenkins gives to the steps, on the agent.
	Bound config.Credentials
	// Relayed are those of Bound whose URLs the job's containers read. Containers
	// never get a password: they ask a relay on the agent, which adds it.
	Relayed config.Credentials
	// Cloned are the starts of the URLs that git clones in containers, through the relay.
	Cloned []string
}

// Passwords returns the credentials that the job needs, and no others. A job
// that finds its URLs only when it runs gets all.
func (j *Job) Passwords() Passwords {
	all := j.Farm.Settings.Credentials
	switch {
	case len(all) == 0:
		return Passwords{}
	case j.runsRosfarm():
		return Passwords{Bound: all}
	case j.Type.Traits().Role != BuildRole:
		return Passwords{}
	case j.Config.CI != nil:
		p := Passwords{Bound: all, Relayed: all}
		for _, credential := range all {
			p.Cloned = append(p.Cloned, credential.URL)
		}
		return p
	}

	var p Passwords
	read := j.readInContainers()
	release := j.releaseURL()
	if credential := all.For(release); credential != nil {
		read = append(read, release)
		p.Cloned = []string{credential.StartOf(release)}
	}
	p.Relayed = all.ForAny(read...)
	p.Bound = all.ForAny(slices.Concat(read, j.clonedOnAgent())...)
	return p
}

// runsRosfarm goes by the git credential, which a job that builds nothing has for no other reason.
func (j *Job) runsRosfarm() bool {
	traits := j.Type.Traits()
	return traits.Role != BuildRole && traits.credentials != nil && len(traits.credentials(j)) > 0
}

// releaseURL returns the repository that a source job clones, and "" for any other job.
func (j *Job) releaseURL() string {
	if !j.Type.Traits().SourcePackage {
		return ""
	}
	// The agent scripts look it up in all the distribution's files, whatever their tags.
	repository := j.Distribution.Contents.Packages[j.Package]
	if repository == nil {
		return ""
	}
	return repository.Release.URL
}

// Repositories returns the package repositories of the job's containers.
func (j *Job) Repositories() []config.PackageRepository {
	if j.On == nil {
		return j.Farm.Prerequisites
	}
	return j.On.Repositories
}

// readInContainers returns the URLs that the agent scripts of a build job fetch from.
func (j *Job) readInContainers() []string {
	doc := j.Config.Doc
	if doc != nil && doc.Type == config.DockerBuild {
		return nil // it runs the repository's own image
	}

	var urls []string
	for _, repository := range j.Repositories() {
		urls = append(urls, repository.URL)
	}
	if doc != nil && !readsFarmIndex(doc) {
		return urls
	}

	if doc != nil {
		urls = append(urls, j.Farm.Settings.IndexURL)
	}
	if j.On != nil {
		urls = append(urls, j.On.RosdepURLs...)
	}
	urls = append(urls, j.Farm.Settings.RosdistroIndexURL)
	for _, file := range j.Distribution.Files {
		urls = append(urls, file.Pos.File)
	}
	if cache := j.Distribution.CacheLocation; cache != nil {
		urls = append(urls, cache.URL())
	}
	return urls
}

// readsFarmIndex reports whether a doc job's agent scripts read the indexes. The others read neither.
func readsFarmIndex(doc *config.DocBuild) bool {
	return doc.Type == config.RosdocLite || doc.Type == config.ReleasedManifest
}

// clonedOnAgent returns the git repositories that a build job's own steps fetch from or push to.
func (j *Job) clonedOnAgent() []string {
	urls := []string{j.Farm.Settings.AgentScriptsURL}
	doc := j.Config.Doc
	if doc == nil {
		return urls
	}

	for _, checkout := range slices.Concat(j.Beside, doc.Repositories) {
		urls = append(urls, checkout.URL)
	}
	for _, pushedTo := range []*config.Checkout{doc.TagIndex, doc.UploadRepository} {
		if pushedTo != nil {
			urls = append(urls, pushedTo.URL)
		}
	}
	if index := fetch.InGit(j.Farm.Settings.IndexURL); index != nil && readsFarmIndex(doc) {
		urls = append(urls, index.Repository)
	}
	return urls
}
