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

func buildNames(d *config.Distribution) []string {
	var names []string
	for _, b := range d.Builds {
		names = append(names, b.Name)
	}
	return names
}

func targetNames(d *config.Distribution) []string {
	var names []string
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

func repositoryNames(d *config.Distribution) []string {
	var names []string
	for _, r := range d.Contents.Repositories {
		names = append(names, r.Name)
	}
	return names
}

// fromFarm completes with names from the farm that the command line already names.
func fromFarm(sorts ...farmNames) cobra.CompletionFunc {
	return func(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
		if len(args) == 0 {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}

		var matches []string
		for _, name := range readNames(cmd.Context(), args[0], sorts) {
			if strings.HasPrefix(name, typed) {
				matches = append(matches, name)
			}
		}
		slices.Sort(matches)
		return slices.Compact(matches), cobra.ShellCompDirectiveNoFileComp
	}
}

// readNames returns the names in as much of a farm as can be read.
func readNames(ctx context.Context, index string, sorts []farmNames) []string {
	ctx, cancel := context.WithTimeout(ctx, completionTimeout)
	defer cancel()
	farm, _ := config.Load(ctx, index, config.Options{AnyFile: true, SkipCaches: true})

	var names []string
	for _, d := range farm.Distributions {
		if d.Contents == nil {
			continue
		}
		for _, namesOf := range sorts {
			names = append(names, namesOf(d)...)
		}
	}
	return names
}

// completeAnyDistro completes with the distributions of the rosdistro index, also
// those that the farm does not build. It reads only the indexes.
func completeAnyDistro(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	ctx, cancel := context.WithTimeout(cmd.Context(), completionTimeout)
	defer cancel()
	farm, _ := config.Load(ctx, args[0], config.Options{
		Distros:    []string{""}, // no distribution has this name
		AllDistros: true,
		AnyFile:    true,
		SkipBuilds: true,
	})

	var matches []string
	for _, d := range farm.Distributions {
		if strings.HasPrefix(d.Name, typed) && !slices.Contains(args[1:], d.Name) {
			matches = append(matches, d.Name)
		}
	}
	return matches, cobra.ShellCompDirectiveNoFileComp
}

// flagCompletions gives a flag of a given name the same completion on every command.
var flagCompletions = map[string]cobra.CompletionFunc{
	"distro":        fromFarm(distroNames),
	"build":         fromFarm(buildNames),
	"target":        fromFarm(targetNames),
	"package":       fromFarm(packageNames),
	"upstream-of":   fromFarm(packageNames),
	"downstream-of": fromFarm(packageNames),
	"repository":    fromFarm(repositoryNames),
	"kind":          cobra.FixedCompletions(kindNames, cobra.ShellCompDirectiveNoFileComp),
}

// addCompletions adds completions to a command and to those below it.
func addCompletions(cmd *cobra.Command) {
	for name, complete := range flagCompletions {
		_, hasItsOwn := cmd.GetFlagCompletionFunc(name)
		if cmd.Flags().Lookup(name) != nil && !hasItsOwn {
			cobra.CheckErr(cmd.RegisterFlagCompletionFunc(name, complete))
		}
	}
	if strings.Contains(cmd.Use, "NAME") {
		cmd.ValidArgsFunction = afterIndex(fromFarm(packageNames, repositoryNames))
	}
	if strings.Contains(cmd.Use, "OLDER") {
		cmd.ValidArgsFunction = afterIndex(completeAnyDistro)
	}

	for _, sub := range cmd.Commands() {
		addCompletions(sub)
	}
}

// afterIndex completes the first argument as a file, and the others with complete.
func afterIndex(complete cobra.CompletionFunc) cobra.CompletionFunc {
	return func(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
		if len(args) == 0 {
			return nil, cobra.ShellCompDirectiveDefault
		}
		return complete(cmd, args, typed)
	}
}
