package gitrepo_test

import (
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config/internal/gitrepo"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestInsteadOfAsGitAppliesIt(t *testing.T) {
	ft.Need(t, "git")
	const (
		url      = "https://example.org/team/a.git"
		toMirror = "[url \"/mirror/\"]\n\tinsteadOf = https://example.org/\n"
		toOther  = "[url \"/other/\"]\n\tinsteadOf = https://example.org/\n"
		mirrored = "/mirror/team/a.git"
	)
	tests := []struct {
		name  string
		files ft.Files
		// In env, HOME stands for the folder of files.
		env     map[string]string
		needGit bool
		want    string
	}{
		{name: "no rule", want: url},
		{name: "global", files: ft.Files{".gitconfig": toMirror}, want: mirrored},
		{name: "XDG", files: ft.Files{".config/git/config": toMirror}, want: mirrored},
		{name: "first of equals", files: ft.Files{".gitconfig": toMirror + toOther}, want: mirrored},
		{name: "push only", files: ft.Files{".gitconfig": strings.Replace(toMirror, "inst", "pushInst", 1)}, want: url},
		{
			name: "longest prefix",
			files: ft.Files{".gitconfig": toMirror + `
[URL "/Team/"]
	insteadof = team:
	INSTEADOF = "https://example.org/team/" # ours
`},
			want: "/Team/a.git",
		},
		{
			name:  "system",
			files: ft.Files{"system": toMirror},
			env:   map[string]string{"GIT_CONFIG_NOSYSTEM": "0", "GIT_CONFIG_SYSTEM": "HOME/system"},
			want:  mirrored,
		},
		{
			name:  "another global file",
			files: ft.Files{".gitconfig": toOther, "global": toMirror},
			env:   map[string]string{"GIT_CONFIG_GLOBAL": "HOME/global"},
			want:  mirrored,
		},
		{
			name: "includes",
			files: ft.Files{
				".gitconfig": "[includeIf \"gitdir:/\"]\npath = other\n[include]\npath = absent\npath = ~/sub/one\n",
				"other":      toOther,
				"sub/one":    "[include]\npath = two\n",
				"sub/two":    toMirror,
			},
			want: mirrored,
		},
		{
			name: "environment",
			env: map[string]string{
				"GIT_CONFIG_COUNT":   "1",
				"GIT_CONFIG_KEY_0":   "url./mirror/.insteadOf",
				"GIT_CONFIG_VALUE_0": "https://example.org/",
			},
			want: mirrored,
		},
		{
			name:    "git -c",
			env:     map[string]string{"GIT_CONFIG_PARAMETERS": "'url./mirror/.insteadOf'='https://example.org/'"},
			needGit: true,
			want:    mirrored,
		},
		{
			name:    "syntax that only git reads",
			files:   ft.Files{".gitconfig": "[branch.main]\nrebase = true\n" + toMirror},
			needGit: true,
			want:    mirrored,
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			home := isolate(t)
			ft.OK(t, test.files.WriteTo(home))
			for name, value := range test.env {
				t.Setenv(name, strings.Replace(value, "HOME", home, 1))
			}

			// With --get-url, git contacts nobody.
			if got := strings.TrimSpace(ft.Run(t, home, "git", "ls-remote", "--get-url", url)); got != test.want {
				t.Errorf("git gives %s, want %s", got, test.want)
			}
			if !test.needGit {
				removeGit(t)
			}
			if got := ft.Must(gitrepo.Rewrite(t.Context(), url))(t); got != test.want {
				t.Errorf("we give %s, want %s", got, test.want)
			}
		})
	}
}

func TestOpenFollowsInsteadOf(t *testing.T) {
	home := isolate(t)
	root := t.TempDir()
	makeRepository(t, root+"/farm")
	server := ft.ServeGit(t, root, "hunter2").URL
	withPassword := strings.Replace(server, "//", "//me:hunter2@", 1)
	ft.OK(t, ft.Files{".gitconfig": "[url \"" + withPassword + "/\"]\ninsteadOf = file:///nonexistent/\n"}.WriteTo(home))

	ft.Contains(t, read(t, "file:///nonexistent/farm", "v1", indexPath), "old text")
	ft.Contains(t, read(t, "file:///nonexistent/typo", "v1", indexPath), "(by insteadOf, "+server+"/typo)")
}
