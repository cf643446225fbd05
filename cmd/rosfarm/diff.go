package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/cache"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/planner/diff"
	"github.com/rosfarm/rosfarm/planner/phrase"
	"github.com/rosfarm/rosfarm/planner/report"
	"github.com/rosfarm/rosfarm/templates"
)

type diffFlags struct {
	*farmFlags
	checks   *checkFlags
	format   *choice
	change   config.Change
	accept   []diff.Acceptance
	detailed *bool
	strict   bool
}

func diffCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "diff {OLD NEW | --base REVISION INDEX | INDEX --rosdistro DIR}",
		Short: "Show what a change to a farm or a rosdistro breaks, and what it does to the jobs",
		Long: `Compare two versions of a farm or of a bare rosdistro index, without a controller.
Say what the change newly breaks, which dependencies it changes and how many
builds it causes. For a farm, also group the changed jobs by cause.`,
		Example: `  rosfarm diff --base master index-v4.yaml --fetch --strict
  rosfarm diff --base main index.yaml --format markdown
  rosfarm diff old/index.yaml new/index.yaml
  rosfarm diff farm/index.yaml --rosdistro . --fetch --accept downgrade:rover`,
		Args: takes(1, 2),
	}
	f := &diffFlags{
		farmFlags: addFarmFlags(cmd, toExplain),
		checks:    addCheckFlags(cmd),
		format:    addFormat(cmd, "text", "markdown", "github", "json"),
		detailed:  addDetailedExitCode(cmd, "the farms differ"),
	}

	flags := cmd.Flags()
	flags.StringVar(&f.change.Base, "base", "", "compare the work tree with this git `revision`")
	flags.StringVar(&f.change.Rosdistro, "rosdistro", "",
		"the proposed rosdistro checkout, a `folder` or its index, to judge with the farm's lists and targets")
	flags.BoolVar(&f.strict, "strict", false, "exit with 2 when an error or a warning is found and not accepted")
	flags.Var(listOf(&f.accept, diff.ParseAcceptance), "accept", "let the findings of this `code[:name]` pass (repeatable)")
	flags.Lookup("no-local").Usage = "for a stranger's change: refuse local paths and file: URLs in its entries, " +
		"and any new file outside its checkout"
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc("accept",
		cobra.FixedCompletions(diff.Codes(), cobra.ShellCompDirectiveNoFileComp)))

	cmd.RunE = f.run
	return cmd
}

func (f *diffFlags) run(cmd *cobra.Command, args []string) error {
	isOne := len(args) == 1 && (f.change.Base != "" || f.change.Rosdistro != "")
	isTwo := len(args) == 2 && f.change.Base == ""
	if !isOne && !isTwo {
		return usageError(cmd, errors.New("give two indexes, or one with --base or --rosdistro"))
	}
	f.change.New = args[len(args)-1]
	if isTwo {
		f.change.Old = args[0]
	}
	f.change.Confined = f.checks.noLocal

	review, err := f.review(cmd)
	printWarnings(cmd.ErrOrStderr(), harmless(slices.DeleteFunc(review.Warnings, concernsOnlyAgents)), f.verbose)
	if err != nil {
		return f.fail(cmd, err)
	}
	if err := f.print(cmd, review.Diff); err != nil {
		return err
	}

	// A plain comparison fails for a cycle that stops the farm, as every command does that plans it.
	if !f.strict && !f.checks.fetch {
		if err := review.Plan.CheckCycles(); err != nil {
			return err
		}
	}
	if (f.strict && review.Blocked()) || (*f.detailed && !review.Empty()) {
		return errNo
	}
	return nil
}

// review returns the warnings beside an error too.
func (f *diffFlags) review(cmd *cobra.Command) (*diff.Review, error) {
	before, after, err := config.LoadChange(cmd.Context(), f.change, f.checks.options(f.options()))
	if err != nil {
		return &diff.Review{Warnings: after.Warnings}, err
	}

	opts := diff.Options{Filter: f.filter, Accept: f.accept, Skipped: f.checks.skipped(after)}
	if f.checks.fetch {
		opts.Inspect = func(farm *config.Farm, requests []cache.Request) (*config.Farm, error) {
			return f.checks.inspect(cmd, farm, requests)
		}
	}
	if !after.Bare {
		renderer, err := templates.New("")
		if err != nil {
			return &diff.Review{}, err
		}
		opts.Fingerprint = renderer.Fingerprints
	}
	return diff.Farms(cmd.Context(), before, after, opts)
}

func (f *diffFlags) print(cmd *cobra.Command, d *diff.Diff) error {
	out := cmd.OutOrStdout()
	switch f.format.value {
	case "json":
		return report.WriteJSON(out, d)
	case "markdown":
		_, err := fmt.Fprint(out, d.Markdown())
		return err
	}

	printSkipped(cmd.ErrOrStderr(), d.Skipped)
	if f.format.value == "github" {
		return annotate(out, annotationsOf(d.Findings))
	}
	_, err := fmt.Fprint(out, d.Text(f.verbose))
	return err
}

func annotationsOf(findings []diff.Finding) []diag.Diagnostic {
	annotations := make([]diag.Diagnostic, len(findings))
	for i, f := range findings {
		annotations[i] = f.Diagnostic
		if f.Accepted {
			annotations[i].Severity = diag.Notice
			annotations[i].Message = "accepted: " + f.Message
		}
	}
	return harmless(annotations)
}

// fail prints why a change cannot be reviewed, also where its author will look.
func (f *diffFlags) fail(cmd *cobra.Command, err error) error {
	if cmd.Context().Err() != nil {
		return err
	}
	errs := harmless(diag.Errors(err))
	printErrors(cmd.ErrOrStderr(), errs)

	switch f.format.value {
	case "markdown":
		fmt.Fprint(cmd.OutOrStdout(), diff.Unreviewed(errs))
	case "github":
		if err := annotate(cmd.OutOrStdout(), errs); err != nil {
			return err
		}
	}
	return errReported
}

// harmless makes one plain line of each of the problems, which may quote a stranger's files.
func harmless(problems []diag.Diagnostic) []diag.Diagnostic {
	for i := range problems {
		problems[i].File = phrase.Line(problems[i].File)
		problems[i].Message = phrase.Line(fetch.RedactMessage(problems[i].Message))
	}
	return problems
}
