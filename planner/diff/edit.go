package diff

import (
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/planner/phrase"
)

const (
	// itemsShown bounds the items that a list is said to gain or lose.
	itemsShown = 10
	// longestValue bounds a value, in characters. Some are whole scripts.
	longestValue = 160
	// leadIn is how much of a long value is shown before its first difference.
	leadIn = 30
)

// edit is a field that differs, with its values before and after.
type edit struct {
	path     string
	old, now []string
}

// name returns what a reader calls the field.
func (e edit) name() string {
	parent, field := path.Split(e.path)
	beside, isBeside := strings.CutPrefix(parent, "/beside/")
	if field == "version" && (parent == "/checkout/" || isBeside) {
		field = "branch"
	}

	switch {
	case isBeside:
		return field + " of " + path.Clean(beside)
	case parent == "/build_environment_variables/":
		return "build_environment_variables " + strings.TrimPrefix(field, "$")
	case field == "url" && parent != "/checkout/":
		return path.Base(parent) + " url" // several lists have one
	case parent == "/git_credentials/", parent == "/rosfarm/credentials/":
		return path.Base(parent) + " " + field // the field is no key of the index
	case e.path == "/rosfarm":
		return "rosfarm name" // addObject gives a name the path of its object
	default:
		return field
	}
}

// isWithheld reports whether the values are left out, as they are from the
// plan's JSON: a variable may be secret, and a signing key is pages long.
func (e edit) isWithheld() bool {
	return strings.HasPrefix(e.path, "/build_environment_variables/") || e.path == "/repository keys"
}

// full gives all the old and all the new values.
func (e edit) full() string {
	return fmt.Sprintf("%s from %s to %s", e.name(), allOrNone(redact(e.old)), allOrNone(redact(e.now)))
}

func allOrNone(values []string) string {
	if len(values) == 0 {
		return "none"
	}
	return strings.Join(values, " ")
}

// brief gives just what differs, so that jobs whose lists change alike fall into one group.
func (e edit) brief() string {
	old := redact(e.old)
	now := redact(e.now)
	onlySecretsDiffer := slices.Equal(old, now)
	if e.isWithheld() || onlySecretsDiffer {
		return e.name() + " (" + e.withheldChange() + ")"
	}

	if len(old) <= 1 && len(now) <= 1 && !e.isJobList() {
		from, to := excerpts(strings.Join(old, ""), strings.Join(now, ""))
		return fmt.Sprintf("%s from %s to %s", e.name(), quote(from), quote(to))
	}

	var parts []string
	if added := without(now, old); len(added) > 0 {
		parts = append(parts, "adds "+listOf(added))
	}
	if dropped := without(old, now); len(dropped) > 0 {
		parts = append(parts, "drops "+listOf(dropped))
	}
	if len(parts) == 0 {
		parts = append(parts, "new order: "+listOf(now))
	}
	return e.name() + " (" + strings.Join(parts, "; ") + ")"
}

// isJobList reports whether the field is one of a job's own lists, which are
// told as lists even when they have one item.
func (e edit) isJobList() bool {
	return slices.Contains([]string{"/upstream", "/upstream packages", "/maintainers", "/skip"}, e.path)
}

func (e edit) withheldChange() string {
	switch {
	case len(e.old) == 0:
		return "added"
	case len(e.now) == 0:
		return "removed"
	default:
		return "value not shown"
	}
}

func inFull(edits []edit) []string { return describeEach(edits, edit.full) }

func inBrief(edits []edit) []string { return describeEach(edits, edit.brief) }

func describeEach(edits []edit, describe func(edit) string) []string {
	var parts []string
	for _, e := range edits {
		parts = append(parts, describe(e))
	}
	return parts
}

func join(parts []string) string { return strings.Join(slices.Compact(parts), ", ") }

func redact(values []string) []string {
	var safe []string
	for _, value := range values {
		safe = append(safe, fetch.RedactMessage(value))
	}
	return safe
}

// without returns the list less one occurrence of each of the others.
func without(list, others []string) []string {
	rest := slices.Clone(list)
	for _, other := range others {
		if i := slices.Index(rest, other); i >= 0 {
			rest = slices.Delete(rest, i, i+1)
		}
	}
	return rest
}

func listOf(values []string) string {
	var shown []string
	for _, value := range values {
		shown = append(shown, quote(excerpt([]rune(value), 0)))
	}
	return phrase.List(shown, itemsShown)
}

// quote marks the ends of a value where a sentence would blur them.
func quote(value string) string {
	quoted := strconv.Quote(value)
	needsEscapes := quoted != `"`+value+`"`
	switch {
	case value == "":
		return "none"
	case needsEscapes || strings.ContainsAny(value, " ,"):
		return quoted
	default:
		return value
	}
}

// excerpts shortens two long values to the part where they start to differ.
func excerpts(a, b string) (string, string) {
	x := []rune(a)
	y := []rune(b)
	if max(len(x), len(y)) <= longestValue {
		return a, b
	}

	common := 0
	for common < min(len(x), len(y)) && x[common] == y[common] {
		common++
	}
	start := max(common-leadIn, 0)
	return excerpt(x, start), excerpt(y, start)
}

func excerpt(value []rune, start int) string {
	end := min(start+longestValue, len(value))
	text := string(value[start:end])
	if start > 0 {
		text = "…" + text
	}
	if end < len(value) {
		text += "…"
	}
	return text
}
