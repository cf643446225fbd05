package auth

import (
	"net/url"
	"os"
	"regexp"
	"strings"
)

// A job gets each Jenkins credential in three variables. Their names end in the same number.
const (
	URLVariable      = "ROSFARM_URL_"
	UserVariable     = "ROSFARM_USER_"
	PasswordVariable = "ROSFARM_PASSWORD_"
)

// plainUser matches a user's name before a host, unless it would need quotes in git's settings.
var plainUser = regexp.MustCompile(`^[\w.~%+-]*@`)

// Prefix returns a web URL in the form that [Below] takes, or "" for any other text.
func Prefix(address string) string {
	return strings.TrimRight(normal(address), "/")
}

// normal returns a web URL without its user, and with its host in lower case.
func normal(address string) string {
	scheme, rest, _ := strings.Cut(address, "://")
	if scheme != "http" && scheme != "https" {
		return ""
	}

	host, _, _ := strings.Cut(rest, "/")
	path := rest[len(host):]
	if strings.Contains(host, "@") {
		host = plainUser.ReplaceAllString(host, "")
	}
	return scheme + "://" + strings.ToLower(host) + path
}

// Below reports whether a URL is the prefix or lies below it, and returns what follows the prefix.
func Below(prefix, address string) (rest string, isBelow bool) {
	rest, isBelow = strings.CutPrefix(normal(address), prefix)
	endsAtBoundary := rest == "" || rest[0] == '/' || rest[0] == '?'
	return rest, prefix != "" && isBelow && endsAtBoundary
}

// bound returns the credentials of the longest URLVariable that a URL is below.
func bound(u *url.URL) (credentials Credentials, found bool) {
	longest := ""
	for _, variable := range os.Environ() {
		setting, isURL := strings.CutPrefix(variable, URLVariable)
		if !isURL {
			continue
		}
		number, value, _ := strings.Cut(setting, "=")
		prefix := Prefix(value)
		password := os.Getenv(PasswordVariable + number)

		if _, isBelow := Below(prefix, u.String()); isBelow && password != "" && len(prefix) > len(longest) {
			longest = prefix
			credentials = Credentials{User: os.Getenv(UserVariable + number), Secret: password}
		}
	}
	return credentials, longest != ""
}
