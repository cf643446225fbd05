package jenkins

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// checkPlugins refuses to write elements that Jenkins would drop without a word.
func (c *Comparison) checkPlugins(ctx context.Context, shapes []*shape) error {
	neededBy := map[string]string{}
	for _, s := range shapes {
		for _, id := range s.plugins {
			neededBy[id] = s.example
		}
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
