package templates

import (
	"context"
	"errors"
	"net/url"
	"path"
	"regexp"
	"strings"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/planner"
)

// ros_buildfarm's agent scripts cannot read a git+ location. A job can check out
// the farm's index for them, as just one of its containers reads that. The rosdistro
// index is also read while images are built, so it has to be on a web server.

// indexMount is where a container sees the checkout of the farm's files.
const indexMount = "/tmp/farm_files"

// IndexCheckout returns the place of the farm's index in git, or nil if it is elsewhere.
func (d *jobData) IndexCheckout() *fetch.GitFile { return fetch.InGit(d.Farm.Settings.IndexURL) }

// ScriptsIndexURL returns the farm's index as the agent scripts can read it.
func (d *jobData) ScriptsIndexURL() string {
	checkout := d.IndexCheckout()
	if checkout == nil {
		return d.Farm.Settings.IndexURL
	}

	mounted := url.URL{Scheme: "file", Path: path.Join(indexMount, checkout.Path)}
	return mounted.String()
}

// CheckURLs returns an error for each URL that the plan's enabled jobs would get
// and could not use: one that lacks its secret, or a rosdistro index in git.
func (r *Renderer) CheckURLs(ctx context.Context, plan *planner.Plan) error {
	return errors.Join(r.CheckSecrets(ctx, plan), r.checkRosdistroIndex(ctx, plan))
}

// gitRosdistroArgument matches the argument of an agent script. rosfarm's own flag has "=".
var gitRosdistroArgument = regexp.MustCompile(`--rosdistro-index-url \S*git\+`)

func (r *Renderer) checkRosdistroIndex(ctx context.Context, plan *planner.Plan) error {
	index := fetch.InGit(plan.Farm.Settings.RosdistroIndexURL)
	if index == nil || isOnThisMachine(index.Repository) {
		return nil // a look at local files gets the planner's warning
	}

	affected := make([]bool, len(plan.Jobs))
	err := r.Each(ctx, plan.Jobs, func(i int, doc Document) error {
		affected[i] = gitRosdistroArgument.Match(doc.XML)
		return nil
	})
	if err != nil {
		return err
	}

	var names []string
	for i, job := range plan.Jobs {
		if affected[i] && !job.Disabled {
			names = append(names, job.Name)
		}
	}
	if len(names) == 0 {
		return nil
	}

	var problems diag.List
	problems.Errorf(diag.Pos{File: plan.Farm.Index},
		"%s would give the rosdistro index to ros_buildfarm's agent scripts as a git+ location, "+
			"which they cannot read; publish it on a web server, and name that place with "+
			"rosdistro_index_url in the index's rosfarm section or with --rosdistro-index-url",
		describeJobs(names))
	return problems.Err()
}

func isOnThisMachine(repository string) bool {
	return strings.HasPrefix(repository, "file:") || !strings.Contains(repository, ":")
}
