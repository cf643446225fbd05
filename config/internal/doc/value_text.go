package doc

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/internal/auth"
)

// JobRule is the code of a problem that would give a broken or unsafe job, in a
// file that can be read all the same. Readers report it as a warning, and the
// loader turns it into an error unless the caller makes no jobs.
const JobRule = "job-rule"

// Block returns a scalar as written, line breaks included.
func (v Value) Block() string {
	if !v.expect(Scalar, "text") {
		return ""
	}

	text := v.node.Text
	if strings.ContainsFunc(text, isControl) || !utf8.ValidString(text) {
		v.Warnf(JobRule, "%s holds a control character, which a job's XML cannot carry", v.name)
		return strings.Map(replaceControl, text)
	}
	if v.node.Relative {
		loc, _ := v.Location()
		return loc.URL()
	}
	return text
}

// replaceControl makes a control character harmless to a terminal.
func replaceControl(r rune) rune {
	if isControl(r) {
		return utf8.RuneError
	}
	return r
}

// Text returns a scalar without the white space around it.
func (v Value) Text() string {
	return strings.TrimSpace(v.Block())
}

// PythonText returns the text as Python prints it: an unquoted yes is "True".
func (v Value) PythonText() string {
	text := v.Block()
	if text == "" {
		return ""
	}

	value, isBool := plainBool(v.node)
	switch {
	case !isBool:
		return text
	case value:
		return "True"
	default:
		return "False"
	}
}

// Or returns the text, or fallback if there is none.
func (v Value) Or(fallback string) string {
	return cmp.Or(v.Text(), fallback)
}

// OneOf returns the text, which must be one of choices, or "" if there is none.
func (v Value) OneOf(choices ...string) string {
	text := v.Text()
	if text != "" && !slices.Contains(choices, text) {
		hint := diag.Suggest(text, choices)
		v.Errorf("%s is %q; it must be one of %s%s", v.name, text, strings.Join(choices, ", "), hint)
	}
	return text
}

// URL returns the text without any password or token, which would otherwise
// reach jobs and reports.
func (v Value) URL() string {
	text := v.Text()
	if err := auth.CheckURL(text); err != nil {
		v.Errorf("%s: %v", v.name, err)
		return ""
	}

	redacted := auth.Redact(text)
	if redacted != text {
		v.Warnf("secret-in-url", "%s holds a password or token, which is left out of jobs and reports; "+
			"keep it in a Jenkins credential, and name that under credentials in the index's rosfarm section", v.name)
	}
	if warning := PossibleSecret(v.name, redacted); warning != "" {
		v.Warnf(PossibleSecretCode, "%s", warning)
	}

	if strings.HasPrefix(text, "-") || strings.Contains(text, "\n") {
		v.Errorf("%s is not a URL: %q", v.name, redacted)
	}
	return redacted
}

// PossibleSecretCode is the code of the warning that [PossibleSecret] words.
const PossibleSecretCode = "possible-secret"

// PossibleSecret returns a warning if a key's URL has a part that may be a secret, or else "".
func PossibleSecret(key, url string) string {
	if auth.RedactMessage(url) == url {
		return ""
	}
	return "a URL of " + key + " has a user name or a value in its query, which jobs and caches keep and their readers can see; " +
		"if that is a secret, keep it in a Jenkins credential, and name that under credentials in the index's rosfarm section"
}

// Location resolves the text as a reference from the file that holds it.
func (v Value) Location() (fetch.Location, bool) {
	if !v.expect(Scalar, "a path or URL") {
		return fetch.Location{}, false
	}

	loc, err := v.node.Location().Resolve(strings.TrimSpace(v.node.Text))
	if err != nil {
		v.Errorf("%s: %v", v.name, err)
		return loc, false
	}
	return loc, true
}
