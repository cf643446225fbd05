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
	// Jobs of one recipe need the same plugins, unless they differ in one of these.
	type features struct {
		recipe                    *planner.Recipe
		system                    string
		weighted, abi, page, mail bool
	}
	seen, neededBy := map[features]bool{}, map[string]string{}
	for _, change := range c.Changes {
		if !change.rewrite {
			continue
		}
		if j := change.job; j != nil {
			key := features{j.Recipe, "", j.Weight > 1, j.CheckABI, j.ProjectURL != "", len(j.Maintainers) > 0}
			if j.Checkout != nil {
				key.system = j.Checkout.Type
			}
			if seen[key] {
				continue
			}
			seen[key] = true
		}
		doc, err := c.render(change)
		if err != nil {
			return err
		}
		for _, id := range doc.Plugins() {
			neededBy[id] = change.Name
		}
	}
	if len(neededBy) == 0 {
		return nil
	}
	active, err := c.client.activePlugins(ctx)
	if c.PluginsUnknown = active == nil; c.PluginsUnknown {
		return err
	}
	var missing []string
	for _, id := range slices.Sorted(maps.Keys(neededBy)) {
		if !active[id] {
			missing = append(missing, fmt.Sprintf("%s (for %s)", id, neededBy[id]))
		}
	}
	if len(missing) > 0 {
		c.Refusals = append(c.Refusals, "missing plugins: "+strings.Join(missing, ", ")+"; install them, or leave those jobs out with a filter")
	}
	return nil
}
