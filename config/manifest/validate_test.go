package manifest_test

import (
	"compress/gzip"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gopkg.in/yaml.v3"

	"github.com/rosfarm/rosfarm/config/manifest"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestValidateReportsEverythingInOnePass(t *testing.T) {
	const document = `<package format="2">
  <name>app</name>
  <version>1.0</version>
  <description> </description>
  <maintainer email="nobody">A</maintainer>
  <run_depend>run</run_depend>
  <build_depend>lib</build_depend>
  <depend>lib</depend>
  <test_depend condition="$A == 1">app</test_depend>
  <exec_depends>x</exec_depends>
</package>`

	want := []string{
		"line 1: the manifest has no <license>",
		`line 3: <version> is "1.0"; it must be three numbers, such as 1.2.3`,
		"line 4: <description> is empty",
		`line 5: the email of <maintainer> is "nobody", which is not a mail address`,
		"line 6: <run_depend> is not allowed in format 2; write <exec_depend>",
		"line 8: <depend> on lib is redundant with the <build_depend> on line 7",
		`line 9: the attribute condition of <test_depend> needs <package format="3">`,
		"line 9: <test_depend> makes the package app depend on itself",
		`line 10: <exec_depends> is not an element of a manifest; did you mean "exec_depend"?`,
	}
	var got []string
	for _, problem := range manifest.Validate([]byte(document)) {
		got = append(got, problem.Error())
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

// catkinVerdicts prints, for each manifest in a JSON list, why it is refused, or "".
const catkinVerdicts = `
import json, sys
from catkin_pkg.package import parse_package_string

def verdict(xml):
    try:
        parse_package_string(xml, warnings=[]).evaluate_conditions({})
    except Exception as error:
        return repr(error)
    return ""

print(json.dumps([verdict(xml) for xml in json.load(open(sys.argv[1]))]))
`

// compareWithCatkin fails the test for each manifest that only one side
// accepts. It returns the number that catkin_pkg accepts.
func compareWithCatkin(t *testing.T, documents []string) (accepted int) {
	t.Helper()
	ft.NeedPython(t, "catkin_pkg")

	input := ft.Must(json.Marshal(documents))(t)
	path := ft.Files{"index.yaml": string(input)}.Write(t)
	output := ft.Run(t, "", ft.Python, "-c", catkinVerdicts, path)
	var verdicts []string
	ft.OK(t, json.Unmarshal([]byte(output), &verdicts))

	for i, document := range documents {
		ours := manifest.Validate([]byte(document))
		catkinAccepts := verdicts[i] == ""
		if catkinAccepts != (len(ours) == 0) {
			t.Errorf("%s\ncatkin_pkg: %s\nrosfarm: %v", document, verdicts[i], ours)
		}
		if !catkinAccepts {
			continue
		}

		accepted++
		if _, err := manifest.Parse([]byte(document)); err != nil {
			t.Errorf("%s\nis valid, but cannot be read: %v", document, err)
		}
	}
	return accepted
}

// valid returns a manifest of the package "app", with extra text before its end.
func valid(format int, extra string) string {
	return fmt.Sprintf(`<package format="%d"><name>app</name><version>1.2.3</version>`+
		`<description>text</description><maintainer email="m@example.org">M</maintainer>`+
		`<license>MIT</license>%s</package>`, format, extra)
}

var (
	elements = strings.Fields(`depend build_depend buildtool_depend build_export_depend
		buildtool_export_depend exec_depend run_depend test_depend doc_depend conflict replace
		group_depend member_of_group name version description maintainer author license url export other`)
	attributes = []string{
		``, `version_gte="1"`, `version_gte="2"`, `version_lt=""`, `version_lte="1" version_gt="0"`,
		`version_gt="0" version_lte="1"`, `version_eq="1"`, `condition="$A == 1"`, `condition="$A = 1"`,
		`condition=""`, `email="a@example.org"`, `email=""`, `file="COPYING"`, `type="website"`, `other="1"`,
		`xmlns="urn:x"`, `x:condition="?" xmlns:x="urn:x"`, `x:a="1"`, `xml:lang="en"`,
	}
	contents = []string{"lib", " lib\n", "app", "", "<b>lib</b>", "<![CDATA[app]]>", "l<!-- -->ib"}
)

func field(element, attribute, content string) string {
	return fmt.Sprintf("<%s %s>%s</%[1]s>", element, attribute, content)
}

func TestAddedFieldsAsCatkin(t *testing.T) {
	var extras []string
	for _, element := range elements {
		for _, attribute := range attributes {
			extras = append(extras, field(element, attribute, "lib"))
		}
		for _, content := range contents {
			extras = append(extras, field(element, "", content))
		}
		for _, second := range elements {
			extras = append(extras, field(element, "", "lib")+field(second, "", "lib"))
		}
	}
	for _, first := range attributes {
		for _, second := range attributes {
			generic := field("depend", first, "lib") + field("exec_depend", second, "lib")
			test := field("test_depend", first, "lib") + field("run_depend", second, "lib")
			extras = append(extras, generic, test)
		}
		extras = append(extras, field("export", "", field("build_type", first, "cmake")))
	}

	var documents []string
	for _, extra := range extras {
		documents = append(documents, valid(1, extra), valid(2, extra), valid(3, extra))
	}
	accepted := compareWithCatkin(t, documents)
	if refused := len(documents) - accepted; accepted < 500 || refused < 500 {
		t.Errorf("%d accepted and %d refused do not try both directions", accepted, refused)
	}
}

func TestChangedTextAsCatkin(t *testing.T) {
	replacements := map[string][]string{
		` format="3"`: {
			``, ` format=""`, ` format=" 2 "`, ` format="02"`, ` format="0"`, ` format="4"`, ` format="2.0"`,
			` format="3" format="3"`, ` format="3"xmlns="urn:x"`, ` format="3" other="1"`, ` format="3" :a="1"`,
		},
		"app":   {"", "App", "9-a", "_a", "a b", "a.b", "é", " app ", "app\u00a0", "<![CDATA[app]]>"},
		"1.2.3": {"", "1.2", "01.2.3", "1.2.3-1", "1.2.3.4", "v1.2.3", "\n1.2.3\n"},
		"text":  {"", "\n", "<!-- -->", "<br/>", "<![CDATA[ ]]>", "<![CDATA[]]>", "a & b", "&nbsp;", "<x:y/>"},
		"MIT":   {"", " ", "\u00a0", "<![CDATA[MIT]]>", "<!-- \x01 -->MIT", "<!-- a -- b -->MIT", "<!MIT>MIT"},
		"m@example.org": {
			"", "m", "m@example", "m@example.c", "m@example.c0m", "m.@example.org", "a.b+c%d_e-f@a-b.c.org",
			" m@example.org", "m@exa_mple.org", "é@example.org", "a@b.org, c@d.org", "o'm@example.org",
		},
		"<version>": {`<version compatibility="1.0.0">`, `<version compatibility="1">`, `<version compatibility="">`},
		"<package ": {
			"<?xml version='1.0'?><package ", "\n<?xml version='1.0'?><package ", "<?xml?><package ",
			"<?xml version='1.1'?><package ", "<?xml version='1.0' encoding='latin-1'?><package ",
			"<?xml encoding='UTF-8'?><package ", "<!-- --><?xml version='1.0'?><package ", "\ufeff<package ",
			"<?xml-model href='x'?><package ", "<!DOCTYPE package><package ", "text<package ",
		},
		"</package>": {"", "</package>text", "</package><!-- -->\n", "</package><package/>", "text</package>"},

		` email="m@example.org"`:                           {""},
		"<name>app</name>":                                 {""},
		"<version>1.2.3</version>":                         {""},
		"<description>text</description>":                  {""},
		"<license>MIT</license>":                           {""},
		`<maintainer email="m@example.org">M</maintainer>`: {""},
	}

	withEntity := `<!DOCTYPE package [<!ENTITY lib "library">]>` + valid(3, "<depend>&lib;</depend>")
	documents := []string{"", withEntity}
	for old, texts := range replacements {
		for _, replacement := range texts {
			documents = append(documents, strings.Replace(valid(3, ""), old, replacement, 1))
		}
	}
	compareWithCatkin(t, documents)
}

// realManifests returns those in the cache of one of the shared farms, in a fixed order.
func realManifests(t *testing.T, distro string) []string {
	path := ft.Shared(t, fmt.Sprintf("farms/%s/rosdistro/%[1]s-cache.yaml.gz", distro))
	file := ft.Must(os.Open(path))(t)
	defer file.Close()

	var cache struct {
		Manifests map[string]string `yaml:"release_package_xmls"`
	}
	unpacked := ft.Must(gzip.NewReader(file))(t)
	ft.OK(t, yaml.NewDecoder(unpacked).Decode(&cache))

	var documents []string
	for _, document := range cache.Manifests {
		documents = append(documents, document)
	}
	slices.Sort(documents)
	return documents
}

func TestRealCachesAsCatkin(t *testing.T) {
	ft.Long(t)
	for _, distro := range []string{"jazzy", "noetic"} {
		documents := realManifests(t, distro)
		if accepted := compareWithCatkin(t, documents); accepted < 2000 {
			t.Errorf("%s has only %d valid manifests", distro, accepted)
		}

		for _, document := range documents {
			compact := ft.Must(manifest.Compact([]byte(document)))(t)
			if problems := manifest.Validate([]byte(compact)); len(problems) > 0 {
				t.Errorf("compacting spoils %s: %v", document, problems)
			}
		}
	}
}

func TestDamagedRealManifestsAsCatkin(t *testing.T) {
	ft.Long(t)
	const slips = ` <>/"'=&:.@-_!?a1`
	random := rand.New(rand.NewPCG(1, 2))

	var documents []string
	for _, document := range realManifests(t, "jazzy") {
		characters := []rune(document)
		at := random.IntN(len(characters))
		if random.IntN(2) == 0 {
			characters = slices.Delete(characters, at, at+1)
		} else {
			slip := rune(slips[random.IntN(len(slips))])
			characters = slices.Insert(characters, at, slip)
		}
		documents = append(documents, string(characters))
	}
	compareWithCatkin(t, documents)
}
