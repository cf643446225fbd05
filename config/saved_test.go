package config_test

import (
	"encoding/json"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// places matches the positions in a model's JSON, which may differ between two ways of saving.
var places = regexp.MustCompile(`"file":"[^"]*"|"line":\d+|"column":\d+`)

// modelAfterSaving passes each file of a farm through save, and returns what is read from them, as JSON.
func modelAfterSaving(t *testing.T, save func(string) string) string {
	t.Helper()
	files := ft.Small("a; b: a", `jenkins_binary_job_label: größe €
shared_ccache: yes
jenkins_binary_job_timeout: 90
package_blacklist: [a] # café`)
	files.Edit("release.yaml", "repositories: {urls: ['http://127.0.0.1:1/building'], keys: ['']}\n", `repositories:
  urls: [http://127.0.0.1:1/building]
  keys:
  - |
    KEY

    END
`)
	for name, text := range files {
		files[name] = save("%YAML 1.1\n---\n" + text)
	}

	farm := mustLoad(t, files)
	d := farm.Distributions[0]
	signingKey := releaseBuild(farm).Targets[0].Repositories[0].Key
	model := []any{d.Builds, signingKey, d.Contents, d.Cache.Manifests, farm.Warnings}

	text := ft.Must(json.Marshal(model))(t)
	return places.ReplaceAllString(string(text), "")
}

func TestFilesAsSaved(t *testing.T) {
	encode := func(e encoding.Encoding) func(string) string {
		return func(s string) string { return ft.Must(e.NewEncoder().String(s))(t) }
	}
	replace := func(oldAndNew ...string) func(string) string {
		return strings.NewReplacer(oldAndNew...).Replace
	}

	ways := map[string]func(string) string{
		"byte-order mark":     encode(unicode.UTF8BOM),
		"UTF-16":              encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16 with no mark": encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"Windows-1252":        encode(charmap.Windows1252),
		"one stray byte":      replace("é", "\xe9"),
		"CRLF":                replace("\n", "\r\n"),
		"CR":                  replace("\n", "\r"),
		"trailing space":      replace("\n", " \t\n"),
		"no final newline":    strings.TrimSpace,
		"no header":           replace("%YAML 1.1\n---\n", ""),
		"YAML 1.2 header":     replace("%YAML 1.1", "%YAML 1.2"),
		"quoted values":       replace(": yes", ": 'yes'", ": 90", `: "90"`, "version: 2", "version: '2'"),
		"single names":        replace("[a]", "a", "[distribution.yaml]", "distribution.yaml", "[noble]", "noble"),
	}

	want := modelAfterSaving(t, func(s string) string { return s })
	for name, save := range ways {
		equal(t, name, modelAfterSaving(t, save), want)
	}
}
