// Package auth finds the credentials for a host and keeps them out of text.
package auth

import (
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/bgentry/go-netrc/netrc"
)

// For returns the credentials for a host name: from ROSFARM_AUTH_<HOST>, else
// from its own entry in the netrc file. A netrc "default" entry is not used,
// because any host that a farm's files name would receive it.
func For(host string) (user, secret string, ok bool) {
	if value := os.Getenv(EnvName(host)); value != "" {
		if user, secret, ok = strings.Cut(value, ":"); ok {
			return user, secret, true
		}
		return "git", value, true
	}
	path := os.Getenv("NETRC")
	if path == "" {
		home, err := os.UserHomeDir()
		if err != nil {
			return "", "", false
		}
		path = filepath.Join(home, ".netrc")
	}
	machine, err := netrc.FindMachine(path, host)
	if err != nil || machine == nil || machine.IsDefault() {
		return "", "", false
	}
	return machine.Login, machine.Password, true
}

// EnvName names a host's variable. A dash becomes two underscores, so that
// git-example.org does not get the secret of git.example.org.
func EnvName(host string) string {
	return "ROSFARM_AUTH_" + strings.ToUpper(strings.NewReplacer(".", "_", "-", "__", "_", "___").Replace(host))
}

// Transport adds each request's own host's credentials, so that a redirect
// never carries them elsewhere.
type Transport struct{ Base http.RoundTripper }

// RoundTrip implements [http.RoundTripper].
func (t Transport) RoundTrip(req *http.Request) (*http.Response, error) {
	downgraded := req.Response != nil && req.Response.Request.URL.Scheme == "https" && req.URL.Scheme != "https"
	if req.Header.Get("Authorization") == "" && !downgraded {
		if user, secret, ok := For(req.URL.Hostname()); ok {
			req = req.Clone(req.Context())
			req.SetBasicAuth(user, secret)
		}
	}
	return t.Base.RoundTrip(req)
}

var (
	userInfo    = regexp.MustCompile(`([a-zA-Z][a-zA-Z0-9+.-]*://)([^/\s]*)@`)
	secretParam = regexp.MustCompile(`(?i)([?&][a-z0-9_-]*(?:token|secret|password|signature|sig|key)=)[^&\s"]+`)
)

// shortestToken separates a user name such as "git" from a token that stands
// where the user name would.
const shortestToken = 20

// Redact removes passwords and tokens from the URLs in s.
func Redact(s string) string {
	if strings.Contains(s, "@") {
		s = userInfo.ReplaceAllStringFunc(s, func(match string) string {
			m := userInfo.FindStringSubmatch(match)
			if user, err := url.PathUnescape(m[2]); err == nil && !strings.Contains(user, ":") && len(user) < shortestToken {
				return match
			}
			return m[1]
		})
	}
	if strings.Contains(s, "?") {
		s = secretParam.ReplaceAllString(s, "${1}REDACTED")
	}
	return s
}
