package doctor

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/jenkins"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/phrase"
)

// checkJobs looks for what is in apply's way, and for what would undo its work.
func (e *examination) checkJobs(ctx context.Context) {
	old, visible, err := e.Client.RosBuildfarmJobs(ctx)
	if err == nil && visible == 0 && !e.admin {
		// Jenkins leaves out of a listing, without a word, the jobs that the user may not read.
		err = errors.New("the controller has no jobs, or shows this user none")
	}
	if err != nil {
		const advice = "Run doctor as a user with Job/Read, or as an administrator."
		e.findings.unread(Jobs, err, advice)
		e.findings.unread(OldJobs, err, advice)
		return
	}

	among := ""
	if !e.admin {
		among = fmt.Sprintf(", among the %s that this user may see", phrase.Count(visible, "job"))
	}

	e.checkObstacles(ctx)
	e.findings.pass(Jobs, "nothing is in the way of apply%s", among)
	e.checkOldJobs(old)
	e.findings.pass(OldJobs, "none of its reconfigure jobs for this farm is enabled%s", among)
}

// checkObstacles makes the comparison that apply makes, and reports what apply
// would leave alone although someone should see to it.
func (e *examination) checkObstacles(ctx context.Context) {
	opts := jenkins.Options{Controller: e.PlannedURL}
	comparison, err := jenkins.Compare(ctx, e.Client, e.farm.Plan, e.farm.Renderer, opts)
	// A comparison beside an error only lacks the plugins, which have their own check.
	if comparison == nil {
		e.findings.unread(Jobs, err, runAgain)
		return
	}

	byReason := map[string][]string{}
	for _, left := range comparison.Left {
		if left.Trouble != "" || e.blocksView(left) {
			byReason[left.Reason] = append(byReason[left.Reason], left.Name)
		}
	}
	for _, reason := range slices.Sorted(maps.Keys(byReason)) {
		e.findings.add(Finding{
			Check:   Jobs,
			Status:  Problem,
			Message: fmt.Sprintf("apply would leave these alone (%s):", reason),
			Names:   byReason[reason],
			Advice:  obstacleAdvice(reason),
		})
	}

	// Without a cache, the plan is too rough to tell what is obsolete.
	if len(e.farm.Uncached) == 0 {
		e.checkRefusals(comparison)
	}
	e.noteLeftovers(comparison)
}

// noteLeftovers names the jobs that wait for --adopt without being a problem.
func (e *examination) noteLeftovers(comparison *jenkins.Comparison) {
	var names []string
	for _, left := range comparison.Left {
		if left.Leftover {
			names = append(names, left.Name)
		}
	}
	if len(names) == 0 {
		return
	}

	e.findings.add(Finding{
		Check:   Jobs,
		Status:  OK,
		Message: "these are left over from ros_buildfarm, and apply --adopt takes them over:",
		Names:   names,
	})
}

// blocksView reports whether something keeps the farm from having one of its
// views. It does no harm if that is a view that all farms share.
func (e *examination) blocksView(left jenkins.Left) bool {
	plan := e.farm.Plan
	isBlocked := func(view *planner.View) bool {
		return view.Name == left.Name && view.BelongsOn(e.PlannedURL) && !view.Owner(plan.Farm).Shared()
	}
	return left.Object == jenkins.View && slices.ContainsFunc(plan.Views, isBlocked)
}

// obstacleAdvice goes by the remedy that apply's reason names, if it names one.
func obstacleAdvice(reason string) string {
	switch {
	case strings.Contains(reason, "--reclaim"):
		return "Take back those that are this farm's, and rename or delete the others in Jenkins."
	case strings.Contains(reason, " --"):
		return "Run apply with that flag, first with --dry-run too."
	case strings.Contains(reason, "upgrade"):
		return "Upgrade rosfarm."
	case strings.Contains(reason, "farm"):
		return "If this farm had that name, list it under former_names. Otherwise, use another controller."
	}
	return "Rename or delete them in Jenkins, or leave them out with a filter."
}

func (e *examination) checkRefusals(comparison *jenkins.Comparison) {
	for _, refusal := range comparison.Refusals {
		if strings.HasPrefix(refusal, "missing plugins") {
			continue // the check of the plugins has more to say
		}
		e.findings.add(Finding{
			Check:   Jobs,
			Status:  Problem,
			Message: "apply would change nothing: " + refusal,
			Advice:  `"rosfarm apply --dry-run" lists the changes.`,
		})
	}
}

func (e *examination) checkOldJobs(enabled []string) {
	var rivals []string
	for _, name := range enabled {
		if reconfigures(e.farm.Plan, name) {
			rivals = append(rivals, name)
		}
	}
	if len(rivals) == 0 {
		return
	}

	e.findings.add(Finding{
		Check:   OldJobs,
		Status:  Problem,
		Message: "these jobs of ros_buildfarm are enabled, and would overwrite or delete rosfarm's:",
		Names:   rivals,
		Advice:  "Disable them, and stop running generate_all_jobs.py.",
	})
}

// reconfigureJob matches a name such as Jrel_rhel_reconfigure-jobs. Its group is the distribution's initial.
var reconfigureJob = regexp.MustCompile(`^([A-Z]?)(?:rel|dev|doc|ci)_(?:.+_)?reconfigure-jobs$`)

// reconfigures reports whether ros_buildfarm's job of that name rewrites jobs of
// the plan's distributions. A cache job does, by starting the reconfigure jobs.
func reconfigures(plan *planner.Plan, name string) bool {
	match := reconfigureJob.FindStringSubmatch(name)
	if match != nil && match[1] == "" {
		return len(plan.Filter.Distros) == 0 // it belongs to no distribution
	}

	for _, d := range plan.Farm.Distributions {
		if len(plan.Filter.Distros) > 0 && !slices.Contains(plan.Filter.Distros, d.Name) {
			continue
		}
		sameInitial := match != nil && strings.HasPrefix(strings.ToUpper(d.Name), match[1])
		if sameInitial || name == d.Name+"_rosdistro-cache" {
			return true
		}
	}
	return false
}
