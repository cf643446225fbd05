package config

import (
	"bytes"
	"testing"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/internal/doc"
	"github.com/rosfarm/rosfarm/config/internal/text"
)

// FuzzRules reads stack rules and the other single files, so it covers the
// reading of YAML too. The loader has no fetcher, and so can reach nothing.
func FuzzRules(f *testing.F) {
	f.Add([]byte("release: r\n_rules: {x: {svn: {dev: $STACK_NAME, distro-tag: t, release-tag: r}}}\nstacks: {_rules: x, a: {version: 1}}\nvariants: [{v: {extends: w}}, {w: [a]}]\n"))
	f.Add([]byte("type: release\nversion: 1\nrepositories: {a: {url: u, version: 1, packages: {p: {status: x}}}}\n"))
	f.Add([]byte("type: release-build\nversion: 2\n.a: &a {sync: {packages: x}}\n<<: *a\ntargets: {_config: {}, rhel: {9: [x]}}\n"))
	f.Add([]byte("type: cache\nversion: 2\nname: n\ndistribution_file: [{type: distribution, version: 2, repositories: {a: {release: {url: u, version: 1}}}}]\nrelease_package_xmls: {a: <package/>}\n"))
	f.Add([]byte("- git: {local-name: a, uri: u}\n"))
	loc, _ := fetch.Parse("file.yaml")
	f.Fuzz(func(t *testing.T, data []byte) {
		if decoded, _ := text.Decode(data); bytes.ContainsRune(decoded, '!') {
			t.Skip("a tag could be !include")
		}
		l := &loader{Reader: doc.Reader{Diags: &diag.List{}}, opts: Options{AnyFile: true, SkipCaches: true}, farm: &Farm{}}
		if root := l.Parse(t.Context(), loc, data); root != nil {
			l.singleFile(t.Context(), root)
			l.tasks.Wait()
			l.link()
		}
		for _, d := range diag.Errors(l.Diags.Err()) {
			if d.File == "" || d.Line == 0 {
				t.Errorf("%q has no place", d)
			}
		}
	})
}
