// Package diag describes problems found in a farm's files.
//
// A [Diagnostic] is one problem at one place. Readers add every problem they
// meet to a [List] and carry on, so that a single run reports them all. The
// list's errors leave as one error value, which [Errors] takes apart again.
package diag

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/hashicorp/go-multierror"

	"github.com/rosfarm/rosfarm/config/internal/auth"
)

// Pos is a place in a file. Line and Col count from 1; 0 means unknown.
type Pos struct {
	File string `json:"file,omitempty"`
	Line int    `json:"line,omitempty"`
	Col  int    `json:"column,omitempty"`
}

// String returns file:line:col, without the unknown parts.
func (p Pos) String() string {
	switch {
	case p.Line == 0:
		return p.File
	case p.Col == 0:
		return fmt.Sprintf("%s:%d", p.File, p.Line)
	default:
		return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Col)
	}
}

// Severity says whether a problem stops the run.
type Severity string

// The severities.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
	// Notice is worth a reviewer's look, and fails no run, not even a strict one.
	Notice Severity = "notice"
)

// Diagnostic is one problem.
type Diagnostic struct {
	Severity Severity `json:"severity"`
	// Code names the check behind a warning, such as "unknown-key".
	Code string `json:"code,omitempty"`
	Pos
	// Package and Repository name what the problem concerns, where a check knows.
	Package    string `json:"package,omitempty"`
	Repository string `json:"repository,omitempty"`
	Message    string `json:"message"`
}

// Error returns "file:line:col: message", with "warning:" or "notice:" before the message of one.
func (d Diagnostic) Error() string {
	message := d.Message
	if d.Severity == Warning || d.Severity == Notice {
		message = string(d.Severity) + ": " + message
	}

	if d.File == "" {
		return message
	}
	place := d.String()
	return place + ": " + message
}

// List collects diagnostics. The zero value is ready, and safe for concurrent use.
type List struct {
	mu    sync.Mutex
	items []Diagnostic
}

// Add records diagnostics made elsewhere.
func (l *List) Add(ds ...Diagnostic) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.items = append(l.items, ds...)
}

// Errorf records an error, without the secrets in any URL that it quotes.
func (l *List) Errorf(pos Pos, format string, args ...any) {
	message := auth.RedactMessage(fmt.Sprintf(format, args...))
	l.Add(Diagnostic{Severity: Error, Pos: pos, Message: message})
}

// Warnf records a warning of the named check, likewise without secrets.
func (l *List) Warnf(code string, pos Pos, format string, args ...any) {
	message := auth.RedactMessage(fmt.Sprintf(format, args...))
	l.Add(Diagnostic{Severity: Warning, Code: code, Pos: pos, Message: message})
}

// Warnings returns the distinct warnings, ordered by place.
func (l *List) Warnings() []Diagnostic {
	return l.sorted(Warning)
}

// Err returns the distinct errors as one, ordered by place, or nil.
func (l *List) Err() error {
	all := &multierror.Error{ErrorFormat: onePerLine}
	for _, d := range l.sorted(Error) {
		all = multierror.Append(all, d)
	}
	return all.ErrorOrNil()
}

// sorted never returns nil, so that JSON shows an empty list.
func (l *List) sorted(severity Severity) []Diagnostic {
	l.mu.Lock()
	defer l.mu.Unlock()

	matching := []Diagnostic{}
	for _, d := range l.items {
		if d.Severity == severity {
			matching = append(matching, d)
		}
	}

	slices.SortFunc(matching, byPlace)
	return slices.Compact(matching)
}

func byPlace(a, b Diagnostic) int {
	return cmp.Or(
		cmp.Compare(a.File, b.File),
		cmp.Compare(a.Line, b.Line),
		cmp.Compare(a.Col, b.Col),
		cmp.Compare(a.Message, b.Message),
	)
}

func onePerLine(errs []error) string {
	lines := make([]string, len(errs))
	for i, err := range errs {
		lines[i] = err.Error()
	}
	return strings.Join(lines, "\n")
}

// Errors returns the diagnostics inside err. Any other error becomes a
// diagnostic without a place.
func Errors(err error) []Diagnostic {
	if err == nil {
		return nil
	}

	if many, ok := errors.AsType[*multierror.Error](err); ok {
		var all []Diagnostic
		for _, inner := range many.Errors {
			all = append(all, Errors(inner)...)
		}
		return all
	}
	if one, ok := errors.AsType[Diagnostic](err); ok {
		return []Diagnostic{one}
	}
	return []Diagnostic{{Severity: Error, Message: err.Error()}}
}

// Group splits warnings into runs that share a check and a file, in order of
// first appearance.
func Group(ds []Diagnostic) [][]Diagnostic {
	type groupKey struct {
		code, file string
	}
	var groups [][]Diagnostic
	indexes := map[groupKey]int{}

	for _, d := range ds {
		key := groupKey{code: d.Code, file: d.File}
		i, seen := indexes[key]
		if !seen {
			i = len(groups)
			indexes[key] = i
			groups = append(groups, nil)
		}
		groups[i] = append(groups[i], d)
	}
	return groups
}
