package main

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestManPagesShowTheWholeHelp(t *testing.T) {
	ft.Need(t, "groff")
	root := newRoot()
	root.InitDefaultCompletionCmd()
	root.AddCommand(&cobra.Command{
		Use:  "awkward",
		Long: ".dot A_<B>_ *c* \\n\n.repos \"d\"\n'e' `f`",
		Run:  func(*cobra.Command, []string) {},
	})

	dir := t.TempDir()
	ft.OK(t, writeManPages(root, dir))
	checkManPages(t, root, dir)
}

func checkManPages(t *testing.T, cmd *cobra.Command, dir string) {
	file := filepath.Join(dir, manName(cmd)+".1")
	groff := exec.Command("groff", "-man", "-ww", "-Tutf8", "-P-cbou", file)
	var warnings strings.Builder
	groff.Stderr = &warnings
	page := oneLine(string(ft.Must(groff.Output())(t)))
	if warnings.Len() > 0 {
		t.Errorf("groff warns: %s", &warnings)
	}

	for _, text := range []string{cmd.Short, cmd.UseLine(), cmd.Long, cmd.Flags().FlagUsages(), cmd.Example} {
		if !strings.Contains(page, oneLine(text)) {
			t.Errorf("%s lacks\n%s\nin\n%s", file, text, page)
		}
	}
	for _, sub := range cmd.Commands() {
		if !sub.Hidden {
			checkManPages(t, sub, dir)
		}
	}
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }
