package jenkins

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/phrase"
)

// More retirements than both of these at once are more likely a mistake in the farm's files.
const (
	retireAnyway  = 20
	retirePercent = 10
)

func defaultLimit(owned int) int { return max(retireAnyway, owned*retirePercent/100) }

// ownedJobs holds the owners of the farm's jobs on a controller, obsolete or not, by name.
type ownedJobs map[string]planner.Owner

// checkRetiring refuses the whole comparison if it retires too many of the owned jobs.
func (c *Comparison) checkRetiring(retirements []*Change, owned ownedJobs) {
	retired := len(retirements)
	limit := defaultLimit(len(owned))
	if c.opts.MaxRetire != nil {
		limit = *c.opts.MaxRetire
	}

	switch {
	case retired > limit:
		excess := fmt.Sprintf("retire %d of the %d owned jobs, more than the limit of %d", retired, len(owned), limit)
		c.refuse(excess, "--max-delete", retired)
	case c.run.prune && c.opts.MaxRetire == nil:
		// A limit that was given and holds for the whole holds for each part.
		for _, excess := range excessiveDeletions(retirements, owned) {
			c.refuse(excess, "--max-delete", retired)
		}
	}
}

// excessiveDeletions describes each target that would lose too many of its own jobs.
// If there is none, it does so for the build files, whose targets may each be small.
func excessiveDeletions(deletions []*Change, owned ownedJobs) []string {
	if found := excessiveIn(targetOf, deletions, owned); len(found) > 0 {
		return found
	}
	return excessiveIn(buildFileOf, deletions, owned)
}

// excessiveIn checks the limit for each of the parts that partOf puts the jobs in.
func excessiveIn(partOf func(planner.Owner) string, deletions []*Change, owned ownedJobs) []string {
	deleted := map[string]int{}
	for _, change := range deletions {
		deleted[partOf(owned[change.Name])]++
	}
	if len(deleted) == 0 {
		return nil
	}

	sizes := map[string]int{}
	for _, owner := range owned {
		sizes[partOf(owner)]++
	}

	var found []string
	for _, part := range slices.Sorted(maps.Keys(deleted)) {
		if limit := defaultLimit(sizes[part]); deleted[part] > limit {
			const excess = "delete %d of the %d jobs of %s, more than its limit of %d"
			found = append(found, fmt.Sprintf(excess, deleted[part], sizes[part], part, limit))
		}
	}
	return found
}

// buildFileOf names an owner's build file, as in "jazzy source default".
func buildFileOf(o planner.Owner) string {
	return strings.TrimSpace(o.Distro + " " + string(o.Kind) + " " + o.Build)
}

// targetOf names an owner's build file and target.
func targetOf(o planner.Owner) string {
	if o.Target == (config.Target{}) {
		return buildFileOf(o)
	}
	return buildFileOf(o) + " on " + o.Target.String()
}

// checkDisabling refuses the whole comparison if it stops too many enabled jobs.
func (c *Comparison) checkDisabling(have *inventory) {
	if c.opts.MaxDisable == nil {
		return
	}

	disabled := 0
	for _, change := range c.Changes {
		if change.disables(have.job(change.Name)) {
			disabled++
		}
	}

	if limit := *c.opts.MaxDisable; disabled > limit {
		excess := fmt.Sprintf("disable %s, more than the limit of %d", phrase.Count(disabled, "job"), limit)
		c.refuse(excess, "--max-disable", disabled)
	}
}

// disables reports whether the change stops a job, which taking one over can do too.
// p is nil if the controller has no job of its name.
func (change *Change) disables(p *present) bool {
	if change.Action == Disable {
		return true
	}
	return change.job != nil && change.job.Disabled && p != nil && !p.disabled()
}

// refuse records a refusal, with the flag and the value that would lift it.
func (c *Comparison) refuse(excess, flag string, needed int) {
	const refusal = "refusing to %s; check the farm's files, and if it is meant pass %s %d"
	c.Refusals = append(c.Refusals, fmt.Sprintf(refusal, excess, flag, needed))
}
