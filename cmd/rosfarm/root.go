package main

import (
	"fmt"

	"github.com/spf13/cobra"
)

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "rosfarm",
		Short: "Plan, generate and apply the Jenkins jobs of a ROS build farm",
		Long: `rosfarm reads a ROS build farm's files, decides which jobs it should have and why,
and puts them in a folder or on a Jenkins controller.

INDEX is the farm's index file: a path, a file: or http(s) URL, or a file in git,
written git+REPOSITORY//PATH?ref=REVISION. A folder means its index.yaml.

Exit codes: 0 success, 1 error, 2 the answer is no (changes pending, criteria unmet).`,
		Example: `  rosfarm init demo
  rosfarm plan demo/index.yaml
  rosfarm generate demo/index.yaml --out jobs`,
		Version:       describeBuild(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(usageError)

	addSection(root, "Make jobs:",
		initCommand(),
		planCommand(),
		generateCommand(),
		setupCommand(),
		doctorCommand(),
		applyCommand(),
		releaseCommand(),
		runCommand(),
		templatesCommand(),
	)
	addSection(root, "Review and explain:",
		validateCommand(),
		whyCommand(),
		graphCommand(),
		diffCommand(),
		compareCommand(),
		blockedCommand(),
		impactCommand(),
	)
	addSection(root, "Run the farm:",
		statusCommand(),
		triggerCommand(),
		group("sync", "Decide on syncs", syncCheckCommand()),
		group("cache", "Build and check the caches of manifests", cacheUpdateCommand(), cacheCheckCommand()),
	)
	addSection(root, "Any generation of the formats:",
		showCommand(),
		convertCommand(),
	)
	root.AddCommand(versionCommand(), manCommand())
	return root
}

// addSection adds commands that the help lists under one title.
func addSection(root *cobra.Command, title string, commands ...*cobra.Command) {
	root.AddGroup(&cobra.Group{ID: title, Title: title})
	for _, cmd := range commands {
		cmd.GroupID = title
		root.AddCommand(cmd)
	}
}

// group returns a command that only holds others.
func group(name, short string, commands ...*cobra.Command) *cobra.Command {
	cmd := &cobra.Command{
		Use:   name + " COMMAND",
		Short: short,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) > 0 {
				return usageError(cmd, fmt.Errorf("unknown command %q", args[0]))
			}
			return cmd.Help()
		},
	}
	cmd.AddCommand(commands...)
	return cmd
}
