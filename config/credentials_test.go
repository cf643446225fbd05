package config_test

import (
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func withCredentials(entries string) ft.Files {
	return withRelease("").Edit("index.yaml", "rosfarm: {", "rosfarm: {credentials: {"+entries+"}, ")
}

func TestWhichCredentialChecksOut(t *testing.T) {
	files := withCredentials("'https://Git.example.org/team/secret/': secret, 'https://git.example.org/team': team")
	files["index.yaml"] += `git_credentials:
  "https://forge.example.org/open/": ""
  "https://forge.example.org/.*": forge
  "git@a|git@b": key
  "https://forge.example.org/later/.*": later
  "https://git.example.org/team/own": own
`
	farm := mustLoad(t, files)
	noWarnings(t, farm)

	for url, want := range map[string]string{
		"https://forge.example.org/a.git":                 "forge",
		"HTTPS://FORGE.example.org/a.git":                 "forge",
		"https://forge.example.org/later/a.git":           "forge",
		"https://forge.example.org/open/a.git":            "",
		"https://example.org/https://forge.example.org/a": "",
		"git@b:a.git":                                    "key",
		"ssh://git@b/a.git":                              "",
		"https://git.example.org/team/own.git":           "own",
		"https://git.example.org/team":                   "team",
		"https://me@GIT.example.org/team/a.git":          "team",
		"https://git.example.org/team/secret/a.git":      "secret",
		"https://git.example.org/team/secrets.git":       "team",
		"https://git.example.org/teams/a.git":            "",
		"https://git.example.org/Team/a.git":             "",
		"http://git.example.org/team/a.git":              "",
		"https://git.example.org:444/team/a.git":         "",
		"https://git.example.org@example.com/team/a.git": "",
	} {
		equal(t, url, farm.CheckoutCredentialID(config.Checkout{Type: "git", URL: url}), want)
	}
	equal(t, "svn", farm.CheckoutCredentialID(config.Checkout{Type: "svn", URL: "https://forge.example.org/a"}), "")
}

func TestBadCredentials(t *testing.T) {
	const notAStart = "a key must be the start of http or https URLs"
	for entries, want := range map[string]string{
		"example.org: id":                                        notAStart,
		"'ssh://example.org': id":                                notAStart,
		"'https://example.org/.*': id":                           notAStart,
		"'https://example.org/a/..': id":                         notAStart,
		"'https://example.org/$releasever': id":                  notAStart,
		"'https://example.org/?key=hunter2': id":                 notAStart,
		"'https://example.org': ''":                              "https://example.org needs the id of a Jenkins credential",
		"'https://example.org': [a]":                             "must be text",
		"'https://example.org': a, 'https://example.org/': b":    "https://example.org is named twice",
		"'https://me:hunter2@example.org': {user: me, also: it}": "must be text",
	} {
		_, err := load(t, withCredentials(entries))
		ft.Contains(t, err, "index.yaml:5:", want)
		lacks(t, err, "hunter2")
	}

	for _, pattern := range []string{"a)(b", "https://(?!open)"} {
		files := withRelease("")
		files["index.yaml"] += "git_credentials: {'" + pattern + "': id}\n"
		_, err := load(t, files)
		ft.Contains(t, err, "index.yaml:10:", "git_credentials: error parsing regexp")
	}
}

func TestUnencryptedPassword(t *testing.T) {
	warns(t, mustLoad(t, withCredentials("'http://example.org/apt': id")), "cross the network unencrypted")
	noWarnings(t, mustLoad(t, withCredentials("'http://127.0.0.1:81/apt': id")))
}

func TestBoundPasswordsComeFirst(t *testing.T) {
	for name, value := range map[string]string{
		"NETRC":                    t.TempDir() + "/none",
		"ROSFARM_AUTH_EXAMPLE_ORG": "host:0",
		"ROSFARM_URL_1":            "https://example.org/team/secret",
		"ROSFARM_USER_1":           "secret",
		"ROSFARM_PASSWORD_1":       "1",
		"ROSFARM_URL_2":            "https://example.org/team/",
		"ROSFARM_USER_2":           "team",
		"ROSFARM_PASSWORD_2":       "a:b",
		"ROSFARM_URL_3":            "https://example.org/team/unbound",
	} {
		t.Setenv(name, value)
	}

	for url, want := range map[string]string{
		"https://example.org/team/secret/a":  "secret 1",
		"https://example.org/team/a":         "team a:b",
		"https://example.org/team/unbound/a": "team a:b",
		"https://example.org/teams":          "host 0",
		"http://example.org/team/a":          "host 0",
	} {
		user, password, err := fetch.Password(url)
		ft.OK(t, err)
		equal(t, url, user+" "+password, want)
	}

	_, _, err := fetch.Password("https://example.com/team")
	ft.Contains(t, err, "https://example.com/team needs a password", "ROSFARM_AUTH_EXAMPLE_COM")
}
