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
		server := jenkinstest.New(jenkinstest.Options{
			User:        "admin",
			Password:    "password",
			ContextPath: "/ci",
			Reserialize: reserialize,
		})
		t.Cleanup(server.HTTP.Close)

		output := ft.Run(t, "", ft.Python, "-c", pythonClient, server.URL)
		ft.Contains(t, output, "all is well")
	}
}

// caller sends plain requests to a server. Without a secret it is anonymous.
type caller struct {
	t      *testing.T
	url    string
	secret string
}

// expect sends a request such as "GET /api/json", checks the status and returns the reply.
func (c caller) expect(status int, request, body string) string {
	c.t.Helper()
	method, path, _ := strings.Cut(request, " ")
	req, err := http.NewRequest(method, c.url+path, strings.NewReader(body))
	ft.OK(c.t, err)
	req.Header.Set("Content-Type", "application/xml")
	if c.secret != "" {
		req.SetBasicAuth("user", c.secret)
	}

	resp, err := http.DefaultTransport.RoundTrip(req)
	ft.OK(c.t, err)
	defer resp.Body.Close()
	if resp.StatusCode != status {
		c.t.Errorf("%s: %s, want %d", request, resp.Status, status)
	}

	reply, err := io.ReadAll(resp.Body)
	ft.OK(c.t, err)
	return string(reply)
}

// TestContract pins the ways in which the double is as unforgiving as Jenkins.
func TestContract(t *testing.T) {
	server := jenkinstest.New(jenkinstest.Options{
		User:           "user",
		Token:          "token",
		Password:       "password",
		Reserialize:    true,
		MissingPlugins: []string{"xunit"},
	})
	defer server.HTTP.Close()
	with := func(secret string) caller { return caller{t: t, url: server.URL, secret: secret} }
	admin := with("token")
	const job = "<project><description>ö</description><misspelt/>" +
		"<publishers><xunit/><hudson.tasks.Mailer/><example.Chat/></publishers></project>"

	// Reading needs credentials, and writing with a password needs a crumb too.
	with("").expect(403, "GET /api/json", "")
	with("wrong").expect(401, "GET /api/json", "")
	reply := with("password").expect(403, "POST /createItem?name=a", job)
	ft.Contains(t, reply, "No valid crumb")

	// Creating needs a POST, good XML and a safe name that is free in any case.
	admin.expect(405, "GET /createItem?name=a", "")
	admin.expect(500, "POST /createItem?name=a", "<project>")
	admin.expect(500, "POST /createItem?name=a", " <?xml version='1.0'?><project/>")
	admin.expect(400, "POST /createItem?name=a%3Fb", job)
	admin.expect(404, "POST /job/a/config.xml", job)
	admin.expect(200, "POST /createItem?name=a", job)
	admin.expect(400, "POST /createItem?name=A", job)

	// The job comes back as XML 1.1, with a plugin's stamp, and without what is unknown or of the missing plugin.
	reply = admin.expect(200, "GET /job/A/config.xml", "")
	ft.Contains(t, reply, `"1.1" encoding="UTF-8"?>
<project>
<publishers>

<hudson.tasks.Mailer plugin="mailer@1.0"></hudson.tasks.Mailer></publishers>
<description>ö</description></project>`)

	// An update without a charset is read as Latin-1.
	admin.expect(200, "POST /job/a/config.xml", job)
	reply = admin.expect(200, "GET /api/json?tree=jobs[description,unknown]{0,5}", "")
	ft.Contains(t, reply, `"description":"Ã¶"}]}`)

	// The tree parameter may have a range, and must be well-formed.
	reply = admin.expect(200, "GET /api/json?tree=jobs[name]{1,}", "")
	ft.Contains(t, reply, `"jobs":[]`)
	admin.expect(500, "GET /api/json?tree=jobs[name", "")

	// A job takes parameters only if it defines some, and is not built while disabled.
	admin.expect(400, "POST /job/a/buildWithParameters", "")
	admin.expect(302, "POST /job/a/disable", "")
	admin.expect(409, "POST /job/a/build", "")

	// DELETE needs the final slash, and the last view cannot be deleted.
	admin.expect(302, "DELETE /job/a", "")
	admin.expect(204, "DELETE /job/a/", "")
	admin.expect(500, "POST /view/all/doDelete", "")
}
