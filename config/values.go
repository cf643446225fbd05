package config

import (
	"cmp"
	"net/mail"
	"slices"

	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// emails returns sorted, distinct addresses.
func emails(list doc.Value) []string {
	addresses := doc.Each(list, email)
	slices.Sort(addresses)
	return slices.Compact(addresses)
}

func email(v doc.Value) string {
	text := v.Text()
	parsed, err := mail.ParseAddress(text)
	if err != nil || parsed.Address != text {
		v.Warnf("mail-address", "%q is not a plain mail address", text)
	}
	return text
}

// entries reads a list of names, each with its place and comment.
func entries(list doc.Value) []Entry {
	return doc.Each(orAbsent(list), func(item doc.Value) Entry {
		return Entry{
			Name: item.Text(),
			Pos:  item.Pos(),
			// A comment after a list on one line belongs to all of its items.
			Comment: cmp.Or(item.Node().Comment, list.Node().Comment),
		}
	})
}

// credentialID reads the id of a Jenkins credential, which may be empty.
func credentialID(v doc.Value, consequenceIfEmpty string) string {
	warnIfEmptyCredential(v, consequenceIfEmpty)
	return v.Text()
}

// warnIfEmptyCredential warns of a key that is there but names no credential.
func warnIfEmptyCredential(v doc.Value, consequence string) {
	if v.Node() != nil && v.Text() == "" {
		v.Warnf("empty-credential", "%s is empty, so %s", v.Name(), consequence)
	}
}

// packageRepositories pairs a section's list of URLs with its list of keys.
func packageRepositories(v doc.Value, urlsKey, keysKey string) []PackageRepository {
	s := optionalSection(v)
	urls := s.Get(urlsKey).Items()
	keys := s.Get(keysKey).Items()
	s.Done()

	if len(urls) != len(keys) {
		breaksJobs(v, "%s has %d %s but %d %s; give one key per URL, '' for an unsigned repository",
			v.Name(), len(urls), urlsKey, len(keys), keysKey)
		return nil
	}

	var repositories []PackageRepository
	for i, url := range urls {
		repository := PackageRepository{URL: carriedURL(url), Key: keys[i].Block()}
		repositories = addRepository(repositories, repository)
	}
	return repositories
}

// addRepository returns the list with r at its end, unless r's URL is empty or
// already there. It leaves the given list as it is, because targets share theirs.
func addRepository(list []PackageRepository, r PackageRepository) []PackageRepository {
	if r.URL == "" || hasRepository(list, r.URL) {
		return list
	}
	return append(slices.Clip(list), r)
}

func hasRepository(list []PackageRepository, url string) bool {
	return slices.ContainsFunc(list, func(r PackageRepository) bool { return r.URL == url })
}
