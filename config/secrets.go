package config

import (
	"strings"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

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

// warnOfUnwrittenSecrets looks at the URLs that jobs get from a flag, or because the farm
// was read from there. Those that a file gives are looked at when it is read.
func (l *loader) warnOfUnwrittenSecrets() {
	flags := l.opts.Overrides.textSettings()
	for i, setting := range l.farm.Settings.textSettings() {
		isUnwritten := *flags[i].value != "" || *setting.value == setting.fallback
		warning := doc.PossibleSecret(setting.key, *setting.value)
		if isUnwritten && warning != "" {
			l.Diags.Warnf(doc.PossibleSecretCode, diag.Pos{File: l.farm.Index}, "%s", warning)
		}
	}
}
