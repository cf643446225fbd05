package config

import (
	"net/url"
	"regexp"
	"strings"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

const nameRule = "Jenkins and the agent scripts take only letters, digits and _ . + - in names, " +
	"with no leading dash and no dot at either end"

// shellActive are the characters that break the Dockerfiles into which the
// agent scripts paste some values without quoting. "$" gets through.
const shellActive = " \t\n\"'`\\&;|<>()"

var (
	safeName = regexp.MustCompile(`^[A-Za-z0-9_]([A-Za-z0-9_.+-]*[A-Za-z0-9_+-])?$`)
	sshName  = regexp.MustCompile(`^[A-Za-z0-9_][A-Za-z0-9_.@-]*$`)
)

// breaksJobs reports that v breaks a [doc.JobRule].
func breaksJobs(v doc.Value, format string, args ...any) {
	v.Warnf(doc.JobRule, format, args...)
}

// enforceJobRules turns each broken job rule into an error, and returns the other warnings.
func enforceJobRules(diags *diag.List) []diag.Diagnostic {
	others := []diag.Diagnostic{}
	for _, warning := range diags.Warnings() {
		if warning.Code == doc.JobRule {
			diags.Errorf(warning.Pos, "%s", warning.Message)
		} else {
			others = append(others, warning)
		}
	}
	return others
}

// checkedName reads a name that becomes part of job names, paths and commands.
func checkedName(v doc.Value) string {
	name := v.Text()
	checkName(v, name)
	return name
}

func checkName(at doc.Value, name string) {
	if !safeName.MatchString(name) {
		breaksJobs(at, "%q cannot be used as a name: %s", name, nameRule)
	}
}

// fileName reads the name of a distribution or a build. Converting and caching
// name files after it, so one that leads to another folder is always an error.
func fileName(v doc.Value) string {
	name := v.Text()
	if leavesFolder(name) {
		v.Errorf("%q cannot be used as a name: %s", name, nameRule)
	} else {
		checkName(v, name)
	}
	return name
}

func leavesFolder(name string) bool {
	return strings.Trim(name, ".") == "" || strings.ContainsAny(name, `/\`)
}

// checkCarried checks text that the agent scripts pass on unquoted.
func checkCarried(at doc.Value, text string) {
	if i := strings.IndexAny(text, shellActive); i >= 0 {
		breaksJobs(at, "%s holds %q, which ros_buildfarm's agent scripts cannot carry: "+
			"they pass the value on unquoted", at.Name(), text[i:i+1])
	}
}

// carriedURL reads a URL that the agent scripts pass on unquoted.
func carriedURL(v doc.Value) string {
	address := v.URL()
	checkCarried(v, address)
	return address
}

// words reads a list that reaches an agent script as arguments. ros_buildfarm
// joins the items with spaces, so one item may hold several words.
func words(list doc.Value) []string {
	var all []string
	for _, item := range list.Items() {
		for _, word := range strings.Fields(item.Text()) {
			if strings.HasPrefix(word, "-") {
				breaksJobs(item, "%s holds %q, which the agent scripts would take for an option", item.Name(), word)
			}
			checkCarried(item, word)
			all = append(all, word)
		}
	}
	return all
}

// sshPart reads the user or the host of an ssh destination.
func sshPart(v doc.Value, fallback string) string {
	part := v.Or(fallback)
	if part != "" && !sshName.MatchString(part) {
		breaksJobs(v, "%s is not a user or host name that ssh takes: %q", v.Name(), part)
	}
	return part
}

// jenkinsURL reads a controller's address, without a slash at its end.
func jenkinsURL(v doc.Value) string {
	address := v.URL()
	if address != "" && !isWebURL(address) {
		breaksJobs(v, "jenkins_url must be an http or https URL, not %q", address)
	}
	return strings.TrimRight(address, "/")
}

func isWebURL(address string) bool {
	u, err := url.Parse(address)
	if err != nil || u.Host == "" {
		return false
	}
	return u.Scheme == "http" || u.Scheme == "https"
}
