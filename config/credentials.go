package config

import (
	"cmp"
	"net"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/internal/auth"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// Credential is an entry of the setting credentials: the Jenkins credential, a
// user name with a password, that opens a URL and all that is below it.
type Credential struct {
	// URL has no slash at its end.
	URL string `json:"url"`
	ID  string `json:"credential_id"`
	// Number is the entry's place in the index, from 1.
	Number int      `json:"-"`
	Pos    diag.Pos `json:"-"`
}

// URLVariable names the variable in which a job's steps find the URL.
func (c Credential) URLVariable() string { return auth.URLVariable + strconv.Itoa(c.Number) }

// UserVariable names the variable in which a job's steps find the user's name.
func (c Credential) UserVariable() string { return auth.UserVariable + strconv.Itoa(c.Number) }

// PasswordVariable names the variable in which a job's steps find the password.
func (c Credential) PasswordVariable() string { return auth.PasswordVariable + strconv.Itoa(c.Number) }

// StartOf returns the start of a URL that the credential opens, as that URL
// spells it. It may have a user's name, or capitals in the host.
func (c Credential) StartOf(address string) string {
	rest, _ := auth.Below(c.URL, address)
	return strings.TrimSuffix(address, rest)
}

// Credentials are sorted by URL, so each comes after those that it is below.
type Credentials []Credential

// For returns the credential that opens a URL, or nil. Of several, the longest URL counts.
func (all Credentials) For(address string) *Credential {
	for i := range slices.Backward(all) {
		if _, isBelow := auth.Below(all[i].URL, address); isBelow {
			return &all[i]
		}
	}
	return nil
}

// ForAny returns the credentials that open one of some URLs.
func (all Credentials) ForAny(addresses ...string) Credentials {
	var used Credentials
	for _, address := range addresses {
		if c := all.For(address); c != nil && !slices.Contains(used, *c) {
			used = append(used, *c)
		}
	}
	slices.SortFunc(used, byURL)
	return used
}

func byURL(a, b Credential) int { return cmp.Compare(a.URL, b.URL) }

// plainPrefix matches the URLs that git's settings can hold as they are.
var plainPrefix = regexp.MustCompile(`^https?://([\w.-]+|\[[0-9a-f:]+\])(:\d+)?(/\.?[\w~%+@,-][\w.~%+@,-]*)*$`)

func readCredentials(v doc.Value) Credentials {
	var all Credentials
	for key, value := range v.Pairs {
		c := Credential{
			URL:    auth.Prefix(key.URL()),
			Number: len(all) + 1,
			Pos:    key.Pos(),
		}
		// The key is not shown before it is known to hold no secret.
		if !plainPrefix.MatchString(c.URL) {
			key.Errorf("credentials: a key must be the start of http or https URLs, " +
				"such as https://git.example.org/team, with no pattern, variable or query")
			continue
		}

		c.ID = value.Text()
		if c.ID == "" {
			key.Errorf("credentials: %s needs the id of a Jenkins credential", c.URL)
		}
		if slices.ContainsFunc(all, func(other Credential) bool { return other.URL == c.URL }) {
			key.Errorf("credentials: %s is named twice", c.URL)
		}
		if travelsInTheClear(c.URL) {
			key.Warnf("plain-password", "the password for %s will cross the network unencrypted; use https", c.URL)
		}
		all = append(all, c)
	}

	slices.SortFunc(all, byURL)
	return all
}

func travelsInTheClear(address string) bool {
	u, err := url.Parse(address)
	if err != nil || u.Scheme != "http" {
		return false
	}
	return u.Hostname() != "localhost" && !net.ParseIP(u.Hostname()).IsLoopback()
}

// GitCredential is an entry of git_credentials: the Jenkins credential, of any
// kind, with which Jenkins checks out the repositories that match a pattern.
type GitCredential struct {
	// Pattern is a regular expression for the start of a URL. It ignores case.
	Pattern string `json:"pattern"`
	ID      string `json:"credential_id"`

	compiled *regexp.Regexp
}

func readGitCredentials(v doc.Value) []GitCredential {
	var all []GitCredential
	for key, value := range v.Pairs {
		c := GitCredential{Pattern: key.Text(), ID: value.Text()}

		// The pattern is tried alone first, since "a)(b" would pass inside a group.
		_, err := regexp.Compile(c.Pattern)
		if err == nil {
			c.compiled, err = regexp.Compile(`(?i)^(?:` + c.Pattern + `)`)
		}
		if err != nil {
			breaksJobs(key, "git_credentials: %s", auth.RedactMessage(err.Error()))
			continue
		}
		all = append(all, c)
	}
	return all
}

// CheckoutCredentialID returns the credential that the index gives for Jenkins'
// checkout of one repository, or "" if only [Farm.GitCredentialID] is left.
func (f *Farm) CheckoutCredentialID(c Checkout) string {
	for _, entry := range f.GitCredentials {
		if c.Type == "git" && entry.compiled.MatchString(c.URL) {
			return entry.ID
		}
	}
	if credential := f.Settings.Credentials.For(c.URL); credential != nil {
		return credential.ID
	}
	return ""
}
