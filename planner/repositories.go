package planner

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
)

// candidate is a repository that may get a job, enabled or not.
type candidate struct {
	repository *config.Repository
	decision   *Decision
}

// selectRepositories decides on each repository that has an entry of the
// build's kind, and returns those that may get a job.
func (p *planner) selectRepositories(d *config.Distribution, u user) []candidate {
	if u.build.Contents == nil {
		return nil
	}
	s := &Selection{Distribution: d, Build: u.build, On: u.on}
	p.Selections = append(p.Selections, s)
	whitelist := byEntryName(u.on.Whitelist)
	blacklist := byEntryName(u.on.Blacklist)

	var candidates []candidate
	for _, unfiltered := range d.Contents.Repositories {
		name := unfiltered.Name
		r := u.build.Contents.Repository(name) // nil if the tag lists hide it
		checkout := checkoutOf(cmp.Or(r, unfiltered), u.build.Kind)
		if checkout == nil {
			continue
		}
		decision := &Decision{Name: name, Repository: name, Version: checkout.Version}
		s.add(decision)

		switch {
		case r == nil:
			decision.set(Excluded, TagFiltered, tagFilteredReason)
		case checkout.Version == "" && checkout.Type != "svn":
			decision.set(Excluded, NoVersion, "its "+string(u.build.Kind)+" entry has no version")
		default:
			decision.applyRepositoryLists(whitelist, blacklist)
			if decision.Enabled || !u.build.SkipExcluded {
				candidates = append(candidates, candidate{repository: r, decision: decision})
			}
		}
	}
	return candidates
}

// applyRepositoryLists decides by the lists alone. Unlike the lists of packages,
// they take no account of dependencies.
func (d *Decision) applyRepositoryLists(whitelist, blacklist entryIndex) {
	switch {
	case blacklist[d.Name] != nil:
		d.set(Excluded, Blacklisted, "is blacklisted")
		d.Entry = blacklist[d.Name]
	case whitelist[d.Name] != nil:
		d.set(Built, Whitelisted, "is whitelisted")
		d.Entry = whitelist[d.Name]
	case len(whitelist) > 0:
		d.set(Excluded, NotWhitelisted, "is not whitelisted")
	default:
		d.set(Built, NoList, "no list excludes it")
	}
}

// checkoutOf returns a repository's entry of the given kind, or nil.
func checkoutOf(r *config.Repository, kind config.Kind) *config.Checkout {
	switch {
	case kind == config.Source && r.Source != nil:
		return &r.Source.Checkout
	case kind == config.Doc && r.Doc != nil:
		return &r.Doc.Checkout
	}
	return nil
}

// repositoryRecipe starts the recipe of a commit, pull request or doc job.
func (p *planner) repositoryRecipe(typ Type, d *config.Distribution, u user) *Recipe {
	r := p.recipe(typ, d, u)
	r.Target = u.on.Target
	r.Committers = u.build.Notify.Committers
	return r
}

// repositoryJob adds a commit, pull request or doc job.
func (p *planner) repositoryJob(view string, recipe *Recipe, c candidate) *Job {
	r := c.repository
	job := p.addJob(view+"__"+r.Name+"__"+longTarget(recipe.Target), recipe)
	job.follow(c.decision)
	job.Checkout = checkoutOf(r, recipe.Kind)
	job.ProjectURL = config.GitHubPage(job.Checkout.URL)
	if recipe.Config.Notify.Maintainers && r.Release != nil {
		job.Maintainers = maintainers(recipe.Distribution, r.Release.Packages...)
	}

	p.checkSystem(r, job.Checkout)
	if strings.Contains(r.Name, "/") {
		p.diags.Errorf(r.Pos, "%q cannot be used as a name in Jenkins; rename the repository, "+
			"or leave it out with repository_blacklist and skip_ignored_repositories", r.Name)
	}
	return job
}

// supportedSystems are the version control systems that jobs can check out.
var supportedSystems = []string{"git", "hg", "svn"}

func (p *planner) checkSystem(r *config.Repository, c *config.Checkout) {
	if !slices.Contains(supportedSystems, c.Type) {
		p.diags.Errorf(r.Pos, "%s is in a repository of type %q; jobs can check out only git, hg and svn",
			r.Name, c.Type)
	}
}

// source plans the commit and pull request jobs of a source build file.
func (p *planner) source(d *config.Distribution, b *config.Build) {
	origin := p.origin(config.Source, d, usersOf(b)...)
	if !b.Source.TestCommits.ForcedOff() {
		p.addDashboard(prefix(d.Name, "dev", b.Name), "", origin)
	}
	if !b.Source.TestPullRequests.ForcedOff() {
		p.addDashboard(prefix(d.Name, "pr", b.Name), "", origin)
	}

	for _, u := range usersOf(b) {
		p.testJobs(d, u)
	}
}

// testJobs plans the commit and pull request jobs of one target.
func (p *planner) testJobs(d *config.Distribution, u user) {
	b := u.build
	commitView := prefix(d.Name, "dev", b.Name)
	pullView := prefix(d.Name, "pr", b.Name)
	commits := p.repositoryRecipe(CommitJob, d, u)
	pulls := p.repositoryRecipe(PullRequestJob, d, u)
	if !b.Notify.PullRequests {
		pulls.Emails = nil
		pulls.Committers = false
	}

	for _, c := range p.selectRepositories(d, u) {
		entry := c.repository.Source
		if b.Source.TestCommits.For(entry.TestCommits) {
			p.testJob(commitView, commits, c)
		}

		hasBranch := entry.Version != ""
		if c.decision.Enabled && hasBranch && b.Source.TestPullRequests.For(entry.TestPullRequests) {
			job := p.testJob(pullView, pulls, c)
			if !b.Notify.PullRequests {
				job.Maintainers = nil
			}
		}

		if c.decision.Enabled && len(c.decision.Jobs) == 0 {
			c.decision.set(Excluded, TestsOff, "test_commits and test_pull_requests are both off for it")
			c.decision.Entry = nil
		}
	}
}

// testJob adds a commit or pull request job.
func (p *planner) testJob(view string, recipe *Recipe, c candidate) *Job {
	settings := recipe.Config.Source
	entry := c.repository.Source

	job := p.repositoryJob(view, recipe, c)
	job.CheckABI = settings.TestABI.For(entry.TestABI)
	job.GPU = settings.RequireGPU.For(entry.RequireGPU)
	job.overrideTimeout(settings.Timeouts, job.Repository)
	return job
}

// doc plans the jobs of a doc build file that has one per repository.
func (p *planner) doc(d *config.Distribution, b *config.Build) {
	if !b.Doc.Type.PerRepository() {
		return
	}
	u := usersOf(b)[0] // such a file has exactly one target
	view := prefix(d.Name, "doc", b.Name)
	recipe := p.repositoryRecipe(DocJob, d, u)
	p.addDashboard(view, "", p.origin(config.Doc, d, u))

	for _, c := range p.selectRepositories(d, u) {
		job := p.repositoryJob(view, recipe, c)
		job.Skip = c.repository.Doc.BlacklistPackages
		job.Beside = p.docDependencies(d, c.repository)
		job.overrideTimeout(b.Doc.Timeouts, job.Repository)
	}
}

// docDependencies returns the checkouts of the repositories that r's doc entry depends on.
func (p *planner) docDependencies(d *config.Distribution, r *config.Repository) []config.NamedCheckout {
	var checkouts []config.NamedCheckout
	for _, name := range r.Doc.Depends {
		var checkout *config.Checkout
		other := d.Contents.Repository(name)
		if other != nil && name != r.Name {
			checkout = cmp.Or(checkoutOf(other, config.Doc), checkoutOf(other, config.Source))
		}
		if checkout == nil {
			p.diags.Warnf("doc-depends", r.Pos,
				"the doc entry of %s depends on %s, which is not another repository with a doc or source entry",
				r.Name, name)
			continue
		}

		p.checkSystem(other, checkout)
		checkouts = append(checkouts, config.NamedCheckout{Name: name, Checkout: *checkout})
	}
	return checkouts
}
