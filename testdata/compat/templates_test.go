package compat

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func releasedTemplates(t *testing.T) string {
	dir := filepath.Join(t.TempDir(), "templates")
	released.run(t, "templates", dir)
	return dir
}

func TestItsTemplatesRenderTogether(t *testing.T) {
	index := releasedFullFarm(t)

	now := current.generate(t, index, "--templates", releasedTemplates(t))

	for path := range released.generate(t, index) {
		if now[path] == "" {
			t.Errorf("%s is missing", path)
		}
	}
}

const edit = "EDITED_BY_THE_USER"

// withEdit adds text at the start of a template, and of each one that it defines.
func withEdit(source string) string {
	var edited strings.Builder
	edited.WriteString(edit)
	for line := range strings.Lines(source) {
		if strings.HasPrefix(line, "{{define ") {
			line = strings.Replace(line, "}}", "}}"+edit, 1)
		}
		edited.WriteString(line)
	}
	return edited.String()
}

// TestEachTemplateWorksAlone is how users keep overrides: a few old files among
// the new built-in ones. An edit must reach every job that it reached before.
func TestEachTemplateWorksAlone(t *testing.T) {
	index := releasedFullFarm(t)
	paths := ft.Must(filepath.Glob(releasedTemplates(t) + "/*/*"))(t)
	if len(paths) == 0 {
		t.Fatal("the release's templates were not found")
	}

	for _, path := range paths {
		name := filepath.Base(path)
		source := string(ft.Must(os.ReadFile(path))(t))
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			overrides := t.TempDir()
			ft.OK(t, ft.Files{name: withEdit(source)}.WriteTo(overrides))

			before := released.generate(t, index, "--templates", overrides)
			now := current.generate(t, index, "--templates", overrides)

			for document, xml := range before {
				if strings.Contains(xml, edit) && !strings.Contains(now[document], edit) {
					t.Errorf("the override no longer reaches %s", document)
				}
			}
		})
	}
}
