package config_test

import (
	"encoding/json"
	"fmt"
	"os"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rosfarm/rosfarm/config"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func loadAny(t testing.TB, path string) (*config.Farm, error) {
	return config.Load(t.Context(), path, config.Options{AnyFile: true})
}

func TestDiamondback(t *testing.T) {
	type stack struct {
		Type, Version, URL, Branch string
		ReleaseURL                 string `json:"release_url"`
		ReleaseTag                 string `json:"release_tag"`
	}
	var want struct {
		Stacks   map[string]stack
		Variants map[string][]string
	}
	ft.OK(t, json.Unmarshal(ft.Must(os.ReadFile(ft.Shared(t, "formats/stacks/diamondback.expected.json")))(t), &want))
	got := want
	got.Stacks, got.Variants = map[string]stack{}, map[string][]string{}
	file := ft.Must(loadAny(t, ft.Shared(t, "formats/stacks/diamondback.rosdistro")))(t).Distributions[0].Files[0]
	for _, r := range file.Repositories {
		got.Stacks[r.Name] = stack{r.Source.Type, r.Stack.Version, r.Source.URL, r.Source.Version, r.Stack.ReleaseURL, r.Stack.ReleaseTag}
	}
	for _, v := range file.Variants {
		got.Variants[v.Name] = v.Stacks
	}
	if diff := cmp.Diff(want, got); diff != "" || len(want.Stacks) == 0 {
		t.Error(diff)
	}
}

const stacks = `release: r
version: 7
_rules:
  one: {bzr: {uri: 'bzr+ssh://$STACK_NAME', anon-uri: 'lp:$STACK_NAME', dev-branch: stable, distro-tag: $DISTRO_NAME, release-tag: $STACK_NAME-$STACK_VERSION}}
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
	file := ft.Must(loadAny(t, ft.Files{"index.yaml": stacks}.Write(t)))(t).Distributions[0].Files[0]
	a, b := file.Repositories[0], file.Repositories[1]
	got := fmt.Sprint(a.Source.Checkout, *a.Stack, b.Source.Checkout, *b.Stack, file.Variants)
	if want := "{bzr lp:a stable} {1.10  lp:a a-1.10 lp:a r bzr+ssh://a} {svn d } {    t/r  } [{top [base] [a b]} {base [] [a]}]"; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	for want, edit := range map[string][2]string{
		`:6:15: unknown rule "onr"; did you mean "one"`: {"_uri_rules: one", "_uri_rules: onr"},
		`:9:23: svn lacks the required key "dev"`:       {"dev: d, ", ""},
		":7:3: stack a has no _rules":                   {"_uri_rules: one", ""},
		`:11:19: variant top extends the unknown`:       {"[base]", "[bass]"},
		":12:19: circular extends: top -> base -> top":  {"{stacks: [a]", "{extends: top"},
		":2:10: version must be a whole number or":      {"version: 7", "version: seven"},
		`lacks the required key "release"`:              {"release: r", ""},
	} {
		_, err := loadAny(t, ft.Files{"index.yaml": stacks}.Edit("index.yaml", edit[0], edit[1]).Write(t))
		ft.Contains(t, err, want)
	}
}
