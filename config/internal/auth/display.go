package auth

import (
	"regexp"
	"slices"
	"strings"
)

// harmlessParameters choose a revision, a file or a form on the usual git and web servers.
var harmlessParameters = []string{
	"ref", "ref_type", "branch", "tag", "rev", "at", "version", "api-version",
	"path", "format", "inline", "raw", "download", "view", "lang", "page", "job",
}

var (
	// webUser matches an http URL up to the end of its user part. Its group is the scheme.
	webUser = regexp.MustCompile(`(?i)(https?://)[^/?#\s"<>]*@`)
	// wordWithQuery matches a URL or a relative reference that has a query.
	wordWithQuery = regexp.MustCompile(`[^\s"]*\?[^\s"]+`)
)

// RedactMessage prepares text for people. A secret can have any length and go by any name,
// so it shows no user part of an http URL, and of a query only the values that are known to be harmless.
func RedactMessage(s string) string {
	if strings.Contains(s, "@") {
		s = webUser.ReplaceAllString(withoutPasswords(s), "$1")
	}
	if strings.Contains(s, "?") {
		s = wordWithQuery.ReplaceAllStringFunc(s, withoutQueryValues)
	}
	return s
}

func withoutQueryValues(word string) string {
	// In XML, a closing tag ends the URL.
	if text, rest, isXML := strings.Cut(word, "</"); isXML {
		return withoutQueryValues(text) + "</" + withoutQueryValues(rest)
	}

	reference := strings.TrimRight(word, ".,:;')")
	punctuation := word[len(reference):]

	base, query, _ := strings.Cut(reference, "?")
	isQuery := strings.Contains(base, "://") || strings.Contains(query, "=")
	if query == "" || !isQuery {
		return word
	}

	// A git+ location can have two queries: its repository's, then ?ref=.
	var queries []string
	for query := range strings.SplitSeq(query, "?") {
		parameters := strings.Split(query, "&")
		for i, parameter := range parameters {
			parameters[i] = withoutValue(parameter)
		}
		queries = append(queries, strings.Join(parameters, "&"))
	}
	return base + "?" + strings.Join(queries, "?") + punctuation
}

func withoutValue(parameter string) string {
	name, value, _ := strings.Cut(parameter, "=")
	// Some servers separate parameters with a semicolon, so another one can hide in a value.
	isHarmless := slices.Contains(harmlessParameters, name) && !strings.Contains(value, "=")

	switch {
	case isHarmless || parameter == "":
		return parameter
	case strings.Trim(value, "=") == "":
		// A token may stand alone, and end in base64's padding.
		return hidden
	}
	return name + "=" + hidden
}
