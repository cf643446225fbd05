package main

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/hashicorp/go-multierror"
	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/cache"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/phrase"
	"github.com/rosfarm/rosfarm/planner/report"
)

// distributionFlags are the flags of the commands that read distributions without planning.
type distributionFlags struct {
	distros []string
	format  *choice
	verbose bool
}

func addDistributionFlags(cmd *cobra.Command) *distributionFlags {
	f := &distributionFlags{format: addFormat(cmd, "text", "json")}
	addDistroFlag(cmd, &f.distros)
	addVerboseFlag(cmd, &f.verbose)
	return f
}

func (f *distributionFlags) load(cmd *cobra.Command, file string, keepSources bool) ([]*config.Distribution, error) {
	farm, err := config.Load(cmd.Context(), file, config.Options{
		Distros:     f.distros,
		AnyFile:     true,
		SkipCaches:  true,
		SkipBuilds:  true,
		NoJobs:      true,
		KeepSources: keepSources,
	})
	if printWarnings(cmd.ErrOrStderr(), farm.Warnings, f.verbose); err != nil {
		return nil, err
	}
	read := slices.DeleteFunc(slices.Clone(farm.Distributions), func(d *config.Distribution) bool { return d.Contents == nil })
	if err := farm.CheckDistros(f.distros); err != nil || len(read) > 0 {
		return read, err
	}
	return nil, fmt.Errorf("%s holds no distribution", farm.Index)
}

// loadForCache is load for a command whose --from can serve only one distribution.
func (f *distributionFlags) loadForCache(cmd *cobra.Command, index, from string) ([]*config.Distribution, error) {
	distributions, err := f.load(cmd, index, true)
	if from != "" && len(distributions) > 1 {
		return nil, errors.New("--from names one cache; choose its distribution with --distro")
	}
	return distributions, err
}

func cacheUpdateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "update INDEX --out DIR",
		Short: "Build or update a distribution's cache of manifests",
		Long: `Write DIR/DISTRO-cache.yaml.gz. Only the releases that differ from the earlier
cache are fetched. INDEX may also be a bare rosdistro index.`,
		Example: "  rosfarm cache update index-v4.yaml --distro jazzy --out /var/repos/rosdistro_cache",
		Args:    takes(1, 1),
	}
	f, flags := addDistributionFlags(cmd), cmd.Flags()
	var opts cache.Options
	dir := flags.String("out", "", "the `folder` to write to")
	changedFile := flags.String("changed-file", "", "create this `file` if a cache changed")
	flags.StringVar(&opts.From, "from", "", "the earlier cache, a `URL` or path (default: the published one, and the one in DIR)")
	flags.BoolVar(&opts.Clean, "clean", false, "use no earlier cache")
	flags.BoolVar(&opts.KeepGoing, "keep-going", false, "write the cache even if packages fail; they stay stale, and the exit code is 1")
	flags.IntVar(&opts.Parallel, "parallel", 8, "read at most `N` repositories at a time")
	required(cmd, "out")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if opts.Parallel < 1 {
			return errParallel
		}
		distributions, err := f.loadForCache(cmd, args[0], opts.From)
		if err != nil {
			return err
		}
		reports := []*cache.Report{}
		var failures *multierror.Error
		for _, d := range distributions {
			r, err := updateCache(cmd, d, *dir, opts)
			if failures = multierror.Append(failures, err); r == nil {
				continue
			}
			if reports = append(reports, r); r.Written && r.Changed && *changedFile != "" {
				failures = multierror.Append(failures, os.WriteFile(*changedFile, nil, 0o666))
			}
		}
		return multierror.Append(failures, f.printUpdates(cmd, reports)).ErrorOrNil()
	}
	return cmd
}

func updateCache(cmd *cobra.Command, d *config.Distribution, dir string, opts cache.Options) (*cache.Report, error) {
	bar := &progress{}
	defer func() { bar.finish() }()
	opts.Progress = func(total int) {
		if bar.total == 0 {
			bar = newProgress(cmd.ErrOrStderr(), "Reading the repositories of "+d.Name, total, false)
		}
		bar.step()
	}
	return cache.Update(cmd.Context(), d, dir, opts)
}

func (f *distributionFlags) printUpdates(cmd *cobra.Command, reports []*cache.Report) error {
	if f.format.value == "json" {
		return report.WriteJSON(cmd.OutOrStdout(), struct {
			SchemaVersion int             `json:"schema_version"`
			Caches        []*cache.Report `json:"caches"`
		}{planner.SchemaVersion, reports})
	}
	out := bufio.NewWriter(cmd.OutOrStdout())
	for _, r := range reports {
		for _, warning := range r.Warnings {
			fmt.Fprintln(cmd.ErrOrStderr(), "warning:", warning)
		}
		for i, changes := range [][]cache.Change{r.Repositories, r.Packages} {
			lines := make([]string, len(changes))
			for j, c := range changes {
				lines[j] = strings.TrimSpace(fmt.Sprintln(c.Change, []string{"repository", "package"}[i], c.Name, versionStep(c)))
			}
			printLines(out, "", lines, listAllUpTo, f.verbose)
		}
		state := map[bool]string{true: "changed", false: "unchanged"}[r.Changed]
		if !r.Written {
			state = "not written (--keep-going writes the rest)"
		}
		fmt.Fprintf(out, "%s: %s; %s fetched, %s failed.\n", r.File, state, phrase.Count(r.Fetched, "repository"), phrase.Count(len(r.Failures), "package"))
	}
	return out.Flush()
}

func versionStep(c cache.Change) string {
	if c.Old == "" || c.New == "" || c.Old == c.New {
		return cmp.Or(c.New, c.Old)
	}
	return c.Old + " -> " + c.New
}

func cacheCheckCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "check INDEX",
		Short:   "Test whether the published caches are current; exits with 2 if not",
		Example: "  rosfarm cache check index.yaml --distro jazzy",
		Args:    takes(1, 1),
	}
	f, from := addDistributionFlags(cmd), cmd.Flags().String("from", "", "check this cache, a `URL` or path, instead of the published one")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		distributions, err := f.loadForCache(cmd, args[0], *from)
		if err != nil {
			return err
		}
		statuses := make([]*cache.Status, len(distributions))
		for i, d := range distributions {
			if statuses[i], err = cache.Check(cmd.Context(), d, *from); err != nil {
				return err
			}
		}
		if out := cmd.OutOrStdout(); f.format.value == "json" {
			err = report.WriteJSON(out, struct {
				SchemaVersion int             `json:"schema_version"`
				Caches        []*cache.Status `json:"caches"`
			}{planner.SchemaVersion, statuses})
		} else {
			for _, s := range statuses {
				fmt.Fprintf(out, "%s: %s\n", s.Cache, map[bool]string{true: "stale", false: "current"}[s.Stale])
				printLines(out, "  ", s.Reasons, 20, f.verbose)
			}
		}
		if err == nil && slices.ContainsFunc(statuses, func(s *cache.Status) bool { return s.Stale }) {
			return errNo
		}
		return err
	}
	return cmd
}
