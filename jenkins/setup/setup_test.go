package setup

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gopkg.in/yaml.v3"

	"github.com/rosfarm/rosfarm/jenkins/needs"
	"github.com/rosfarm/rosfarm/templates/outdir"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func load(t *testing.T, index string) *needs.Farm {
	t.Helper()
	return ft.Must(needs.Load(t.Context(), needs.Source{Index: index}))(t)
}

func write(t *testing.T, farm *needs.Farm) []Folder {
	t.Helper()
	return ft.Must(Write(t.Context(), t.TempDir(), farm, false))(t)
}

func (f Folder) read(t *testing.T, name string) string {
	t.Helper()
	return string(ft.Must(os.ReadFile(filepath.Join(f.Path, name)))(t))
}

func TestPluginsAreListedForThePluginManager(t *testing.T) {
	folder := write(t, load(t, ft.Small("app", "").Write(t)))[0]

	// The manager drops whole lines that start with #, and a # after a space with what follows it.
	comments := regexp.MustCompile(`(?m)(^|\s)#.*`)
	listed := strings.Fields(comments.ReplaceAllString(folder.read(t, "plugins.txt"), ""))

	var want []string
	for _, plugin := range folder.Needs.Plugins {
		want = append(want, plugin.ID)
	}
	want = append(want, "configuration-as-code")
	if !slices.Equal(listed, want) || !slices.Contains(listed, "script-security") || slices.Contains(listed, "ghprb") {
		t.Errorf("got  %q\nwant %q", listed, want)
	}
	ft.Contains(t, folder.read(t, "Dockerfile"), "    ghprb")
}

func TestConfigurationAsCodeHoldsTheHashes(t *testing.T) {
	folder := write(t, load(t, ft.Small("app", "").Write(t)))[0]

	var file struct {
		Security struct {
			ScriptApproval struct {
				Hashes []string `yaml:"approvedScriptHashes"`
			} `yaml:"scriptApproval"`
		} `yaml:"security"`
		Unclassified yaml.Node `yaml:"unclassified"`
	}
	decoder := yaml.NewDecoder(strings.NewReader(folder.read(t, "jenkins.yaml")))
	decoder.KnownFields(true)
	ft.OK(t, decoder.Decode(&file))

	var want []string
	for _, script := range folder.Needs.Scripts {
		want = append(want, script.Hash)
	}
	if got := file.Security.ScriptApproval.Hashes; len(got) == 0 || !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
	ft.OK(t, yaml.Unmarshal([]byte(folder.read(t, "disposable.yaml")), &yaml.Node{}))
}

// approvalStandIn keeps approvals as Script Security does.
const approvalStandIn = `package org.jenkinsci.plugins.scriptsecurity.scripts

class ScriptApproval {
    private static final ScriptApproval only = new ScriptApproval()
    private final Set<String> hashes = [] as Set

    static ScriptApproval get() { only }

    void approveScript(String hash) { hashes << hash }

    boolean lets(String script) {
        def digest = java.security.MessageDigest.getInstance('SHA-512')
        hashes.contains('SHA512:' + digest.digest(('groovy:' + script).getBytes('UTF-8')).encodeHex())
    }
}
`

// consoleStandIn runs a snippet as a browser would post it, and counts the scripts
// in a folder of jobs that are refused before and after. Java's parser reads the jobs.
const consoleStandIn = `import org.jenkinsci.plugins.scriptsecurity.scripts.ScriptApproval

def parser = javax.xml.parsers.DocumentBuilderFactory.newInstance().newDocumentBuilder()
def scripts = [] as Set
new File(args[1]).eachFile { job ->
    def flags = parser.parse(job).getElementsByTagName('sandbox')
    flags.length.times { scripts << flags.item(it).parentNode.getElementsByTagName('script').item(0).textContent }
}
def refused = { scripts.count { !ScriptApproval.get().lets(it) } }

println "refused before: ${refused()}."
new GroovyShell(getClass().classLoader).evaluate(new File(args[0]).getText('UTF-8').replace('\n', '\r\n'))
println "refused after: ${refused()}."
`

// needGroovy makes sure of Debian's Groovy, which finds only the default Java by itself.
func needGroovy(t *testing.T) {
	t.Helper()
	ft.Need(t, "groovy", "java")

	if _, err := os.Stat("/usr/lib/jvm/default-java"); err == nil || os.Getenv("JAVA_HOME") != "" {
		return
	}
	onPath := ft.Must(exec.LookPath("java"))(t)
	java := ft.Must(filepath.EvalSymlinks(onPath))(t)
	t.Setenv("JAVA_HOME", filepath.Dir(filepath.Dir(java)))
}

func TestSnippetApprovesEveryScriptOfEveryJob(t *testing.T) {
	ft.Long(t)
	needGroovy(t)
	farm := load(t, ft.Path("testdata/farms/full/index.yaml"))
	folder := write(t, farm)[0]

	dir := t.TempDir()
	ft.Must(outdir.Write(t.Context(), dir, farm.Plan, farm.Renderer))(t)
	standIns := ft.Files{
		"org/jenkinsci/plugins/scriptsecurity/scripts/ScriptApproval.groovy": approvalStandIn,
		"console.groovy": consoleStandIn,
	}
	ft.OK(t, standIns.WriteTo(dir))

	snippet := filepath.Join(folder.Path, "approve.groovy")
	output := ft.Run(t, dir, "groovy", "-cp", dir, "console.groovy", snippet, "jobs")
	ft.Contains(t, output, "Approved verify-upstream.groovy", "refused after: 0.")
	if strings.Contains(output, "refused before: 0.") {
		t.Errorf("the jobs had no script to approve:\n%s", output)
	}
}

func TestChecklist(t *testing.T) {
	const release = "jenkins_binary_job_label: 'odd`<b> || big'\njenkins_binary_job_weight_overrides: {app: 2}\n" +
		"target_queue: /srv/queue"
	files := ft.Small("app", release)
	folder := write(t, load(t, files.Write(t)))[0]

	ft.Contains(t, folder.read(t, "checklist.md"),
		"- [ ] `` odd`<b> || big `` with at least 2 executors, for "+ft.Binary("app")+" (release)\n",
		"- [ ] `upload`: an SSH user name with a private key, for ",
		"- [ ] `rosfarm`: a user name with a password or an API token, for ",
		"- [ ] `repo`, with the remote directory `/srv/queue`, for ",
		"- [ ] `status_page`, with the remote directory `/var/repos/status_page`, for ",
		"Its own URL, `http://127.0.0.1:1`,",
		"Stay below 2.579, where these plugins seem not to load: `disable-failed-job`, `publish-over-ssh`.",
		"**exactly one executor**",
		"python3-psutil",
		"Job/Delete and View/Delete",
		"```groovy\n"+strings.TrimSpace(folder.Needs.Scripts[0].Text)+"\n```",
	)
}

func TestEachControllerGetsItsOwnNeeds(t *testing.T) {
	files := ft.OnTwoControllers("app", "http://127.0.0.1:1", "http://127.0.0.1:2/arm/")
	farm := load(t, files.Write(t))

	folders := write(t, farm)
	if len(folders) != 2 || filepath.Base(folders[1].Path) != "127.0.0.1_2_arm" {
		t.Fatalf("got the folders %+v", folders)
	}
	ft.Contains(t, folders[1].read(t, "checklist.md"), "`arm`")
	if strings.Contains(folders[0].read(t, "checklist.md"), "`arm`") {
		t.Error("the first controller is asked for the second one's label")
	}

	dir := t.TempDir()
	asOne := ft.Must(Write(t.Context(), dir, farm, true))(t)
	ft.Contains(t, Folder{Path: dir}.read(t, "checklist.md"), "`arm`", "`agent_on_master`")
	if len(asOne) != 1 {
		t.Errorf("got the folders %+v", asOne)
	}
}

func TestOnlyOurOwnFilesAreReplaced(t *testing.T) {
	farm := load(t, ft.Small("app", "").Write(t))
	folder := write(t, farm)[0]
	ft.Must(Write(t.Context(), folder.Path, farm, false))(t)

	mine := Folder{Path: t.TempDir()}
	ft.OK(t, ft.Files{"jenkins.yaml": "jenkins: {}\n", "Dockerfile": "FROM mine\n"}.WriteTo(mine.Path))
	_, err := Write(t.Context(), mine.Path, farm, false)

	ft.Contains(t, err, "jenkins.yaml was not written by rosfarm setup", "Dockerfile was not written")
	ft.Contains(t, mine.read(t, "Dockerfile"), "FROM mine")
	if entries := ft.Must(os.ReadDir(mine.Path))(t); len(entries) != 2 {
		t.Errorf("a refused run wrote something: %v", entries)
	}
}
