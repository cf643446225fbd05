package needs

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rosfarm/rosfarm/config"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func needsOf(t *testing.T, source Source) (*Farm, *Needs) {
	t.Helper()
	farm := ft.Must(Load(t.Context(), source))(t)
	return farm, ft.Must(farm.Of(t.Context(), ""))(t)
}

func equal(t *testing.T, got, want any) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("-want +got:\n%s", diff)
	}
}

func find[T any](t *testing.T, list []T, isIt func(T) bool) T {
	t.Helper()
	i := slices.IndexFunc(list, isIt)
	if i < 0 {
		t.Fatalf("it is not among %+v", list)
	}
	return list[i]
}

func TestNeedsComeFromTheJobs(t *testing.T) {
	const release = `jenkins_binary_job_label: big && !slow
jenkins_binary_job_weight_overrides: {lib: 3, old: 9}
package_blacklist: [old]`
	_, got := needsOf(t, Source{Index: ft.Small("app: lib; lib; old", release).Write(t)})

	// The disabled job of "old" needs no agent.
	binary := find(t, got.Labels, func(l Label) bool { return l.Expression == "big && !slow" })
	equal(t, binary.Executors, 3)
	equal(t, binary.Users, Users{Jobs: 2, Example: ft.Binary("lib"), Kinds: []config.Kind{config.Release}})

	kinds := map[string]string{}
	for _, credential := range got.Credentials {
		kinds[credential.ID] = credential.Kind
	}
	equal(t, kinds, map[string]string{"upload": sshKey, "rosfarm": userAndToken})

	find(t, got.Servers, func(s Server) bool { return s.Name == "repo" })
	find(t, got.Plugins, func(p Plugin) bool { return p.ID == "heavy-job" })
	find(t, got.Plugins, func(p Plugin) bool { return p.ID == "dashboard-view" }) // only views need it
	find(t, got.Scripts, func(s Script) bool { return s.Name == "verify-upstream.groovy" })

	approval := find(t, got.Plugins, func(p Plugin) bool { return p.ID == scriptSecurity })
	if !AtLeast(approval.MinVersion, "1190") {
		t.Errorf("script-security %s does not know SHA-512", approval.MinVersion)
	}
}

func TestOverridesCount(t *testing.T) {
	overrides := ft.Files{"groovy.xml": `<hudson.plugins.groovy.SystemGroovy>
  <source><script><script><![CDATA[println "a < b"]]></script></script></source>
  <source><script><script>println 'in the sandbox'</script><sandbox>true</sandbox></script></source>
  <credentialsId>mine</credentialsId>
</hudson.plugins.groovy.SystemGroovy>`}
	source := Source{Index: ft.Small("app", "").Write(t), Templates: filepath.Dir(overrides.Write(t))}
	_, got := needsOf(t, source)

	var custom []string
	for _, script := range got.Scripts {
		if strings.HasPrefix(script.Name, "custom-") {
			custom = append(custom, script.Text)
		}
	}
	equal(t, custom, []string{`println "a < b"`})
	find(t, got.Credentials, func(c Credential) bool { return c.ID == "mine" })
}

func TestNeedsAreTheSameWithoutACache(t *testing.T) {
	const release = "notifications: {maintainers: true}"
	_, want := needsOf(t, Source{Index: ft.Small("app; lib", release).Write(t)})

	missing := ft.Small("app; lib", release)
	delete(missing, "cache.yaml")
	damaged := ft.Small("app; lib", release)
	damaged["cache.yaml"] = "type: cache\nversion: ["

	for name, files := range map[string]ft.Files{"missing": missing, "damaged": damaged} {
		t.Run(name, func(t *testing.T) {
			farm, got := needsOf(t, Source{Index: files.Write(t)})
			equal(t, got, want)
			equal(t, len(farm.Uncached), 1)
			ft.Contains(t, farm.Uncached[0].Reason, "cache.yaml")
		})
	}
}

func TestOutlineKeepsOnlyWhatMatters(t *testing.T) {
	of := func(name, label string) any {
		return outline([]byte("<project><description>" + name + "</description>" +
			"<assignedNode>" + label + "</assignedNode></project>"))
	}
	if of("app", "big") != of("lib", "big") {
		t.Error("two descriptions give two outlines")
	}
	if of("app", "big") == of("app", "small") {
		t.Error("two labels give one outline")
	}
}

// Script Security's own tests have this script, approved as fccae58c…03106. That
// is the SHA-1 of "groovy:" and the script; this is sha512sum's result for the same bytes.
func TestApprovalHash(t *testing.T) {
	equal(t, approvalHash("println(jenkins.model.Jenkins.instance.getLabels())"),
		"SHA512:d152ce7da6a30d1681ed129f29af3b30bac39b56d236294817448bfe899770da"+
			"0c36bf6f38474adfb13bcc0085eafd23d1f508a87051670289a235f02aaa2123")
}

func TestAtLeast(t *testing.T) {
	cases := []struct {
		version, lowest string
		want            bool
	}{
		{version: "1.10", lowest: "1.9", want: true},
		{version: "10.7.0", lowest: "11.0.0", want: false},
		{version: "2", lowest: "2.0.0", want: true},
		{version: "1.78.1", lowest: "1190.v65867a_a_47126", want: false},
		{version: "1190.v65867a_a_47126", lowest: "1190.v65867a_a_47126", want: true},
		{version: "12.9783.ve1cb_9f060738", lowest: "11.0.0", want: true},
		{version: "4.1-SNAPSHOT (private-1a2b)", lowest: "4.0", want: true},
		{version: "0.1", lowest: "", want: true},
	}
	for _, c := range cases {
		if got := AtLeast(c.version, c.lowest); got != c.want {
			t.Errorf("AtLeast(%q, %q) = %v", c.version, c.lowest, got)
		}
	}
}
