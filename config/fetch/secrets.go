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

// Redact removes passwords and tokens from the URLs in s. What is no secret
// stays, so that the URLs can go into jobs.
func Redact(s string) string {
	return auth.Redact(s)
}

// RedactMessage is [Redact] for text that people read. Since a secret can go by
// any name, it hides every value of a query except that of ref.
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
