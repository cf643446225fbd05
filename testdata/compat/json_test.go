package compat

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// fieldsOf returns the path and type of every value in a document, as ".jobs[].name string".
func fieldsOf(t *testing.T, document string) map[string]bool {
	fields := map[string]bool{}

	var walk func(path string, value any)
	walk = func(path string, value any) {
		switch v := value.(type) {
		case nil:
			return // it has no type to keep
		case map[string]any:
			for key, child := range v {
				walk(path+"."+key, child)
			}
		case []any:
			for _, item := range v {
				walk(path+"[]", item)
			}
		}
		fields[fmt.Sprintf("%s %T", path, value)] = true
	}

	var root any
	if err := json.Unmarshal([]byte(document), &root); err != nil {
		t.Fatalf("%v in:\n%.500s", err, document)
	}
	walk("", root)
	return fields
}

func TestResultsKeepTheirFieldsAndExitCodes(t *testing.T) {
	f := newFarm(t)
	released.run(t, "apply", f.index)
	full := releasedFullFarm(t)
	example := releasedExample(t)
	broken := ft.Small("a", "jenkins_binary_job_timeout: soon").Write(t)

	for _, command := range [][]string{
		{"plan", full},
		{"plan", example},
		{"validate", f.index},
		{"validate", f.index, "--strict"},
		{"validate", broken},
		{"why", example, "rover_bringup"},
		{"why", full, "Robot"},
		{"graph", example},
		{"diff", f.index, ft.Small("a; d", "jenkins_binary_job_timeout: 5").Write(t), "--detailed-exitcode"},
		{"show", full},
		{"status", f.index},
		{"sync", "check", f.index},
		{"cache", "check", f.index},
		{"cache", "check", f.index, "--from", filepath.Join(filepath.Dir(broken), "cache.yaml")},
		{"cache", "update", f.index, "--out", "NEW FOLDER", "--clean"},
		{"trigger", f.index, "--dry-run"},
		{"apply", f.index, "--dry-run", "--timezone", "CET", "--detailed-exitcode"},
	} {
		t.Run(command[0], func(t *testing.T) {
			withJSON := func() []string {
				args := slices.Concat(command, []string{"--format", "json"})
				if i := slices.Index(args, "NEW FOLDER"); i >= 0 {
					args[i] = t.TempDir()
				}
				return args
			}
			before := released.try(t, withJSON()...)
			now := current.try(t, withJSON()...)

			if now.code != before.code {
				t.Errorf("%v exits with %d, the release with %d\n%s", command, now.code, before.code, now.stderr)
			}
			fields := fieldsOf(t, now.stdout)
			for field := range fieldsOf(t, before.stdout) {
				if !fields[field] {
					t.Errorf("%v has lost %s", command, field)
				}
			}
		})
	}
}

var jsonTag = regexp.MustCompile("`json:\"(\\w+)")

// declaredFields returns the JSON names in the Go files below root, tests aside.
func declaredFields(t *testing.T, root string) map[string]bool {
	names := map[string]bool{}
	ft.OK(t, filepath.WalkDir(root, func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}

		source, err := os.ReadFile(path)
		for _, match := range jsonTag.FindAllSubmatch(source, -1) {
			names[string(match[1])] = true
		}
		return err
	}))
	return names
}

// TestRareFieldsAreStillDeclared covers the fields that the runs above leave out as empty.
func TestRareFieldsAreStillDeclared(t *testing.T) {
	before := declaredFields(t, prepared(t, "source"))
	if !before["schema_version"] {
		t.Fatal("the release's fields were not found")
	}

	now := declaredFields(t, ft.Path())
	for name := range before {
		if !now[name] {
			t.Errorf("no struct has the JSON field %q any more", name)
		}
	}
}
