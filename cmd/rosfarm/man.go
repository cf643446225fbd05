package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

// manCommand serves "make dist". It does without cobra's generator, which reads the
// help as Markdown and so loses text such as ROSFARM_AUTH_<HOST>, and names no flag's values.
func manCommand() *cobra.Command {
	return &cobra.Command{
		Use:    "man DIR",
		Short:  "Write the manual pages",
		Hidden: true,
		Args:   takes(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := os.MkdirAll(args[0], 0o755); err != nil {
				return err
			}
			return writeManPages(cmd.Root(), args[0])
		},
	}
}

// writeManPages writes the pages of a command and of those below it.
func writeManPages(cmd *cobra.Command, dir string) error {
	for _, sub := range subcommands(cmd) {
		if err := writeManPages(sub, dir); err != nil {
			return err
		}
	}
	return os.WriteFile(filepath.Join(dir, manName(cmd)+".1"), []byte(manPage(cmd)), 0o644)
}

func subcommands(cmd *cobra.Command) []*cobra.Command {
	return slices.DeleteFunc(slices.Clone(cmd.Commands()), func(sub *cobra.Command) bool {
		return !sub.IsAvailableCommand()
	})
}

func manName(cmd *cobra.Command) string {
	return strings.ReplaceAll(cmd.CommandPath(), " ", "-")
}

// flagHelp splits a line of the help into the flag with its value, and what it does.
var flagHelp = regexp.MustCompile(`(?m)^ +(-.*?)  +(.*)$`)

// manPage returns a command's help in roff.
func manPage(cmd *cobra.Command) string {
	cmd.InitDefaultHelpFlag()
	cmd.InitDefaultVersionFlag()

	var page strings.Builder
	// Flags and URLs must not be hyphenated.
	fmt.Fprintf(&page, ".TH %s 1 \"\" \"rosfarm %s\" rosfarm\n.nh\n.ad l\n", strings.ToUpper(manName(cmd)), version)
	fmt.Fprintf(&page, ".SH NAME\n%s \\- %s\n", manName(cmd), roff(cmd.Short))
	fmt.Fprintf(&page, ".SH SYNOPSIS\n.B %s\n", roff(cmd.UseLine()))

	if cmd.Long != "" {
		page.WriteString(".SH DESCRIPTION\n")
		for paragraph := range strings.SplitSeq(strings.TrimSpace(cmd.Long), "\n\n") {
			fmt.Fprintf(&page, ".PP\n%s\n", roff(paragraph))
		}
	}

	if cmd.HasAvailableSubCommands() {
		page.WriteString(".SH COMMANDS\n")
		for _, sub := range subcommands(cmd) {
			fmt.Fprintf(&page, ".TP\n.BR %s (1)\n%s\n", roff(manName(sub)), roff(sub.Short))
		}
	}

	page.WriteString(".SH OPTIONS\n")
	for _, flag := range flagHelp.FindAllStringSubmatch(cmd.Flags().FlagUsages(), -1) {
		fmt.Fprintf(&page, ".TP\n.B %s\n%s\n", roff(flag[1]), roff(flag[2]))
	}

	if cmd.Example != "" {
		fmt.Fprintf(&page, ".SH EXAMPLES\n.nf\n%s\n.fi\n", roff(cmd.Example))
	}
	if cmd.HasParent() {
		fmt.Fprintf(&page, ".SH SEE ALSO\n.BR %s (1)\n", roff(manName(cmd.Parent())))
	}
	return page.String()
}

// roffEscapes keep what roff would obey or typeset, so that a command can be copied from the page.
var roffEscapes = strings.NewReplacer(
	`\`, `\e`,
	`-`, `\-`,
	`'`, `\(aq`,
	`"`, `\(dq`,
	"`", `\(ga`,
	`~`, `\(ti`,
	"\n.", "\n\\&.",
	"\t", "    ",
)

func roff(text string) string { return `\&` + roffEscapes.Replace(text) }
