package jenkinstest_test

import (
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

const pythonClient = `
import sys, jenkins
j = jenkins.Jenkins(sys.argv[1], "admin", "password")
j.create_job("a b", jenkins.EMPTY_CONFIG_XML)
assert [job["name"] for job in j.get_jobs()] == ["a b"]
try:
    j.create_job("a b", jenkins.EMPTY_CONFIG_XML)
    sys.exit("created twice")
except jenkins.JenkinsException:
    pass
j.reconfig_job("a b", "<project><description>größe</description></project>")
assert j.get_job_info("a b")["description"] == "größe"
assert "<description>" in j.get_job_config("a b")
j.disable_job("a b")
assert j.get_job_info("a b")["disabled"]
j.enable_job("a b")
assert j.build_job("a b") > 0
assert j.get_queue_info()[0]["task"]["name"] == "a b"
j.create_view("v", jenkins.EMPTY_VIEW_CONFIG_XML)
assert "v" in [view["name"] for view in j.get_views()]
j.delete_view("v")
j.delete_job("a b")
assert not j.job_exists("a b")
assert j.get_plugin_info("git")["active"]
try:
    jenkins.Jenkins(sys.argv[1], "admin", "wrong").get_jobs()
    sys.exit("a wrong password works")
except jenkins.JenkinsException:
    print("all is well")
`

// TestWithPythonJenkins checks the double against a client that we did not write.
func TestWithPythonJenkins(t *testing.T) {
	ft.NeedPython(t, "jenkins")
	for _, reserialize := range []bool{false, true} {
		s := jenkinstest.New(jenkinstest.Options{User: "admin", Password: "password", ContextPath: "/ci", Reserialize: reserialize})
		ft.Contains(t, ft.Run(t, "", ft.Python, "-c", pythonClient, s.URL), "all is well")
		s.HTTP.Close()
	}
}

func TestContract(t *testing.T) {
	s := jenkinstest.New(jenkinstest.Options{User: "u", Token: "t", Password: "p", Reserialize: true, MissingPlugins: []string{"xunit"}})
	defer s.HTTP.Close()
	const job = "<project><description>ö</description><xunit/><hudson.tasks.Mailer/></project>"
	for _, step := range []struct {
		secret, method, path, body string
		status                     int
		reply                      string
	}{
		{"", "GET", "/api/json", "", 403, ""},
		{"wrong", "GET", "/api/json", "", 401, ""},
		{"p", "POST", "/createItem?name=a", job, 403, "No valid crumb"},
		{"t", "GET", "/createItem?name=a", "", 405, ""},
		{"t", "POST", "/createItem?name=a", "<project>", 500, ""},
		{"t", "POST", "/createItem?name=a", " <?xml version='1.0'?><project/>", 500, ""},
		{"t", "POST", "/createItem?name=a%3Fb", job, 400, ""},
		{"t", "POST", "/job/a/config.xml", job, 404, ""},
		{"t", "POST", "/createItem?name=a", job, 200, ""},
		{"t", "POST", "/createItem?name=A", job, 400, ""},
		{"t", "GET", "/job/A/config.xml", "", 200, "\"1.1\" encoding=\"UTF-8\"?>\n<project>\n\n<hudson.tasks.Mailer plugin=\"mailer@1.0\">"},
		{"t", "POST", "/job/a/config.xml", job, 200, ""},
		{"t", "GET", "/api/json?tree=jobs[description,unknown]{0,5}", "", 200, `"description":"Ã¶"}]}`},
		{"t", "GET", "/api/json?tree=jobs[name]{1,}", "", 200, `"jobs":[]`},
		{"t", "GET", "/api/json?tree=jobs[name", "", 500, ""},
		{"t", "POST", "/job/a/buildWithParameters", "", 400, ""},
		{"t", "POST", "/job/a/disable", "", 302, ""},
		{"t", "POST", "/job/a/build", "", 409, ""},
		{"t", "DELETE", "/job/a", "", 302, ""},
		{"t", "DELETE", "/job/a/", "", 204, ""},
		{"t", "POST", "/view/all/doDelete", "", 500, ""},
	} {
		req := ft.Must(http.NewRequest(step.method, s.URL+step.path, strings.NewReader(step.body)))(t)
		req.Header.Set("Content-Type", "application/xml")
		if step.secret != "" {
			req.SetBasicAuth("u", step.secret)
		}
		resp, err := http.DefaultTransport.RoundTrip(req)
		ft.OK(t, err)
		ft.Contains(t, string(ft.Must(io.ReadAll(resp.Body))(t)), step.reply)
		if resp.Body.Close(); resp.StatusCode != step.status {
			t.Errorf("%s %s: %s, want %d", step.method, step.path, resp.Status, step.status)
		}
	}
}
