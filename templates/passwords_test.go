package templates_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func ids(credentials config.Credentials) string {
	var all []string
	for _, credential := range credentials {
		all = append(all, credential.ID)
	}
	return strings.Join(all, " ")
}

func TestJobsGetOnlyThePasswordsThatTheyNeed(t *testing.T) {
	const all = "apt config site github hg svn"
	plan := ft.PrivateFarm(t).Plan(t)

	for name, want := range map[string]struct{ inXML, relayed string }{
		"Fsrc_uN__arm_msgs__ubuntu_noble__source":          {inXML: "apt github", relayed: "apt github"},
		"Fbin_uN64__arm_msgs__ubuntu_noble_amd64__binary":  {inXML: "apt", relayed: "apt"},
		"Fbin_rhel_el964__arm_msgs__rhel_9_x86_64__binary": {},
		"Fdev__Robot__ubuntu_noble_amd64":                  {inXML: "checkout <key> apt", relayed: "apt"},
		"Fpr__Robot__ubuntu_noble_amd64":                   {inXML: "checkout <key> apt", relayed: "apt"},
		"Fdev__quick__ubuntu_noble_amd64":                  {inXML: "hg apt", relayed: "apt"},
		"Fdev__old__ubuntu_noble_amd64":                    {inXML: "svn apt", relayed: "apt"},
		"Fci__base_ubuntu_noble_amd64":                     {inXML: all, relayed: all},
		"Fdoc_released":                                    {inXML: "apt config", relayed: "apt config"},
		"doc_site":                                         {inXML: "site"},
		"Frel_trigger-jobs":                                {inXML: "rosfarm " + all},
		"Frel_import-package":                              {},
		"check_agents":                                     {},
	} {
		job := plan.Job(name)
		if got := strings.Join(ft.Texts(t, render(t, job), "credentialsId"), " "); got != want.inXML {
			t.Errorf("%s names %q, want %q", name, got, want.inXML)
		}
		if got := ids(job.Passwords().Relayed); got != want.relayed {
			t.Errorf("%s relays %q, want %q", name, got, want.relayed)
		}
	}
}

// privateCalls runs a job with stand-ins for all its tools, the relay among them.
func privateCalls(t *testing.T, job *planner.Job, parameters ...string) string {
	tools := standIns()
	tools["bin/python3"] = strings.Replace(standIn, "\n", "\nif [ \"$1\" = -I ]; then exec echo RELAY; fi\n", 1)
	tools["bin/rosfarm"] = standIn + `echo "rosfarm has $ROSFARM_URL_1" >>"$CALLS"`
	a := newAgent(t, "work", tools)
	for _, credential := range job.Passwords().Bound {
		a.env = append(a.env, credential.PasswordVariable()+"="+ft.Password(credential.ID))
	}

	ft.NoSecret(t, "the log", a.mustRun(t, job, parameters...))
	ft.NoSecret(t, "a command line", a.calls())
	return a.calls()
}

func TestPrivateJobsAgainstStandIns(t *testing.T) {
	ft.Long(t)
	const apt = "|RELAY/http/repo.example.org/ubuntu/building|"
	const index = "RELAY/https/config.example.org/rosdistro.yaml|"
	const github = "'url.RELAY/https/github.com/example.insteadof=https://github.com/example'"
	want := map[string][]string{
		"Fsrc_uN__arm_msgs__ubuntu_noble__source":         {apt, index, github},
		"Fbin_uN64__arm_msgs__ubuntu_noble_amd64__binary": {"--target-repository" + apt, index},
		"Fci__base_ubuntu_noble_amd64":                    {"ROSDISTRO_INDEX_URL=" + index, github, "|RELAY/https/example.org/a.repos|"},
		"Fdoc_released":                                   {"|RELAY/https/config.example.org/index.yaml?a=1&b=$2|"},
		"Fdoc_lite__Robot__ubuntu_noble_amd64":            {index, " https://github.com/example/robot.git|"},
	}

	for _, job := range ft.PrivateFarm(t).Plan(t).Jobs {
		usesRosfarm := slices.ContainsFunc(ft.Texts(t, render(t, job), "command"), func(step string) bool {
			return strings.Contains(step, "rosfarm ") && strings.Contains(step, "config.example.org/index.yaml?")
		})
		if job.Type.Traits().Role != planner.BuildRole && !usesRosfarm {
			continue
		}
		t.Run(job.Name, func(t *testing.T) {
			calls := privateCalls(t, job, "automatic=true", "repos_file_urls=https://example.org/a.repos")

			ft.Contains(t, calls, want[job.Name]...)
			if job.Type.Traits().Role != planner.BuildRole {
				ft.Contains(t, calls, "rosfarm has http://repo.example.org/ubuntu\n")
			} else if strings.Contains(calls, "|http://repo.example.org/ubuntu") {
				t.Errorf("a container would ask the private repository itself:\n%s", calls)
			}
		})
	}
}

func TestCodeOfAPullRequestIsKeptFromTheRelayAndTheNextCheckout(t *testing.T) {
	job := ft.PrivateFarm(t).Plan(t).Job("Fpr__Robot__ubuntu_noble_amd64")
	ft.Contains(t, string(render(t, job)), "WipeWorkspace")

	var onHostNetwork []bool
	for call := range strings.Lines(privateCalls(t, job)) {
		if strings.HasPrefix(call, "docker|build|") {
			ft.Contains(t, call, "|--network=host|")
		}
		if strings.HasPrefix(call, "docker|run|--rm|--cidfile") {
			onHostNetwork = append(onHostNetwork, strings.Contains(call, "=host|"))
		}
	}
	// The first container only reads the manifests. The others build and test.
	if !slices.Equal(onHostNetwork, []bool{true, false, false}) {
		t.Errorf("the containers have the host's network: %v", onHostNetwork)
	}
}

func TestSourceJobFollowsItsOwnRepository(t *testing.T) {
	files := ft.Small("a; b; c", "").
		Edit("index.yaml", "rosfarm: {", "rosfarm: {credentials: {'https://git.example.org/team': team}, ").
		Edit("distribution.yaml", "git.example.org/a-release", "git.example.org/team/a-release").
		Edit("distribution.yaml", "git.example.org/b-release", "me@Git.example.org/team/b-release")
	plan := files.Plan(t)
	r := renderer(t)
	xml := func(plan *planner.Plan, name string) string {
		return string(ft.Must(r.Job(nil, plan.Job(ft.Source(name))))(t).XML)
	}

	ft.Contains(t, xml(plan, "a"), "for start in https://git.example.org/team;")
	ft.Contains(t, xml(plan, "b"), "for start in https://me@Git.example.org/team;")
	if xml(plan, "c") != xml(ft.Small("a; b; c", "").Plan(t), "c") {
		t.Error("a job that needs no password has changed")
	}
}

func TestRPMJobsGetNoPassword(t *testing.T) {
	files := ft.Small("a", "targets: {rhel: {'9': {x86_64: }}}\nupload_host: repo").
		Edit("index.yaml", "rosfarm: {", "rosfarm: {credentials: {'http://127.0.0.1:1/building': repo}, ")

	err := checkSecrets(t, files.Write(t), config.Settings{})
	ft.Contains(t, err, "index.yaml:5:", "2 jobs", "the password for http://127.0.0.1:1/building, but rpm jobs get none")

	files.Edit("index.yaml", "/building': repo", "/other': repo")
	ft.OK(t, checkSecrets(t, files.Write(t), config.Settings{}))
}
