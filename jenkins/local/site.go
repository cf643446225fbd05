package local

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/jenkins/freestyle"
	"github.com/rosfarm/rosfarm/jenkins/local/internal/mirror"
	"github.com/rosfarm/rosfarm/planner"
)

// The commit that holds --source. Containers have its repository mounted at that
// path, and git on the host is told where it really is.
const (
	snapshotPath   = "/tmp/rosfarm-snapshot"
	snapshotURL    = "file://" + snapshotPath
	snapshotBranch = "snapshot"
)

var snapshotCheckout = config.Checkout{Type: "git", URL: snapshotURL, Version: snapshotBranch}

// site adapts jobs to one address of the run's server. It changes copies of the
// plan's values before they are rendered, never the XML.
type site struct {
	*Run
	url    string
	mirror *mirror.Mirror
	farm   config.Farm
	// recipes maps the plan's recipes to their adapted copies.
	recipes map[*planner.Recipe]*planner.Recipe
	// jobs holds what each task runs.
	jobs map[*task]siteJob
	// passwords holds the URLs whose passwords the jobs need.
	passwords map[string]bool
}

// siteJob is a job as it runs here.
type siteJob struct {
	*freestyle.Job
	parameters map[string]string
}

func (s *site) aptURL() string { return s.url + "/apt" }

// newSite adapts the jobs of some tasks to a server at url.
func (r *Run) newSite(ctx context.Context, url string, tasks []*task) (*site, error) {
	s := &site{
		Run:       r,
		url:       url,
		mirror:    mirror.New(url),
		farm:      *r.plan.Farm,
		recipes:   map[*planner.Recipe]*planner.Recipe{},
		jobs:      map[*task]siteJob{},
		passwords: map[string]bool{},
	}
	s.farm.Settings.Credentials = namedByURL(s.farm.Settings.Credentials)
	if err := s.mirrorIndexes(ctx, tasks); err != nil {
		return nil, fmt.Errorf("copying the farm's files for the containers: %w", err)
	}
	for _, t := range tasks {
		job, err := s.adapt(ctx, t)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", t.name, err)
		}
		s.jobs[t] = job
	}
	return s, nil
}

func (s *site) mirrorIndexes(ctx context.Context, tasks []*task) error {
	settings := &s.farm.Settings
	var err error
	settings.RosdistroIndexURL, err = s.mirror.Rosdistro(ctx, s.plan.Farm)
	if err != nil {
		return err
	}

	// Build files may hold secrets, so they are served only for the jobs that read them.
	readsBuildFiles := func(t *task) bool {
		doc := t.job.Config.Doc
		return doc != nil && doc.Type != config.Rosdoc2 && doc.Type != config.DockerBuild
	}
	if slices.ContainsFunc(tasks, readsBuildFiles) {
		settings.IndexURL, err = s.mirror.Farm(ctx, s.plan.Farm, settings.RosdistroIndexURL)
	}
	return err
}

func (s *site) adapt(ctx context.Context, t *task) (siteJob, error) {
	job := *t.job
	var err error
	job.Recipe, err = s.recipe(ctx, t)
	if err != nil {
		return siteJob{}, err
	}
	if t.typ == InstallTest {
		install, err := s.installTest(&job)
		return siteJob{Job: install}, err
	}

	if job.Checkout != nil {
		replaced := s.checkout(job.Repository, *job.Checkout)
		job.Checkout = &replaced
	}

	alone := &planner.Plan{Farm: job.Farm, Jobs: []*planner.Job{&job}}
	if err := s.renderer.CheckSecrets(ctx, alone); err != nil {
		return siteJob{}, err
	}

	parsed, err := s.parse(&job)
	if err != nil {
		return siteJob{}, err
	}
	for _, c := range t.beside {
		parsed.AddCheckout(c.url, c.ref, "ws/src/"+c.name)
	}
	if len(t.beside) > 0 {
		parsed.Timeout = 0 // the job's is meant for one repository
	}
	s.need(job.Passwords().Bound)
	if err := s.signInCheckouts(parsed, &job, t.beside); err != nil {
		return siteJob{}, err
	}
	parameters, err := s.parameters(t)
	return siteJob{Job: parsed, parameters: parameters}, err
}

// checkout applies --branch and --source.
func (s *site) checkout(repository string, entry config.Checkout) config.Checkout {
	if s.request.Source != "" {
		return snapshotCheckout
	}
	entry.Version = cmp.Or(s.request.branchOf(repository), entry.Version)
	return entry
}

// recipe returns a copy of a task's recipe that leads to the run's server.
func (s *site) recipe(ctx context.Context, t *task) (*planner.Recipe, error) {
	if known := s.recipes[t.job.Recipe]; known != nil {
		return known, nil
	}
	recipe := *t.job.Recipe
	recipe.Farm = &s.farm
	build := *recipe.Config
	recipe.Config = &build

	var err error
	if recipe.On != nil {
		recipe.On, err = s.target(ctx, t)
		if err != nil {
			return nil, err
		}
	}
	if t.typ == planner.IndependentDocJob {
		build.Doc, err = s.documentation(*build.Doc)
	}
	s.recipes[t.job.Recipe] = &recipe
	return &recipe, err
}

func (s *site) target(ctx context.Context, t *task) (*config.BuildTarget, error) {
	on := *t.job.On
	if t.usesApt() {
		// A binary job takes its source package from the target repository.
		on.TargetRepository = s.aptURL()
		on.Repositories = slices.Concat([]config.PackageRepository{{URL: s.aptURL()}}, on.Repositories)
	}
	on.RosdepURLs = slices.Clone(on.RosdepURLs)
	for i, location := range on.RosdepURLs {
		var err error
		on.RosdepURLs[i], err = s.mirror.File(ctx, "rosdep/"+hash(location), location)
		if err != nil {
			return nil, err
		}
	}
	return &on, nil
}

// documentation applies --branch to all doc_repositories, and --source to the
// only one or to the one that has the working copy's name.
func (s *site) documentation(doc config.DocBuild) (*config.DocBuild, error) {
	doc.Repositories = slices.Clone(doc.Repositories)
	folder := filepath.Base(s.request.Source)
	var others []string
	for i, repository := range doc.Repositories {
		if s.request.Source != "" && len(doc.Repositories) > 1 && repository.Name != folder {
			others = append(others, repository.Name)
			continue
		}
		doc.Repositories[i].Checkout = s.checkout(repository.Name, repository.Checkout)
	}
	if len(others) > 0 && len(others) == len(doc.Repositories) {
		return nil, fmt.Errorf("the folder of --source must have the name of one of %s", strings.Join(others, ", "))
	}
	return &doc, nil
}

// parameters returns those of the request, and those that stand for its flags.
func (s *site) parameters(t *task) (map[string]string, error) {
	parameters := map[string]string{}
	if s.request.Force {
		parameters["force"] = "true"
	}
	isNamedCI := t.sourceName != ""
	if isNamedCI && s.request.Branch != "" {
		parameters["test_branch"] = s.request.Branch
	}
	maps.Copy(parameters, s.request.Parameters)
	if !isNamedCI || s.request.Source == "" {
		return parameters, nil
	}

	// The last .repos file replaces a repository of the same folder. JSON is valid YAML.
	repos, err := json.Marshal(map[string]map[string]config.Checkout{"repositories": {t.sourceName: snapshotCheckout}})
	urls, given := parameters["repos_file_urls"]
	if !given {
		urls = strings.Join(t.job.Config.CI.ReposFiles, " ")
	}
	own := s.mirror.Add("source/"+hash(t.sourceName)+".repos", repos)
	parameters["repos_file_urls"] = strings.TrimSpace(urls + " " + own)
	return parameters, err
}
