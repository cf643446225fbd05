package main

import (
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/hashicorp/go-multierror"
	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/cache"
	"github.com/rosfarm/rosfarm/planner"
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

// load returns the chosen distributions, and prints the warnings.
func (f *distributionFlags) load(cmd *cobra.Command, file string, keepSources bool) ([]*config.Distribution, error) {
	farm, err := config.Load(cmd.Context(), file, config.Options{
		Distros:     f.distros,
		AnyFile:     true,
		SkipCaches:  true,
		SkipBuilds:  true,
		NoJobs:      true,
		KeepSources: keepSources,
	})
	printWarnings(cmd.ErrOrStderr(), farm.Warnings, f.verbose)
	if err != nil {
		return nil, err
	}
	if err := farm.CheckDistros(f.distros); err != nil {
		return nil, err
	}

	var chosen []*config.Distribution
	for _, d := range farm.Distributions {
		if d.Contents != nil {
			chosen = append(chosen, d)
		}
	}
	if len(chosen) == 0 {
		return nil, fmt.Errorf("%s holds no distribution", farm.Index)
	}
	return chosen, nil
}

// loadForCache is load for a command whose --from can serve only one distribution.
func (f *distributionFlags) loadForCache(cmd *cobra.Command, index, from string) ([]*config.Distribution, error) {
	const keepSources = true
	distributions, err := f.load(cmd, index, keepSources)
	if err != nil {
		return nil, err
	}
	if from != "" && len(distributions) > 1 {
		return nil, errors.New("--from names one cache; choose its distribution with --distro")
	}
	return distributions, nil
}

// cacheResult is what a cache command finds for one distribution.
type cacheResult interface {
	Text(verbose bool) string
}

func printCaches[R cacheResult](cmd *cobra.Command, f *distributionFlags, results []R) error {
	if f.format.value == "json" {
		type document struct {
			SchemaVersion int `json:"schema_version"`
			Caches        []R `json:"caches"`
		}
		return report.WriteJSON(cmd.OutOrStdout(), document{SchemaVersion: planner.SchemaVersion, Caches: results})
	}

	for _, result := range results {
		if _, err := fmt.Fprint(cmd.OutOrStdout(), result.Text(f.verbose)); err != nil {
			return err
		}
	}
	return nil
}

func printCacheWarnings(cmd *cobra.Command, warnings []string) {
	for _, warning := range warnings {
		fmt.Fprintln(cmd.ErrOrStderr(), "warning:", warning)
	}
}

// cacheUpdateFlags are the flags of "cache update".
type cacheUpdateFlags struct {
	*distributionFlags
	options     cache.Options
	dir         string
	changedFile string
}

func cacheUpdateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "update INDEX --out DIR",
		Short: "Build or update a distribution's cache of manifests",
		Long: `Write DIR/DISTRO-cache.yaml.gz. If the index reads its cache from DIR under
another name, that file is written too. Only the releases that differ from the
earlier cache are fetched. INDEX may also be a bare rosdistro index.

The manifests of source repositories are kept until their entry moves or goes.
With --include-source, each repository is asked for its branch's commit, and read
if that is new.`,
		Example: `  rosfarm cache update index-v4.yaml --distro jazzy --out /var/repos/rosdistro_cache
  rosfarm cache update index-v4.yaml --distro jazzy --out . --include-source`,
		Args: takes(1, 1),
	}

	f := &cacheUpdateFlags{distributionFlags: addDistributionFlags(cmd)}
	flags := cmd.Flags()
	flags.StringVar(&f.dir, "out", "", "the `folder` to write to")
	flags.StringVar(&f.changedFile, "changed-file", "", "create this `file` if a cache changed")
	flags.StringVar(&f.options.From, "from", "",
		"the earlier cache, a `URL` or path (default: the published one, and the one in DIR)")
	flags.BoolVar(&f.options.Clean, "clean", false, "use no earlier cache")
	flags.BoolVar(&f.options.KeepGoing, "keep-going", false,
		"write the cache even if packages fail; they stay stale, and the exit code is 1")
	flags.BoolVar(&f.options.Source, "include-source", false, "also refresh the manifests of the source repositories")
	flags.Var(countOf(&f.options.Parallel, 8), "parallel", "read at most `N` repositories at a time")
	required(cmd, "out")

	cmd.RunE = f.run
	return cmd
}

func (f *cacheUpdateFlags) run(cmd *cobra.Command, args []string) error {
	distributions, err := f.loadForCache(cmd, args[0], f.options.From)
	if err != nil {
		return err
	}

	// One distribution's failure does not hold back the others.
	var failures *multierror.Error
	reports := []*cache.Report{}
	for _, d := range distributions {
		result, err := f.update(cmd, d)
		failures = multierror.Append(failures, err)
		if result == nil {
			continue
		}

		reports = append(reports, result)
		printCacheWarnings(cmd, result.Warnings)
		failures = multierror.Append(failures, f.markChange(result))
	}

	failures = multierror.Append(failures, printCaches(cmd, f.distributionFlags, reports))
	return failures.ErrorOrNil()
}

// update updates one cache, with a progress bar once the number of repositories is known.
func (f *cacheUpdateFlags) update(cmd *cobra.Command, d *config.Distribution) (*cache.Report, error) {
	var bar *progress
	options := f.options
	options.Progress = func(total int) {
		if bar == nil {
			bar = newProgress(cmd.ErrOrStderr(), "Reading the repositories of "+d.Name, total, false)
		}
		bar.step()
	}

	result, err := cache.Update(cmd.Context(), d, f.dir, options)
	if bar != nil {
		bar.finish()
	}
	return result, err
}

func (f *cacheUpdateFlags) markChange(result *cache.Report) error {
	if f.changedFile == "" || !result.Written || !result.Changed {
		return nil
	}
	return os.WriteFile(f.changedFile, nil, 0o666)
}

func cacheCheckCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "check INDEX",
		Short:   "Test whether the published caches are current; exits with 2 if not",
		Example: "  rosfarm cache check index.yaml --distro jazzy",
		Args:    takes(1, 1),
	}
	f := addDistributionFlags(cmd)
	from := cmd.Flags().String("from", "", "check this cache, a `URL` or path, instead of the published one")
	source := cmd.Flags().Bool("include-source", false,
		"also ask the source repositories whether their manifests are current")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return checkCaches(cmd, f, args[0], *from, *source)
	}
	return cmd
}

func checkCaches(cmd *cobra.Command, f *distributionFlags, index, from string, source bool) error {
	distributions, err := f.loadForCache(cmd, index, from)
	if err != nil {
		return err
	}
	check := cache.Check
	if source {
		check = cache.CheckWithSource
	}

	var statuses []*cache.Status
	for _, d := range distributions {
		status, err := check(cmd.Context(), d, from)
		if err != nil {
			return err
		}
		statuses = append(statuses, status)
		printCacheWarnings(cmd, status.Warnings)
	}

	if err := printCaches(cmd, f, statuses); err != nil {
		return err
	}
	if slices.ContainsFunc(statuses, func(status *cache.Status) bool { return status.Stale }) {
		return errNo
	}
	return nil
}
