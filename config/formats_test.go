package config_test

import (
	"encoding/json"
	"os"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// expectedStack and expectedStacks are the form of diamondback.expected.json.
type expectedStack struct {
	Type       string
	Version    string
	URL        string
	Branch     string
	ReleaseURL string `json:"release_url"`
	ReleaseTag string `json:"release_tag"`
}

type expectedStacks struct {
	Stacks   map[string]expectedStack
	Variants map[string][]string
}

func TestDiamondback(t *testing.T) {
	var want expectedStacks
	expected := ft.Must(os.ReadFile(ft.Shared(t, "formats/stacks/diamondback.expected.json")))(t)
	ft.OK(t, json.Unmarshal(expected, &want))
	if len(want.Stacks) == 0 {
		t.Fatal("no stack is expected")
	}

	farm := ft.Must(loadAny(t, ft.Shared(t, "formats/stacks/diamondback.rosdistro")))(t)
	file := farm.Distributions[0].Files[0]

	stacks := map[string]expectedStack{}
	for _, r := range file.Repositories {
		stacks[r.Name] = expectedStack{
			Type:       r.Source.Type,
			Version:    r.Stack.Version,
			URL:        r.Source.URL,
			Branch:     r.Source.Version,
			ReleaseURL: r.Stack.ReleaseURL,
			ReleaseTag: r.Stack.ReleaseTag,
		}
	}
	equal(t, "the stacks", stacks, want.Stacks)

	variants := map[string][]string{}
	for _, v := range file.Variants {
		variants[v.Name] = v.Stacks
	}
	equal(t, "the variants", variants, want.Variants)
}

const stacksFile = `release: r
version: 7
_rules:
  one:
    bzr:
      uri: 'bzr+ssh://$STACK_NAME'
      anon-uri: 'lp:$STACK_NAME'
      dev-branch: stable
      distro-tag: $DISTRO_NAME
      release-tag: $STACK_NAME-$STACK_VERSION
stacks:
  _uri_rules: one
  a: {version: 1.10}
  b:
    _uri_rules: {svn: {dev: d, distro-tag: t/$RELEASE_NAME, release-tag: r}}
variants:
- top: {extends: [base], stacks: b}
- base: {stacks: [a]}
`

func TestStacks(t *testing.T) {
	file := mustLoadFile(t, stacksFile).Distributions[0].Files[0]

	a := file.Repositories[0]
	equal(t, "a's source", a.Source.Checkout, config.Checkout{Type: "bzr", URL: "lp:a", Version: "stable"})
	equal(t, "a's stack", *a.Stack, config.Stack{
		Version:     "1.10",
		ReleaseURL:  "lp:a",
		ReleaseTag:  "a-1.10",
		DistroURL:   "lp:a",
		DistroTag:   "r",
		WritableURL: "bzr+ssh://a",
	})

	b := file.Repositories[1]
	equal(t, "b's source", b.Source.Checkout, config.Checkout{Type: "svn", URL: "d"})
	equal(t, "b's stack", *b.Stack, config.Stack{DistroURL: "t/r"})

	equal(t, "the variants", file.Variants, []config.Variant{
		{Name: "top", Extends: []string{"base"}, Stacks: []string{"a", "b"}},
		{Name: "base", Stacks: []string{"a"}},
	})
}

func TestStackErrors(t *testing.T) {
	tests := []struct {
		old  string
		new  string
		want string
	}{
		{old: "_uri_rules: one", new: "_uri_rules: onr", want: `:12:15: unknown rule "onr"; did you mean "one"`},
		{old: "_uri_rules: one", new: "", want: ":13:3: stack a has no _rules"},
		{old: "dev: d, ", new: "", want: `:15:23: svn lacks the required key "dev"`},
		{old: "[base]", new: "[bass]", want: ":17:19: variant top extends the unknown"},
		{old: "{stacks: [a]", new: "{extends: top", want: ":18:19: circular extends: top -> base -> top"},
		{old: "version: 7", new: "version: seven", want: ":2:10: version must be a whole number or"},
		{old: "release: r", new: "", want: `lacks the required key "release"`},
	}
	for _, test := range tests {
		files := ft.Files{"index.yaml": stacksFile}.Edit("index.yaml", test.old, test.new)
		_, err := loadAny(t, files.Write(t))
		ft.Contains(t, err, test.want)
	}
}
