package main

import (
	"net/http"
	"net/http/httptest"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// shortToken is a secret that neither its length nor its place gives away.
const shortToken = "q7Zr2KpW9x"

var (
	exampleHost   = regexp.MustCompile(`https?://[^/\s]+`)
	exampleURL    = regexp.MustCompile(`(https?://)([^\s,'"<\]]+)`)
	urlInBrackets = regexp.MustCompile(`\[(http[^\]]+)\]`)
	jenkinsURL    = regexp.MustCompile(`jenkins_url: .*`)
)

// farmWithTokens returns the example farm, served on loopback, with a token in each URL as the form says.
func farmWithTokens(t *testing.T, form string) (index string) {
	www := t.TempDir()
	for _, stage := range []string{"building", "testing", "main"} {
		indexes := ft.Files{"source/Sources": "", "binary-amd64/Packages": "", "binary-arm64/Packages": ""}
		ft.OK(t, indexes.WriteTo(www+"/ubuntu/"+stage+"/dists/noble/main"))
	}
	repositories := httptest.NewServer(http.FileServer(http.Dir(www)))
	t.Cleanup(repositories.Close)
	controller := jenkinstest.New(jenkinstest.Options{})
	t.Cleanup(controller.HTTP.Close)

	files := ft.ReadFiles(t, ft.Path("config/example/farm"))
	for name, text := range files {
		text = urlInBrackets.ReplaceAllString(text, "['$1']")
		text = strings.ReplaceAll(text, "</maintainer>", "</maintainer><url>https://git.example.org/</url>")
		text = exampleHost.ReplaceAllString(text, repositories.URL)
		text = exampleURL.ReplaceAllString(text, form)
		files[name] = jenkinsURL.ReplaceAllString(text, "jenkins_url: "+strings.Replace(controller.URL, "//", "//"+shortToken+"@", 1))
	}
	return files.Write(t)
}

func TestNoReportShowsWhatMayBeASecret(t *testing.T) {
	ft.Long(t)
	plain := ft.Path("config/example/farm/index.yaml")
	for name, form := range map[string]string{
		"as the user":  "${1}" + shortToken + "@${2}",
		"in the query": "${1}${2}?auth=" + shortToken,
	} {
		t.Run(name, func(t *testing.T) {
			index := farmWithTokens(t, form)
			ft.Contains(t, rosfarm(t, 0, "validate", index, "--format", "json"), "possible-secret")

			for _, command := range [][]string{
				{"validate", index},
				{"plan", index},
				{"show", index},
				{"why", index, "rover_bringup"},
				{"why", index, "rover"},
				{"why", index, "rover_msgs", "--stages"},
				{"why", index, "Kdev__rover__ubuntu_noble_amd64"},
				{"diff", plain, index},
				{"impact", index, "rover_msgs"},
				{"compare", index, "kinglet", "kinglet"},
				{"status", index},
				{"sync", "check", index},
				{"sync", "check", index, "--to", "main"},
				{"cache", "check", index},
				{"trigger", index, "--dry-run", "--missing-only"},
				{"apply", index, "--dry-run"},
				{"run", index, "rover_msgs", "--dry-run"},
			} {
				for _, format := range formatsOf(t, command) {
					wantNoToken(t, slices.Concat(command, []string{"--format", format})...)
				}
			}

			wantNoToken(t, "doctor", index)

			rosfarm(t, 0, "apply", index, "--agent-scripts-url", "https://git.example.org/old.git")
			wantNoToken(t, "apply", index, "--dry-run", "-v", "--agent-scripts-url", "https://"+shortToken+"@example.org/")
		})
	}
}

// formatsOf returns the values of a command's --format.
func formatsOf(t *testing.T, command []string) []string {
	cmd, _, err := newRoot().Find(command)
	ft.OK(t, err)
	return cmd.Flags().Lookup("format").Value.(*choice).choices
}

func wantNoToken(t *testing.T, args ...string) {
	t.Helper()
	output, _ := tryRosfarm(t, args...)
	if strings.Contains(output, "Usage:") {
		t.Errorf("%v is no valid command:\n%s", args, output)
	}
	if i := strings.Index(output, shortToken); i >= 0 {
		t.Errorf("%v shows the token: %s", args, output[max(0, i-100):i+len(shortToken)])
	}
}
