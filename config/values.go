package config

import (
	"net/mail"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

const nameRule = "Jenkins and the agent scripts take only letters, digits and _ . + - in names, with no leading dash and no dot at either end"

var (
	safeName    = regexp.MustCompile(`^[A-Za-z0-9_]([A-Za-z0-9_.+-]*[A-Za-z0-9_+-])?$`)
	unprintable = regexp.MustCompile(`[\x00-\x1f\x7f\x{fffd}]`)
	sshName     = regexp.MustCompile(`^[A-Za-z0-9_][A-Za-z0-9_.@-]*$`)
)

// shellActive are the characters that break the Dockerfiles into which the
// agent scripts paste some values without quoting. "$" gets through.
const shellActive = " \t\n\"'`\\&;|<>()"

// checkedName reads a name that becomes part of job names, paths and commands.
func checkedName(v doc.Value) string { return checkName(v, v.Text()) }

func checkName(at doc.Value, name string) string {
	if !safeName.MatchString(name) {
		at.Errorf("%q cannot be used as a name: %s", name, nameRule)
	}
	return name
}

// carried checks a value that the agent scripts pass on unquoted.
func carried(at doc.Value, s string) string {
	if i := strings.IndexAny(s, shellActive); i >= 0 {
		at.Errorf("%s holds %q, which ros_buildfarm's agent scripts cannot carry: they pass the value on unquoted", at.Name(), s[i:i+1])
	}
	return s
}

func carriedURL(v doc.Value) string { return carried(v, v.URL()) }

// word reads an item of a list that reaches an agent script as one argument.
func word(v doc.Value) string {
	if strings.HasPrefix(v.Text(), "-") {
		v.Errorf("%s holds %q, which the agent scripts would take for an option", v.Name(), v.Text())
	}
	return carried(v, v.Text())
}

func sshPart(v doc.Value, fallback string) string {
	s := v.Or(fallback)
	if s != "" && !sshName.MatchString(s) {
		v.Errorf("%s is not a user or host name that ssh takes: %q", v.Name(), s)
	}
	return s
}

func jenkinsURL(v doc.Value) string {
	s := v.URL()
	if u, err := url.Parse(s); s != "" && (err != nil || u.Host == "" || u.Scheme != "http" && u.Scheme != "https") {
		v.Errorf("jenkins_url must be an http or https URL, not %q", s)
	}
	return strings.TrimRight(s, "/")
}

// emails returns sorted, distinct addresses.
func emails(v doc.Value) []string {
	list := doc.Each(v, func(item doc.Value) string {
		s := item.Text()
		if a, err := mail.ParseAddress(s); err != nil || a.Address != s {
			item.Warnf("mail-address", "%q is not a plain mail address", s)
		}
		return s
	})
	slices.Sort(list)
	return slices.Compact(list)
}

func entries(v doc.Value) []Entry {
	return doc.Each(v, func(item doc.Value) Entry {
		e := Entry{Name: item.Text(), Pos: item.Pos(), Comment: item.Node().Comment}
		if e.Comment == "" {
			e.Comment = v.Node().Comment // after a list on one line
		}
		return e
	})
}

// packageRepositories pairs a section's list of URLs with its list of keys.
func packageRepositories(v doc.Value, urlsKey, keysKey string) []PackageRepository {
	s := v.Section()
	urls, keys := s.Get(urlsKey).Items(), s.Get(keysKey).Items()
	s.Done()
	if len(urls) != len(keys) {
		v.Errorf("%s has %d %s but %d %s; give one key per URL, '' for an unsigned repository", v.Name(), len(urls), urlsKey, len(keys), keysKey)
		return nil
	}
	var repos []PackageRepository
	for i := range urls {
		repos = addRepository(repos, PackageRepository{carriedURL(urls[i]), keys[i].Block()})
	}
	return repos
}

func addRepository(repos []PackageRepository, r PackageRepository) []PackageRepository {
	if r.URL == "" || slices.ContainsFunc(repos, func(have PackageRepository) bool { return have.URL == r.URL }) {
		return repos
	}
	return append(slices.Clip(repos), r)
}

var statuses = []string{"developed", "maintained", "unmaintained", "end-of-life"}

// Valid reports whether the status is empty or one of REP 141's.
func (s Status) Valid() bool { return s.Status == "" || slices.Contains(statuses, s.Status) }

func status(v doc.Value) string {
	s := v.Text()
	if !(Status{Status: s}).Valid() {
		v.Warnf("status", "status %q is not one of %s%s", s, strings.Join(statuses, ", "), diag.Suggest(s, statuses))
	}
	return s
}
