package jenkins

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/planner"
)

// checkPlugins refuses to write elements that Jenkins would drop without a word.
func (c *Comparison) checkPlugins(ctx context.Context) error {
	neededBy, err := c.neededPlugins()
	if err != nil {
		return err
	}
	if len(neededBy) == 0 {
		return nil
	}

	active, err := c.client.ActivePlugins(ctx)
	if active == nil {
		c.PluginsUnknown = true
		return err
	}

	var missing []string
	for _, id := range slices.Sorted(maps.Keys(neededBy)) {
		if !active[id] {
			missing = append(missing, fmt.Sprintf("%s (for %s)", id, neededBy[id]))
		}
	}
	if len(missing) > 0 {
		const refusal = "missing plugins: %s; install them, or leave those jobs out with a filter"
		c.Refusals = append(c.Refusals, fmt.Sprintf(refusal, strings.Join(missing, ", ")))
	}
	return nil
}

// neededPlugins maps the id of each plugin that the changes need to the name of a
// job or view that needs it. It renders only one job of each shape.
func (c *Comparison) neededPlugins() (map[string]string, error) {
	neededBy := map[string]string{}
	seen := map[jobShape]bool{}
	for _, change := range c.Changes {
		if !change.rewrite {
			continue
		}
		if change.job != nil {
			shape := shapeOf(change.job)
			if seen[shape] {
				continue
			}
			seen[shape] = true
		}

		doc, err := c.render(change)
		if err != nil {
			return nil, err
		}
		for _, id := range doc.Plugins() {
			neededBy[id] = change.Name
		}
	}
	return neededBy, nil
}

// jobShape holds all that decides which plugins a job needs.
type jobShape struct {
	recipe         *planner.Recipe
	checkoutType   string
	weighted       bool
	checksABI      bool
	hasProjectURL  bool
	hasMaintainers bool
}

func shapeOf(job *planner.Job) jobShape {
	shape := jobShape{
		recipe:         job.Recipe,
		weighted:       job.Weight > 1,
		checksABI:      job.CheckABI,
		hasProjectURL:  job.ProjectURL != "",
		hasMaintainers: len(job.Maintainers) > 0,
	}
	if job.Checkout != nil {
		shape.checkoutType = job.Checkout.Type
	}
	return shape
}
