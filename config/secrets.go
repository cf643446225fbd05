package config

import "strings"

// Redacted stands in a URL's query where a token was.
const Redacted = "REDACTED"

// secretInURL is the code of the warning for a secret that a file writes into a URL.
const secretInURL = "secret-in-url"

// MayHoldRedactedURL reports whether a secret was taken out of a URL while the
// farm was read. If not, no URL in the farm holds [Redacted].
func (f *Farm) MayHoldRedactedURL() bool {
	for _, warning := range f.Warnings {
		if warning.Code == secretInURL {
			return true
		}
	}
	for _, setting := range f.Settings.textSettings() {
		if strings.Contains(*setting.value, Redacted) {
			return true
		}
	}
	// A !relative_url inherits the query of the file that holds it.
	for _, input := range f.Inputs {
		if strings.Contains(input.Location, Redacted) {
			return true
		}
	}
	return false
}
