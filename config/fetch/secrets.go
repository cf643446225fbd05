package fetch

import (
	"fmt"
	"net/url"

	"github.com/rosfarm/rosfarm/config/internal/auth"
)

// Password returns what this machine's user has given rosfarm for a web URL.
// Its error says where to give it.
func Password(address string) (user, password string, err error) {
	u, err := url.Parse(address)
	if err != nil {
		return "", "", err
	}
	credentials, _ := auth.For(u)
	if credentials.Secret == "" {
		return "", "", fmt.Errorf("%s needs a password; %s", address, auth.Advice(u.Hostname()))
	}
	return credentials.User, credentials.Secret, nil
}

// Redact removes from the URLs in s what is surely a password or token. The rest stays,
// since the URLs go into jobs and caches. Whatever people read takes [RedactMessage].
func Redact(s string) string {
	return auth.Redact(s)
}

// RedactMessage prepares text for people. A secret can have any length and go by any name,
// so it shows no user part of an http URL, and of a query only the values that are known to be harmless.
func RedactMessage(s string) string {
	return auth.RedactMessage(s)
}

// CheckURL refuses a URL whose password cannot be told from its host and path,
// such as http://me:ab/cd@example.org/. The error shows nothing of the URL.
// Text that is no URL passes.
func CheckURL(s string) error {
	return auth.CheckURL(s)
}

// NetrcProblem returns what is wrong with the user's netrc file, provided that
// the Fetcher has asked another machine for a file. The error shows no secret.
func (f *Fetcher) NetrcProblem() error {
	if !f.wentOut.Load() {
		return nil
	}
	return auth.CheckNetrc()
}
