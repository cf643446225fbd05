package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/report"
	"github.com/rosfarm/rosfarm/sync"
)

func addRepositoryURL(cmd *cobra.Command) *sync.Options {
	opts := &sync.Options{}
	cmd.Flags().StringVar(&opts.RepositoryURL, "repository-url", "",
		"read this repository, a `URL` or path, instead of each target_repository")
	return opts
}

func addRepositoryFlags(cmd *cobra.Command) *sync.Options {
	opts := addRepositoryURL(cmd)
	cmd.Flags().StringVar(&opts.Against, "against", "",
		"the testing repository, a `URL` or path (default: the next in status_page_repositories)")
	return opts
}

type syncCheckJSON struct {
	SchemaVersion int             `json:"schema_version"`
	Met           bool            `json:"met"`
	Targets       []*sync.Verdict `json:"targets"`
}

func syncCheckCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "check INDEX",
		Short: "Test whether targets meet their sync criteria",
		Long: `Test the sync criteria against the building repository. Exits with 0 when all hold,
with 2 when one does not or the sync is paused, and with 1 when the repository cannot be read.

With --to main it tests the testing repository instead. --repository-url then replaces
testing, and --against replaces main.

--unattended is --to main as auto_trigger_main checks it: main must also lose no package,
and get only whole releases that the plan wants, with their dependencies. No sync may be paused.

--format markdown gives a release manager's report: what the sync would add, update and
remove, the root causes with their maintainers, and what to roll back or blacklist.
--format announcement gives the post for users. Write it before you sync.`,
		Example: `  rosfarm sync check index.yaml --target ubuntu:noble:amd64
  rosfarm sync check index.yaml --distro jazzy --to main --format markdown > sync.md
  rosfarm sync check index.yaml --distro jazzy --to main --format announcement > post.md
  rosfarm sync check index.yaml --distro jazzy --unattended
  rosfarm sync check index.yaml --repository-url /var/repos/ubuntu/building --against /var/repos/ubuntu/testing`,
		Args: takes(1, 1),
	}
	farm := addFarmFlags(cmd, toSurvey)
	repositories := addRepositoryFlags(cmd)
	format := addFormat(cmd, "text", "json", "markdown", "announcement")
	to := addChoice(cmd, "to", "the stage that the sync would replace", "testing", "main")
	unattended := cmd.Flags().Bool("unattended", false, "test a sync to main as strictly as auto_trigger_main does")
	job := cmd.Flags().String("job", "", "with --unattended, the `name` of the automatic job that is asking")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if *unattended && cmd.Flags().Changed("to") && to.value != "main" {
			return errors.New("--unattended tests only a sync to main")
		}
		if *job != "" && !*unattended {
			return errors.New("--job needs --unattended")
		}
		plan, err := farm.plan(cmd, args[0])
		if err != nil {
			return err
		}
		repositories.ToMain = to.value == "main"
		repositories.Review = format.value == "markdown" || format.value == "announcement"

		var verdicts []*sync.Verdict
		if *unattended {
			verdicts, err = sync.CheckUnattended(cmd.Context(), plan, *repositories, *job)
		} else {
			verdicts, err = sync.Check(cmd.Context(), plan, *repositories)
		}
		if err != nil {
			return err
		}

		if err := printVerdicts(cmd, verdicts, format.value, farm.verbose); err != nil {
			return err
		}
		if !sync.AllMet(verdicts) {
			return errNo
		}
		return nil
	}
	return cmd
}

func printVerdicts(cmd *cobra.Command, verdicts []*sync.Verdict, format string, verbose bool) error {
	for _, verdict := range verdicts {
		printWarnings(cmd.ErrOrStderr(), verdict.Warnings, verbose)
	}

	switch format {
	case "json":
		return report.WriteJSON(cmd.OutOrStdout(), syncCheckJSON{
			SchemaVersion: planner.SchemaVersion,
			Met:           sync.AllMet(verdicts),
			Targets:       verdicts,
		})
	case "markdown":
		return sync.WriteReview(cmd.OutOrStdout(), verdicts)
	case "announcement":
		return sync.WriteAnnouncement(cmd.OutOrStdout(), verdicts)
	default:
		return sync.WriteVerdicts(cmd.OutOrStdout(), verdicts, verbose)
	}
}
