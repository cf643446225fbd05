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

func TestFilesAsSaved(t *testing.T) {
	encode := func(e encoding.Encoding) func(string) string {
		return func(s string) string { return ft.Must(e.NewEncoder().String(s))(t) }
	}
	replace := func(old, replacement string) func(string) string {
		return func(s string) string { return strings.ReplaceAll(s, old, replacement) }
	}
	paths := regexp.MustCompile(`"file":"[^"]*"|"line":\d+|"column":\d+`)
	read := func(save func(string) string) string {
		files := ft.Small("a; b: a", "jenkins_binary_job_label: größe €\nshared_ccache: no\njenkins_binary_job_timeout: 90\npackage_blacklist: [a] # café").
			Edit("release.yaml", "repositories: {urls: ['http://127.0.0.1:1/building'], keys: ['']}\n", "")
		files["release.yaml"] += "repositories:\n  urls: [http://127.0.0.1:1/building]\n  keys:\n  - |\n    KEY\n\n    END\n"
		for name, text := range files {
			files[name] = save("%YAML 1.1\n---\n" + text)
		}
		farm := ft.Must(load(t, files))(t)
		d := farm.Distributions[0]
		model := ft.Must(json.Marshal([]any{d.Builds, d.Builds[0].Targets[0].Repositories[0].Key, d.Contents, d.Cache.Manifests, farm.Warnings}))(t)
		return paths.ReplaceAllString(string(model), "")
	}
	clean := read(func(s string) string { return s })
	for name, save := range map[string]func(string) string{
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
		"quoted values":       strings.NewReplacer(": 90", `: "90"`, "version: 2", "version: '2'").Replace,
		"single names":        strings.NewReplacer("[a]", "a", "[distribution.yaml]", "distribution.yaml", "[noble]", "noble").Replace,
	} {
		if got := read(save); got != clean {
			t.Errorf("%s:\ngot  %s\nwant %s", name, got, clean)
		}
	}
}
