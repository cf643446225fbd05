package config_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"gopkg.in/yaml.v3"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// asEditorsSeeIt returns a YAML value with every key a string, and a tagged value as its text.
func asEditorsSeeIt(n *yaml.Node) (value any) {
	switch n.Kind {
	case yaml.MappingNode:
		object := map[string]any{}
		for i := 0; i < len(n.Content); i += 2 {
			object[n.Content[i].Value] = asEditorsSeeIt(n.Content[i+1])
		}
		return object
	case yaml.SequenceNode:
		list := []any{}
		for _, item := range n.Content {
			list = append(list, asEditorsSeeIt(item))
		}
		return list
	}
	if n.Decode(&value) != nil {
		return n.Value
	}
	return value
}

type schemas map[string]*jsonschema.Schema

// check validates a file against the schema of its type, and reports whether there is one.
func (s schemas) check(t *testing.T, text []byte) (bool, error) {
	var root yaml.Node
	ft.OK(t, yaml.Unmarshal(text, &root))
	value := asEditorsSeeIt(root.Content[0])
	object, _ := value.(map[string]any)
	kind, _ := object["type"].(string)
	if kind == "" || kind == "cache" {
		return false, nil
	}
	if s[kind] == nil {
		s[kind] = ft.Must(jsonschema.NewCompiler().Compile(ft.Path("docs/schemas", kind+".json")))(t)
	}
	return true, s[kind].Validate(value)
}

func TestSchemasAcceptFarms(t *testing.T) {
	s, checked := schemas{}, 0
	for _, dir := range []string{ft.Path("config/example"), ft.Path("testdata/farms"), ft.Shared(t, "farms"), ft.Shared(t, "formats/rep141")} {
		ft.OK(t, filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
			if strings.HasSuffix(path, ".yaml") {
				if has, err := s.check(t, ft.Must(os.ReadFile(path))(t)); err != nil {
					t.Errorf("%s: %v", path, err)
				} else if has {
					checked++
				}
			}
			return err
		}))
	}
	if checked < 60 || len(s) != 7 {
		t.Errorf("only %d files of %d types were checked", checked, len(s))
	}
}

func TestSchemasRefuseSlips(t *testing.T) {
	for _, slip := range []string{"package_blacklst: [a]", "sync: {package_percent: 101}", "shared_ccache: maybe", "jenkins_binary_job_timeout: soon"} {
		if _, err := (schemas{}).check(t, []byte(ft.Small("a", slip)["release.yaml"])); err == nil {
			t.Errorf("%s is accepted", slip)
		}
	}
}

func TestSchemasHaveEveryKeyThatIsRead(t *testing.T) {
	join := func(pattern string, skip func(string) bool) (all string) {
		for _, path := range ft.Must(filepath.Glob(pattern))(t) {
			if !skip(path) {
				all += string(ft.Must(os.ReadFile(path))(t))
			}
		}
		return all
	}
	code := join("*.go", func(path string) bool { return path == "cache.go" || strings.HasSuffix(path, "_test.go") })
	text := join(ft.Path("docs/schemas/*.json"), func(string) bool { return false })
	for _, m := range regexp.MustCompile(`\.(?:Get|Require|First|choice)\(("\w+")[,)]`).FindAllStringSubmatch(code, -1) {
		if !strings.Contains(text, m[1]+":") {
			t.Errorf("no schema has the key %s", m[1])
		}
	}
}
