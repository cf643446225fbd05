package auth

import (
	"errors"
	"net/netip"
	"net/url"
	"regexp"
	"strings"
)

// shortestToken separates a user name such as "git" from a token that stands
// where the user name would.
const shortestToken = 20

// hidden stands in for a query's value.
const hidden = "REDACTED"

var (
	// afterScheme matches a URL from its "://" on.
	afterScheme = regexp.MustCompile(`://\S+`)
	secretParam = regexp.MustCompile(`(?i)([?&][a-z0-9_-]*(?:token|secret|password|signature|sig|key)=)[^&\s"]+`)

	hostAndPort = regexp.MustCompile(`^(\[[^\]]+\]|[^:\[\]]+)(:[0-9]{1,5})?$`)
	domainName  = regexp.MustCompile(`^([\pL0-9_-]+\.)+\pL[\pL0-9-]+\.?$`)
	// nextInList matches what a parser takes for the host in http://a,http://b.
	nextInList = regexp.MustCompile(`[,; ][a-z]+:$`)
	version    = regexp.MustCompile(`^v?[0-9]+(\.[0-9]+){0,2}$`)
)

var errUnescapedPassword = errors.New("the URL is not shown, because it seems to hold a password " +
	"with an unescaped /, ?, # or space; take the password out or escape it (/ is %2F), " +
	"or if there is none, write the URL's @ as %40")

// CheckURL refuses a URL whose password cannot be told from its host and path,
// such as http://me:ab/cd@example.org/. The error shows nothing of the URL.
func CheckURL(s string) error {
	_, address, isURL := strings.Cut(s, "://")
	if !isURL {
		return nil
	}

	user, _ := cutUser(address)
	hasSpacedPassword := strings.Contains(user, ":") && strings.ContainsAny(user, " \t\n")
	if hasSpacedPassword || passwordOverruns(address) {
		return errUnescapedPassword
	}
	return nil
}

// cutAuthority splits a URL without its scheme where a parser takes the host to end.
func cutAuthority(address string) (authority, rest string) {
	end := strings.IndexAny(address, "/?#")
	if end < 0 {
		return address, ""
	}
	return address[:end], address[end:]
}

// cutUser splits a URL without its scheme at the @ before the host.
func cutUser(address string) (user, rest string) {
	authority, _ := cutAuthority(address)
	at := strings.LastIndex(authority, "@")
	if at < 0 {
		return "", address
	}
	return address[:at], address[at+1:]
}

// passwordOverruns reports whether a URL without its scheme seems to have a
// password that runs past the place where a parser takes the host to end. The
// parser would read me:12/34@example.org as the host "me", the port 12 and a path.
// But example.org:8080/farm@main is just that, so both readings are weighed.
func passwordOverruns(address string) bool {
	user, afterUser := cutUser(address)
	parsedHost, path := cutAuthority(afterUser)
	at := strings.LastIndex(path, "@")
	if at < 0 {
		return false
	}

	hasPassword := strings.Contains(user, ":")
	if !hasPassword && !strings.Contains(parsedHost, ":") {
		return false
	}
	if nextInList.MatchString(parsedHost) && strings.HasPrefix(path, "//") {
		return passwordOverruns(strings.TrimPrefix(path, "//"))
	}

	name, wellFormed := hostName(parsedHost)
	otherHost, _ := cutAuthority(path[at+1:])
	otherName, otherWellFormed := hostName(otherHost)
	switch {
	case !wellFormed:
		return true
	case isAddress(name):
		return false
	case domainName.MatchString(name):
		return hasPassword && (isAddress(otherName) || domainName.MatchString(otherName))
	}
	// A single word is as likely to be a user's name as a host's.
	return otherWellFormed && !version.MatchString(otherName)
}

// hostName returns the name in NAME or NAME:PORT.
func hostName(host string) (name string, wellFormed bool) {
	match := hostAndPort.FindStringSubmatch(host)
	if match == nil {
		return "", false
	}
	return match[1], true
}

func isAddress(name string) bool {
	_, err := netip.ParseAddr(strings.Trim(name, "[]"))
	return err == nil || name == "localhost"
}

// Redact removes from the URLs in s what is surely a password or token. The rest stays,
// since the URLs go into jobs and caches. Whatever people read takes [RedactMessage].
func Redact(s string) string {
	s = withoutPasswords(s)
	if strings.Contains(s, "?") {
		s = secretParam.ReplaceAllString(s, "${1}"+hidden)
	}
	return s
}

func withoutPasswords(s string) string {
	if !strings.Contains(s, "@") {
		return s
	}
	return afterScheme.ReplaceAllStringFunc(s, func(match string) string {
		return "://" + withoutPassword(strings.TrimPrefix(match, "://"))
	})
}

// withoutPassword takes a URL without its scheme.
func withoutPassword(address string) string {
	if passwordOverruns(address) {
		return address[strings.LastIndex(address, "@")+1:]
	}

	// The rest may hold another URL, as that of a proxy does.
	user, rest := cutUser(address)
	rest = withoutPasswords(rest)
	if user == "" || isSecret(user) {
		return rest
	}
	return user + "@" + rest
}

// isSecret reports whether what stands before a URL's host is more than a name.
func isSecret(user string) bool {
	name, err := url.PathUnescape(user)
	return err != nil || strings.Contains(name, ":") || len(name) >= shortestToken
}
