package main

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/cache"
)

// checkFlags ask for the checks that need more than a farm's own files.
type checkFlags struct {
	rosdep  []string
	fetch   bool
	noLocal bool
}

// addRosdepFlag adds only the flag that names rules.
func addRosdepFlag(cmd *cobra.Command) *checkFlags {
	c := &checkFlags{}
	cmd.Flags().StringArrayVar(&c.rosdep, "rosdep", nil,
		"a `file`, folder or URL of rosdep's rules (repeatable; default: the rosdep folder beside a bare index)")
	return c
}

func addCheckFlags(cmd *cobra.Command) *checkFlags {
	c := addRosdepFlag(cmd)
	cmd.Flags().BoolVar(&c.fetch, "fetch", false, "read the entries' repositories, and check manifests, tags and branches")
	cmd.Flags().BoolVar(&c.noLocal, "no-local", false, "with --fetch, refuse entries with a local path or a file: URL")
	return c
}

// options adds what the checks need to the options for loading a farm.
func (c *checkFlags) options(opts config.Options) config.Options {
	opts.Rosdep = c.rosdep
	opts.FindRosdep = true
	// Only the sources have the passwords that entries write into their URLs.
	opts.KeepSources = opts.KeepSources || c.fetch
	return opts
}

// inspect returns the farm with what the requested repositories hold, or without --fetch as it is.
func (c *checkFlags) inspect(cmd *cobra.Command, farm *config.Farm, requests []cache.Request) (*config.Farm, error) {
	if !c.fetch {
		return farm, nil
	}
	bar := newProgress(cmd.ErrOrStderr(), "Reading the repositories", len(requests), len(requests) == 0)
	defer bar.finish()
	return cache.Inspect(cmd.Context(), farm, requests, cache.InspectOptions{NoLocal: c.noLocal, Progress: bar.step})
}

// skipped names the checks of a farm's entries that nobody has asked for.
func (c *checkFlags) skipped(farm *config.Farm) []string {
	skipped := []string{}
	hasEntries := func(d *config.Distribution) bool { return d.Contents != nil && len(d.Contents.Repositories) > 0 }
	if !slices.ContainsFunc(farm.Distributions, hasEntries) {
		return skipped
	}

	if farm.Rosdep == nil {
		skipped = append(skipped, "dependencies against rosdep's rules (--rosdep)")
	}
	if !c.fetch {
		skipped = append(skipped, "manifests, tags and branches in the repositories (--fetch)")
	}
	return skipped
}
