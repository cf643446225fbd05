package local

// This file stands in for the credentials of a private farm, with the user's own passwords.

import (
	"errors"
	"maps"
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/jenkins/freestyle"
	"github.com/rosfarm/rosfarm/planner"
)

// namedByURL gives each credential its URL for an id. Passwords are then looked up
// by host, so that a farm cannot have that of one host sent to another.
func namedByURL(credentials config.Credentials) config.Credentials {
	named := slices.Clone(credentials)
	for i := range named {
		named[i].ID = named[i].URL
	}
	return named
}

// Password takes a URL for the credential; see namedByURL.
func (f *localFarm) Password(credential string) (user, password string, err error) {
	if !f.passwords[credential] {
		return "", "", errors.New("only Jenkins has it")
	}
	return fetch.Password(credential)
}

// bind gives a job passwords that its XML does not ask for.
func (s *site) bind(job *freestyle.Job, credentials config.Credentials) {
	for _, c := range credentials {
		job.AddPassword(c.ID, c.UserVariable(), c.PasswordVariable())
	}
	s.need(credentials)
}

func (s *site) need(credentials config.Credentials) {
	for _, c := range credentials {
		s.passwords[c.ID] = true
	}
}

// signInCheckouts does for a job's checkouts what Jenkins' git plugin would.
func (s *site) signInCheckouts(parsed *freestyle.Job, job *planner.Job, beside []checkout) error {
	var urls []string
	if job.Checkout != nil && job.Checkout.Type == "git" {
		urls = append(urls, job.Checkout.URL)
	}
	for _, c := range beside {
		urls = append(urls, c.url)
	}

	credentials := s.farm.Settings.Credentials.ForAny(urls...)
	lines, err := s.renderer.SignIn(job.Farm, planner.Passwords{Bound: credentials})
	parsed.BeforeCheckouts(lines)
	s.bind(parsed, credentials)
	return err
}

// checkPasswords reports the passwords that the jobs need and the user has not given.
func (s *site) checkPasswords() error {
	var problems []error
	for _, url := range slices.Sorted(maps.Keys(s.passwords)) {
		_, _, err := fetch.Password(url)
		problems = append(problems, err)
	}
	return allOf(problems...)
}
