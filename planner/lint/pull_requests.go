package lint

import (
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/planner"
)

// checkPullRequests warns of the repositories whose pull request jobs nothing would start.
func (c *checker) checkPullRequests(p *planner.Plan) {
	for _, job := range p.Jobs {
		if !job.Type.Traits().PullRequests || job.ProjectURL != "" {
			continue
		}
		repository := job.Config.Contents.Repository(job.Repository)
		c.Warnf("pull-request-host", repository.Pos,
			"the pull request jobs of %s will never start, since only GitHub can start them and its source is %s; "+
				"turn test_pull_requests off for it", job.Repository, fetch.RedactMessage(job.Checkout.URL))
	}
}
