package config_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestWhereRulesComeFrom(t *testing.T) {
	files := ft.Small("a", "")
	files["rosdep/base.yaml"] = "in_base: {ubuntu: [x]}\n"
	files["rosdep/ours.yaml"] = "in_ours: {ubuntu: [x]}\n"
	files["other/rules"] = "in_other: {ubuntu: [x]}\n"
	files["elsewhere/index.yaml"] = "type: index\nversion: 4\ndistributions: {}\n"
	dir := t.TempDir()
	files.Commit(t, dir)
	server := httptest.NewServer(http.FileServer(http.Dir(dir)))
	defer server.Close()

	bare := filepath.Join(dir, "rosdistro.yaml")
	for name, c := range map[string]struct {
		index string
		named []string
		want  string
	}{
		"beside a bare index":   {index: bare, want: "[in_base in_ours]"},
		"beside one in git":     {index: "git+" + dir + "//rosdistro.yaml", want: "[in_base in_ours]"},
		"beside one on the web": {index: server.URL + "/rosdistro.yaml", want: "[in_base]"},
		"not beside a farm":     {index: dir, want: "none"},
		"no folder":             {index: dir + "/elsewhere", want: "none"},
		"no folder in git":      {index: "git+" + dir + "//elsewhere/index.yaml", want: "none"},
		"no folder on the web":  {index: server.URL + "/elsewhere/index.yaml", want: "none"},
		"named file instead":    {index: bare, named: []string{dir + "/other/rules"}, want: "[in_other]"},
		"named folder and URL": {
			index: dir, named: []string{dir + "/rosdep", server.URL + "/other/rules"}, want: "[in_base in_other in_ours]",
		},
		"named folder on the web": {index: dir, named: []string{server.URL + "/rosdep/"}, want: "[in_base]"},
		"absent file":             {index: dir, named: []string{dir + "/absent.yaml"}, want: "cannot read"},
		"absent folder":           {index: dir, named: []string{dir + "/absent"}, want: "neither a file of rosdep rules nor"},
	} {
		t.Run(name, func(t *testing.T) {
			opts := config.Options{AnyFile: true, FindRosdep: true, Rosdep: c.named}
			farm, err := config.Load(t.Context(), c.index, opts)

			got := "none"
			if err != nil {
				got = err.Error()
			} else if farm.Rosdep != nil {
				got = fmt.Sprint(farm.Rosdep.Keys())
			}
			ft.Contains(t, got, c.want)
		})
	}
}

func TestPackagingTags(t *testing.T) {
	for platform, want := range map[config.Target]string{
		{OS: "ubuntu", Code: "noble"}:  "debian/ros-jazzy-a-b_1.2.3-4_noble",
		{OS: "debian", Code: "trixie"}: "debian/ros-jazzy-a-b_1.2.3-4_trixie",
		{OS: "rhel", Code: "9"}:        "rpm/ros-jazzy-a-b-1.2.3-4_9",
		{OS: "rhel", Code: "10"}:       "dynrpm/ros-jazzy-a-b-1.2.3-4",
		{OS: "fedora", Code: "42"}:     "rpm/ros-jazzy-a-b-1.2.3-4_42",
		{OS: "fedora", Code: "43"}:     "dynrpm/ros-jazzy-a-b-1.2.3-4",
		{OS: "osx", Code: "homebrew"}:  "",
	} {
		if got := platform.PackagingTag("jazzy", "a_b", "1.2.3-4"); got != want {
			t.Errorf("%s: got %q, want %q", platform, got, want)
		}
	}
}
