package main

import (
	"context"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/config"
)

// completionTimeout keeps a slow server from freezing the shell.
const completionTimeout = 5 * time.Second

// farmNames returns the names of one sort that a distribution offers.
type farmNames func(*config.Distribution) []string

func distroNames(d *config.Distribution) []string { return []string{d.Name} }

func buildNames(d *config.Distribution) (names []string) {
	for _, b := range d.Builds {
		names = append(names, b.Name)
	}
	return names
}

func targetNames(d *config.Distribution) (names []string) {
	for _, b := range d.Builds {
		for _, t := range b.Targets {
			names = append(names, t.Target.String())
		}
	}
	return names
}

func packageNames(d *config.Distribution) []string {
	return slices.Collect(maps.Keys(d.Contents.Packages))
}

func repositoryNames(d *config.Distribution) (names []string) {
	for _, r := range d.Contents.Repositories {
		names = append(names, r.Name)
	}
	return names
}

// fromFarm completes with names from the farm that the command line already names.
func fromFarm(sorts ...farmNames) cobra.CompletionFunc {
	return func(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
		var names []string
		if len(args) > 0 {
			ctx, cancel := context.WithTimeout(cmd.Context(), completionTimeout)
			defer cancel()
			farm, _ := config.Load(ctx, args[0], config.Options{AnyFile: true, SkipCaches: true}) // offer what could be read
			for _, d := range farm.Distributions {
				for i := 0; i < len(sorts) && d.Contents != nil; i++ {
					names = append(names, sorts[i](d)...)
				}
			}
		}
		names = slices.DeleteFunc(names, func(name string) bool { return !strings.HasPrefix(name, typed) })
		return slices.Compact(slices.Sorted(slices.Values(names))), cobra.ShellCompDirectiveNoFileComp
	}
}

// addCompletions gives a flag of a given name the same completion on every command.
func addCompletions(cmd *cobra.Command) {
	for name, complete := range map[string]cobra.CompletionFunc{
		"distro": fromFarm(distroNames), "build": fromFarm(buildNames), "target": fromFarm(targetNames),
		"package": fromFarm(packageNames), "upstream-of": fromFarm(packageNames), "downstream-of": fromFarm(packageNames),
		"repository": fromFarm(repositoryNames), "kind": cobra.FixedCompletions(kindNames, cobra.ShellCompDirectiveNoFileComp),
	} {
		if cmd.Flags().Lookup(name) != nil {
			cobra.CheckErr(cmd.RegisterFlagCompletionFunc(name, complete))
		}
	}
	if strings.Contains(cmd.Use, "NAME") {
		cmd.ValidArgsFunction = func(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
			if len(args) == 0 {
				return nil, cobra.ShellCompDirectiveDefault
			}
			return fromFarm(packageNames, repositoryNames)(cmd, args, typed)
		}
	}
	for _, sub := range cmd.Commands() {
		addCompletions(sub)
	}
}
