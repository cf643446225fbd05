package planner

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
)

var supportedSystems = []string{"git", "hg", "svn"}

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

// selectRepositories decides on each repository that has an entry of the
// build's kind, and calls plan for those that may get a job. The repository
// lists take no account of dependencies.
func (p *planner) selectRepositories(d *config.Distribution, u user, plan func(*config.Repository, *Decision)) {
	if u.build.Contents == nil {
		return
	}
	s := &Selection{Distribution: d, Build: u.build, On: u.on}
	whitelist, blacklist := byEntryName(u.on.Whitelist), byEntryName(u.on.Blacklist)
	for _, anyFile := range d.Contents.Repositories {
		r := u.build.Contents.Repository(anyFile.Name)
		checkout := checkoutOf(cmp.Or(r, anyFile), u.build.Kind)
		if checkout == nil {
			continue
		}
		decision := &Decision{Name: anyFile.Name, Repository: anyFile.Name, Version: checkout.Version}
		s.add(decision)
		switch name := decision.Name; {
		case r == nil:
			decision.set(Excluded, TagFiltered, tagFilteredReason)
			continue
		case checkout.Version == "" && checkout.Type != "svn":
			decision.set(Excluded, NoVersion, "its "+string(u.build.Kind)+" entry has no version")
			continue
		case blacklist[name] != nil:
			decision.set(Excluded, Blacklisted, "is blacklisted")
			decision.Entry = blacklist[name]
		case whitelist[name] != nil:
			decision.set(Built, Whitelisted, "is whitelisted")
			decision.Entry = whitelist[name]
		case len(whitelist) > 0:
			decision.set(Excluded, NotWhitelisted, "is not whitelisted")
		default:
			decision.set(Built, NoList, "no list excludes it")
		}
		if decision.Enabled || !u.build.SkipExcluded {
			plan(r, decision)
		}
	}
	p.Selections = append(p.Selections, s)
}

// repositoryRecipe starts the recipe of a commit, pull request or doc job.
func (p *planner) repositoryRecipe(typ Type, d *config.Distribution, u user, limits config.JobLimits, labelWord string) *Recipe {
	r := p.recipe(typ, u.build.Kind, d, u)
	r.Target, r.Committers = u.on.Target, u.build.Notify.Committers
	r.limit(limits, d.Name+"_"+labelWord+"_"+u.build.Name)
	return r
}

func (p *planner) repositoryJob(view string, recipe *Recipe, r *config.Repository, decision *Decision, mail bool) *Job {
	job := p.addJob(view+"__"+r.Name+"__"+longTarget(recipe.Target), recipe)
	job.follow(decision)
	job.Checkout = checkoutOf(r, recipe.Kind)
	job.ProjectURL = projectURL(job.Checkout.URL)
	if p.checkSystem(r, job.Checkout); strings.Contains(r.Name, "/") {
		p.diags.Errorf(r.Pos, "%q cannot be used as a name in Jenkins; rename the repository, or leave it out with repository_blacklist and skip_ignored_repositories", r.Name)
	}
	if mail && recipe.Config.Notify.Maintainers && r.Release != nil {
		job.Maintainers = maintainers(recipe.Distribution, r.Release.Packages...)
	}
	return job
}

func (p *planner) checkSystem(r *config.Repository, c *config.Checkout) {
	if !slices.Contains(supportedSystems, c.Type) {
		p.diags.Errorf(r.Pos, "%s is in a repository of type %q; jobs can check out only git, hg and svn", r.Name, c.Type)
	}
}

// source plans the commit and pull request jobs of a source build file.
func (p *planner) source(d *config.Distribution, b *config.Build) {
	commitView, pullView := prefix(d.Name, "dev", b.Name), prefix(d.Name, "pr", b.Name)
	origin := p.origin(config.Source, d, usersOf(b)...)
	if !b.Source.TestCommits.ForcedOff() {
		p.addDashboard(commitView, "", origin)
	}
	if !b.Source.TestPullRequests.ForcedOff() {
		p.addDashboard(pullView, "", origin)
	}
	for _, u := range usersOf(b) {
		commits := p.repositoryRecipe(CommitJob, d, u, b.Source.CommitJob, "devel")
		commits.Poll = "H * * * *"
		pulls := p.repositoryRecipe(PullRequestJob, d, u, b.Source.PullRequestJob, "devel")
		if !b.Notify.PullRequests {
			pulls.Emails, pulls.Committers = nil, false
		}
		p.selectRepositories(d, u, func(r *config.Repository, decision *Decision) {
			add := func(view string, recipe *Recipe, mail bool) {
				job := p.repositoryJob(view, recipe, r, decision, mail)
				job.CheckABI, job.GPU = b.Source.TestABI.For(r.Source.TestABI), b.Source.RequireGPU.For(r.Source.RequireGPU)
			}
			if b.Source.TestCommits.For(r.Source.TestCommits) {
				add(commitView, commits, true)
			}
			if decision.Enabled && r.Source.Version != "" && b.Source.TestPullRequests.For(r.Source.TestPullRequests) {
				add(pullView, pulls, b.Notify.PullRequests)
			}
			if decision.Enabled && len(decision.Jobs) == 0 {
				decision.set(Excluded, TestsOff, "test_commits and test_pull_requests are both off for it")
				decision.Entry = nil
			}
		})
	}
}

const docSchedule = "H 3 H/3 * *"

// doc plans the jobs of a doc build file that has one per repository.
func (p *planner) doc(d *config.Distribution, b *config.Build) {
	if !b.Doc.Type.PerRepository() {
		return
	}
	view, u := prefix(d.Name, "doc", b.Name), usersOf(b)[0]
	p.addDashboard(view, "", p.origin(config.Doc, d, u))
	recipe := p.repositoryRecipe(DocJob, d, u, b.Doc.Job, "doc")
	recipe.Poll = docSchedule
	p.selectRepositories(d, u, func(r *config.Repository, decision *Decision) {
		job := p.repositoryJob(view, recipe, r, decision, true)
		job.Skip = r.Doc.BlacklistPackages
		for _, name := range r.Doc.Depends {
			var checkout *config.Checkout
			other := d.Contents.Repository(name)
			if other != nil && name != r.Name {
				checkout = cmp.Or(checkoutOf(other, config.Doc), checkoutOf(other, config.Source))
			}
			if checkout == nil {
				p.diags.Warnf("doc-depends", r.Pos, "the doc entry of %s depends on %s, which is not another repository with a doc or source entry", r.Name, name)
				continue
			}
			p.checkSystem(other, checkout)
			job.Beside = append(job.Beside, config.NamedCheckout{Name: name, Checkout: *checkout})
		}
	})
}
