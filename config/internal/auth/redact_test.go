package auth_test

import (
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config/internal/auth"
)

func TestUnescapedPasswordsAreRefusedAndHidden(t *testing.T) {
	for _, url := range []string{
		"http://u:ab/SECRET@host/",
		"http://u:/SECRET@host/",
		"http://u:123/SECRET@host/",
		"http://u:123/SECRET@127.0.0.1:8080/index.yaml",
		"http://u:SECRET?x@example.org/",
		"http://u:123?SECRET@example.org/",
		"http://u:123#SECRET@example.org/",
		"http://first.last:ab/SECRET@example.org/",
		"http://u:ab@cd/SECRET@example.org/",
		"http://u:ab@c.de/SECRET@example.org/",
		"http://u:ab/cd@SECRET@example.org/",
		"http://me@example.org:ab/SECRET@example.org/",
		"git+https://u:ab//SECRET@example.org/farm.git//index.yaml",
		"ssh://u:ab/SECRET@example.org/farm.git",
	} {
		err := auth.CheckURL(url)
		if err == nil {
			t.Errorf("%s is accepted", url)
			continue
		}
		for _, shown := range []string{err.Error(), auth.Redact(url), auth.RedactMessage("cannot read " + url)} {
			if strings.Contains(shown, "SECRET") {
				t.Errorf("%s is shown as %s", url, shown)
			}
		}
	}

	if auth.CheckURL("http://u:two words@example.org/") == nil {
		t.Error("a password with a space is accepted")
	}
}

func TestHonestURLsPassUnchanged(t *testing.T) {
	for _, url := range []string{
		"https://example.org/@scope/index.yaml",
		"https://example.org/users/me@example.org/index.yaml",
		"https://example.org:8443/users/me@example.org/index.yaml",
		"https://example.org/a:b@c/index.yaml",
		"https://example.org?mail=me@example.org",
		"https://cdn.example.org/gh/ros/rosdistro@master/index.yaml",
		"http://127.0.0.1:8080/farm@main/index.yaml",
		"http://localhost:8080/farm@main/index.yaml",
		"http://[::1]:8080/farm@main/index.yaml",
		"http://jenkins:8080/workspace/job@2/index.yaml",
		"http://nas/farm@main/index.yaml",
		"svn://svn.example.org:3690/trunk@123",
		"ssh://git@example.org:2222/me@work/farm.git",
		"git@example.org:team/farm.git",
		"file:///var/lib/jenkins/workspace/job@tmp/index.yaml",
		"git+file:///srv/farm//index.yaml?ref=main@{1}",
	} {
		if err := auth.CheckURL(url); err != nil {
			t.Errorf("%s: %v", url, err)
		}
		if got := auth.Redact(url); got != url {
			t.Errorf("%s became %s", url, got)
		}
	}
}

func TestRedact(t *testing.T) {
	for text, want := range map[string]string{
		"https://me:SECRET@example.org/a":                "https://example.org/a",
		"https://me:ab@SECRET@example.org/a":             "https://example.org/a",
		"https://me:ab%2FSECRET@example.org/farm@v2/a":   "https://example.org/farm@v2/a",
		"https://SECRETSECRETSECRETSECRET@example.org/a": "https://example.org/a",
		"http://a.example.org,http://me:SECRET@b/":       "http://a.example.org,http://b/",
		"https://example.org/a?b=1&private_token=SECRET": "https://example.org/a?b=1&private_token=REDACTED",
	} {
		if got := auth.Redact(text); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestRedactMessage(t *testing.T) {
	for text, want := range map[string]string{
		"cannot read http://h/a?ref=main&auth=SECRET: HTTP 404": "cannot read http://h/a?ref=main&auth=REDACTED: HTTP 404",
		"http://SECRET@h/ and git+HTTPS://a%40b@h/r//a":         "http://h/ and git+HTTPS://h/r//a",
		"ssh://git@h/r and http://h/me@work":                    "ssh://git@h/r and http://h/me@work",
		"http://h/a?path=/b&jwt=SECRET&ref=c;x=SECRET":          "http://h/a?path=/b&jwt=REDACTED&ref=REDACTED",
		"<a>http://h/?x=SECRET</a><b>http://h/?y=SECRET</b>":    "<a>http://h/?x=REDACTED</a><b>http://h/?y=REDACTED</b>",
		"http://h/a?SECRET":                                     "http://h/a?REDACTED",
		"http://h/a?SECRET==":                                   "http://h/a?REDACTED",
		`"a.yaml?code=SECRET" is wrong`:                         `"a.yaml?code=REDACTED" is wrong`,
		"git+http://h/r//a.yaml?ref=v1":                         "git+http://h/r//a.yaml?ref=v1",
		"did you mean http://h/a? Or b?":                        "did you mean http://h/a? Or b?",
		`<?xml version="1.0"?>`:                                 `<?xml version="1.0"?>`,
	} {
		got := auth.RedactMessage(text)
		if got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
		if again := auth.RedactMessage(got); again != got {
			t.Errorf("%s: a second pass gives %s", text, again)
		}
	}
}
