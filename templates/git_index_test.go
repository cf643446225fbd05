package templates_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// readIndex is a container that prints the farm's index as the agent scripts would
// get it: from the mounted folder, with Python's own loader of URLs, and with PyYAML.
const readIndex = `for argument; do
  case $argument in *:/tmp/farm_files:ro) mounted=${argument%%:*} ;; esac
done
url=$(grep -o 'file:///tmp/farm_files/[^ ]*' "$CALLS")
` + ft.Python + ` -c '
import sys, urllib.request, yaml
index = yaml.safe_load(urllib.request.urlopen(sys.argv[1]))
print("index:", index["edition"], index["rosdistro_index_url"])
' "file://$mounted${url#file:///tmp/farm_files}"
`

func TestAgentScriptsGetACheckoutOfAnIndexInGit(t *testing.T) {
	ft.Long(t)
	ft.NeedPython(t, "yaml")
	jobs := map[string]string{"rosdoc_lite": robotDocJob, "released_manifest": "Tdoc"}
	editions := map[string]string{"": "2", "?ref=old": "1", "?ref=refs/heads/old": "1", "?ref=main~1": "1"}

	for kind, name := range jobs {
		for ref, edition := range editions {
			t.Run(kind+ref, func(t *testing.T) {
				f := newDocFarm(t)
				f.withDocJob(t, kind, "", "")
				f.Edit("index.yaml", "https://example.org/index.yaml",
					"git+https://github.com/example/config.git//my farm/index.yaml"+ref)
				f.Files["index.yaml"] += "git_ssh_credential_id: git-key\n"

				const index = "rosdistro_index_url: rosdistro.yaml\nedition: "
				f.repository(t, "config", ft.Files{"my farm/index.yaml": index + "1"})
				ft.Git(t, f.gitDir("config"), "branch", "old")
				f.repository(t, "config", ft.Files{"my farm/index.yaml": index + "2"})

				job := f.job(t, name)
				a := f.agent(t, readIndex)
				ft.Contains(t, a.mustRun(t, job), "\nindex: "+edition+" https://example.org/rosdistro.yaml\n")
				if calls := a.calls(); strings.Contains(calls, "git+") {
					t.Errorf("an agent script got a git+ location:\n%s", calls)
				}
				ft.Contains(t, job.Credentials(), "git-key")
			})
		}
	}
}

func TestEveryJobThatRunsRosfarmHasTheGitCredential(t *testing.T) {
	plan := fullFarm(t)
	var types []planner.Type
	for _, job := range plan.Jobs {
		text := render(t, job)
		if !slices.ContainsFunc(ft.Texts(t, text, "command"), callsRosfarm) {
			continue
		}

		types = append(types, job.Type)
		if !slices.Contains(ft.Texts(t, text, "string"), plan.Farm.GitCredentialID) {
			t.Errorf("%s has no ssh agent with the git credential", job.Name)
		}
	}
	ft.Contains(t, types, "cache", "reconfigure", "trigger", "status-page", "sync-to-testing")
}

func callsRosfarm(step string) bool {
	for line := range strings.Lines(step) {
		if strings.HasPrefix(strings.TrimSpace(line), "rosfarm ") {
			return true
		}
	}
	return false
}

func TestRosdistroIndexInGit(t *testing.T) {
	index := ft.Small("a", "").Write(t)
	check := func(url string, kinds ...config.Kind) error {
		options := config.Options{Overrides: config.Settings{RosdistroIndexURL: url}}
		farm := ft.Must(config.Load(t.Context(), index, options))(t)
		plan := ft.Must(planner.Make(farm, planner.Filter{Kinds: kinds}))(t)
		return renderer(t).CheckURLs(t.Context(), plan)
	}

	const remote = "git+ssh://git@git.example.org/farm.git//rosdistro.yaml?ref=main"
	ft.Contains(t, check(remote), "3 jobs", "as a git+ location, which they cannot read", "--rosdistro-index-url")

	// Management jobs give it only to rosfarm, and a local repository is for a look at the jobs.
	ft.OK(t, check(remote, config.Manage))
	ft.OK(t, check("git+file://"+os.TempDir()+"//rosdistro.yaml"))
}
