package config

import (
	"bytes"
	"testing"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/internal/doc"
	"github.com/rosfarm/rosfarm/config/internal/text"
)

var fuzzSeeds = []string{
	`release: r
_rules: {x: {svn: {dev: $STACK_NAME, distro-tag: t, release-tag: r}}}
stacks: {_rules: x, a: {version: 1}}
variants: [{v: {extends: w}}, {w: [a]}]
`,
	`type: release
version: 1
repositories: {a: {url: u, version: 1, packages: {p: {status: x}}}}
`,
	`type: release-build
version: 2
.a: &a {sync: {packages: x}}
<<: *a
targets: {_config: {}, rhel: {9: [x]}}
`,
	`type: cache
version: 2
name: n
distribution_file: [{type: distribution, version: 2, repositories: {a: {release: {url: u, version: 1}}}}]
release_package_xmls: {a: <package/>}
`,
	`- git: {local-name: a, uri: u}
`,
}

// FuzzRules reads stack rules and the other single files, so it covers the
// reading of YAML too. The loader has no fetcher, and so can reach nothing.
func FuzzRules(f *testing.F) {
	for _, seed := range fuzzSeeds {
		f.Add([]byte(seed))
	}
	loc, err := fetch.Parse("file.yaml")
	if err != nil {
		f.Fatal(err)
	}

	f.Fuzz(func(t *testing.T, data []byte) {
		if decoded, _ := text.Decode(data); bytes.ContainsRune(decoded, '!') {
			t.Skip("a tag could be !include")
		}

		l := &loader{
			Reader: doc.Reader{Diags: &diag.List{}},
			opts:   Options{AnyFile: true, SkipCaches: true},
			farm:   &Farm{},
		}
		if root := l.Parse(t.Context(), loc, data); root != nil {
			l.singleFile(t.Context(), root)
			l.tasks.Wait()
			l.link()
		}
		enforceJobRules(l.Diags)

		for _, problem := range diag.Errors(l.Diags.Err()) {
			if problem.File == "" || problem.Line == 0 {
				t.Errorf("%q has no place", problem)
			}
		}
	})
}
