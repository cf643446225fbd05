package config_test

import (
	"encoding/json"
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
func asEditorsSeeIt(n *yaml.Node) any {
	switch n.Kind {
	case yaml.MappingNode:
		object := map[string]any{}
		for i := 0; i < len(n.Content); i += 2 {
			key := n.Content[i]
			value := n.Content[i+1]
			object[key.Value] = asEditorsSeeIt(value)
		}
		return object
	case yaml.SequenceNode:
		list := []any{}
		for _, item := range n.Content {
			list = append(list, asEditorsSeeIt(item))
		}
		return list
	}

	var value any
	if err := n.Decode(&value); err != nil {
		return n.Value
	}
	return value
}

// schemas holds the compiled schemas, by the type of file.
type schemas map[string]*jsonschema.Schema

// check validates a file against the schema of its type, if there is one.
func (s schemas) check(t *testing.T, text []byte) (hasSchema bool, err error) {
	t.Helper()
	var root yaml.Node
	ft.OK(t, yaml.Unmarshal(text, &root))
	value := asEditorsSeeIt(root.Content[0])

	object, _ := value.(map[string]any)
	fileType, _ := object["type"].(string)
	if fileType == "" || fileType == "cache" {
		return false, nil
	}

	if s[fileType] == nil {
		path := ft.Path("docs/schemas", fileType+".json")
		s[fileType] = ft.Must(jsonschema.NewCompiler().Compile(path))(t)
	}
	return true, s[fileType].Validate(value)
}

func yamlFilesBelow(t *testing.T, dirs ...string) []string {
	t.Helper()
	var paths []string
	collect := func(path string, _ fs.DirEntry, err error) error {
		if strings.HasSuffix(path, ".yaml") {
			paths = append(paths, path)
		}
		return err
	}
	for _, dir := range dirs {
		ft.OK(t, filepath.WalkDir(dir, collect))
	}
	return paths
}

func TestSchemasAcceptFarms(t *testing.T) {
	paths := yamlFilesBelow(t,
		ft.Path("config/example"),
		ft.Path("testdata/farms"),
		ft.Shared(t, "farms"),
		ft.Shared(t, "formats/rep141"))

	used := schemas{}
	checked := 0
	for _, path := range paths {
		hasSchema, err := used.check(t, ft.Must(os.ReadFile(path))(t))
		if err != nil {
			t.Errorf("%s: %v", path, err)
		}
		if hasSchema {
			checked++
		}
	}

	equal(t, "the types of file that were checked", len(used), 7)
	if checked < 60 {
		t.Errorf("only %d files were checked", checked)
	}
}

func TestSchemasOnSingleKeys(t *testing.T) {
	accepted := map[string]bool{
		"sync: {package_percent: 97.5}":    true,
		"sync: {package_percent: '97.5'}":  true,
		"sync: {package_percent: 101}":     false,
		"package_blacklst: [a]":            false,
		"shared_ccache: maybe":             false,
		"jenkins_binary_job_timeout: soon": false,
	}

	all := schemas{}
	for line, want := range accepted {
		_, err := all.check(t, []byte(withRelease(line)["release.yaml"]))
		equal(t, line+" is accepted", err == nil, want)
	}
}

func TestSchemasHaveEveryKeyThatIsRead(t *testing.T) {
	var allSchemas string
	for _, path := range ft.Must(filepath.Glob(ft.Path("docs/schemas/*.json")))(t) {
		allSchemas += string(ft.Must(os.ReadFile(path))(t))
	}

	keyRead := regexp.MustCompile(`(?:\.(?:Get|Require|First)\(|requireKey\(\w+, )("\w+")[,)]`)
	for _, path := range ft.Must(filepath.Glob("*.go"))(t) {
		// Nobody edits a cache, so it has no schema.
		if path == "cache.go" || strings.HasSuffix(path, "_test.go") {
			continue
		}

		code := string(ft.Must(os.ReadFile(path))(t))
		for _, match := range keyRead.FindAllStringSubmatch(code, -1) {
			if key := match[1]; !strings.Contains(allSchemas, key+":") {
				t.Errorf("%s reads the key %s, which no schema has", path, key)
			}
		}
	}
}

// The two kinds of index share the code that reads the section.
func TestSchemasAgreeOnTheRosfarmSection(t *testing.T) {
	section := func(file string) string {
		var schema struct{ Properties map[string]json.RawMessage }
		ft.OK(t, json.Unmarshal(ft.Must(os.ReadFile(ft.Path("docs/schemas", file)))(t), &schema))
		return string(schema.Properties["rosfarm"])
	}
	equal(t, "the section of index.json", section("index.json"), section("buildfarm.json"))
}

func TestBothIndexesHaveTheSameSettings(t *testing.T) {
	settingsOf := func(file string) any {
		var schema struct {
			Properties struct{ Rosfarm any }
		}
		ft.OK(t, json.Unmarshal(ft.Must(os.ReadFile(ft.Path("docs/schemas", file)))(t), &schema))
		return schema.Properties.Rosfarm
	}
	equal(t, "the rosfarm section", settingsOf("index.json"), settingsOf("buildfarm.json"))
}
