package main

import (
	"context"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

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

// fromFarm completes with names from the distributions of the farm.
func fromFarm(sorts ...farmNames) cobra.CompletionFunc {
	return fromIndex(func(farm *config.Farm) []string {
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
	})
}

func repositoryListNames(farm *config.Farm) []string {
	var names []string
	for _, list := range farm.StatusPages {
		names = append(names, list.Name)
	}
	return names
}

// fromIndex completes with names from as much as can be read of the farm that the
// command line already names.
func fromIndex(namesOf func(*config.Farm) []string) cobra.CompletionFunc {
	return func(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
		if len(args) == 0 {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
		ctx, cancel := context.WithTimeout(cmd.Context(), completionTimeout)
		defer cancel()
		farm, _ := config.Load(ctx, args[0], config.Options{AnyFile: true, SkipCaches: true})

		var matches []string
		for _, name := range namesOf(farm) {
			if strings.HasPrefix(name, typed) {
				matches = append(matches, name)
			}
		}
		slices.Sort(matches)
		return slices.Compact(matches), cobra.ShellCompDirectiveNoFileComp
	}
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

// completeDurations leaves files to the shell. A shell offers none once it has a
// word, so the one value that is no file comes only when no file fits.
func completeDurations(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	files, _ := filepath.Glob(typed + "*")
	if len(files) == 0 && strings.HasPrefix(fromJenkins, typed) {
		return []string{fromJenkins}, cobra.ShellCompDirectiveNoFileComp
	}
	return nil, cobra.ShellCompDirectiveDefault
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
	"repositories":  fromIndex(repositoryListNames),
	"durations":     completeDurations,
	"kind":          cobra.FixedCompletions(kindNames, cobra.ShellCompDirectiveNoFileComp),
}

// flagCompletion goes by the flag's choices, by its name, or else by what its help calls the value.
func flagCompletion(flag *pflag.Flag) cobra.CompletionFunc {
	if c, isChoice := flag.Value.(*choice); isChoice {
		return cobra.FixedCompletions(c.choices, cobra.ShellCompDirectiveNoFileComp)
	}
	if complete, known := flagCompletions[flag.Name]; known {
		return complete
	}

	value, _ := pflag.UnquoteUsage(flag)
	switch value {
	case "file", "path", "URL":
		return cobra.FixedCompletions(nil, cobra.ShellCompDirectiveDefault)
	case "folder":
		return cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs)
	default:
		return cobra.NoFileCompletions
	}
}

// asksForCompletion reports whether the command line is one that a shell's completion script makes.
func asksForCompletion(args []string) bool {
	return len(args) > 0 && (args[0] == cobra.ShellCompRequestCmd || args[0] == cobra.ShellCompNoDescRequestCmd)
}

// addCompletions adds completions to a command and to those below it. cobra keeps
// them, and with them the flags, for as long as the process lives.
func addCompletions(cmd *cobra.Command) {
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if _, hasItsOwn := cmd.GetFlagCompletionFunc(flag.Name); !hasItsOwn {
			cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag.Name, flagCompletion(flag)))
		}
	})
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
		hasAll := cmd.ValidateArgs(args) == nil
		takesMore := cmd.ValidateArgs(slices.Concat(args, []string{typed})) == nil
		if hasAll && !takesMore {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
		return complete(cmd, args, typed)
	}
}
