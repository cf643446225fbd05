// Package auth finds the credentials for a host, and keeps secrets out of text.
package auth

import (
	"fmt"
	"net/http"
	"net/url"
	"os"
	"strings"
	"unicode"
)

// Credentials are a user's name, and a password or token.
type Credentials struct {
	User   string
	Secret string
}

// For returns the credentials for a URL: those written in it, else those that a job
// has bound for it, else those in its host's variable (see [EnvName]), else those
// in the netrc file.
func For(u *url.URL) (Credentials, bool) {
	user := u.User.Username()
	password, hasPassword := u.User.Password()
	if hasPassword || len(user) >= shortestToken {
		return Credentials{User: user, Secret: password}, true
	}

	if strings.ContainsFunc(u.Host, passesForASCII) {
		return Credentials{}, false
	}
	if credentials, found := bound(u); found {
		return credentials, true
	}
	if value := os.Getenv(EnvName(u.Hostname())); value != "" {
		return fromVariable(value), true
	}

	// The entries before a fault still count. Advice reports the fault.
	entries, _ := readNetrc()
	return entries.find(u.Hostname(), user)
}

// passesForASCII reports whether a letter becomes an ASCII one in the other case.
// Hosts are compared in any case, and gıt.example.org is not git.example.org.
func passesForASCII(r rune) bool {
	return r > unicode.MaxASCII && min(unicode.ToUpper(r), unicode.ToLower(r)) <= unicode.MaxASCII
}

// fromVariable reads "user:secret", or a token alone.
func fromVariable(value string) Credentials {
	user, secret, hasUser := strings.Cut(value, ":")
	if !hasUser {
		return Credentials{User: "git", Secret: value}
	}
	return Credentials{User: user, Secret: secret}
}

var hostToVariable = strings.NewReplacer(".", "_", "-", "__", "_", "___")

// EnvName names a host's variable. A dash becomes two underscores, so that
// git-example.org does not get the secret of git.example.org.
func EnvName(host string) string {
	return "ROSFARM_AUTH_" + strings.ToUpper(hostToVariable.Replace(host))
}

// Advice tells a user whom host has refused where credentials go, and why the
// netrc file gave none if that is not obvious.
func Advice(host string) string {
	advice := "give credentials in ~/.netrc or " + EnvName(host)

	entries, err := readNetrc()
	if err != nil {
		return fmt.Sprintf("%s (%v)", advice, err)
	}
	if _, found := entries.find(host, ""); !found && entries.hasDefault() {
		return advice + " (netrc's default entry is sent to no host; add a machine entry)"
	}
	return advice
}

// Transport adds the credentials of each request's own host, so that a redirect
// never carries them elsewhere.
type Transport struct {
	Base http.RoundTripper
}

// RoundTrip implements [http.RoundTripper].
func (t Transport) RoundTrip(req *http.Request) (*http.Response, error) {
	if isAuthorized(req) || LeavesTLS(req) {
		return t.Base.RoundTrip(req)
	}

	if credentials, ok := For(req.URL); ok {
		req = req.Clone(req.Context())
		req.SetBasicAuth(credentials.User, credentials.Secret)
	}
	return t.Base.RoundTrip(req)
}

// isAuthorized reports whether a request has a secret already. The name alone
// that https://me@example.org gives is none.
func isAuthorized(req *http.Request) bool {
	user, password, _ := req.BasicAuth()
	return password != "" || len(user) >= shortestToken
}

// LeavesTLS reports whether a request follows a redirect from https to http.
func LeavesTLS(req *http.Request) bool {
	if req.URL.Scheme == "https" {
		return false
	}
	for earlier := req.Response; earlier != nil; earlier = earlier.Request.Response {
		if earlier.Request.URL.Scheme == "https" {
			return true
		}
	}
	return false
}
