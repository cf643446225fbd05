package config

import (
	"path"
	"strings"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// Pause is an entry of the setting paused: the jobs that it matches are planned as disabled.
type Pause struct {
	// Glob is a pattern for whole job names, as in [path.Match].
	Glob   string   `json:"glob"`
	Reason string   `json:"reason"`
	Pos    diag.Pos `json:"-"`
}

// Matches reports whether the pause covers the job of that name.
func (p Pause) Matches(job string) bool {
	matches, _ := path.Match(p.Glob, job) // the pattern was checked when it was read
	return matches
}

func readPauses(v doc.Value) []Pause {
	var pauses []Pause
	for key, value := range v.Pairs {
		pause := Pause{
			Glob:   key.Text(),
			Reason: strings.Join(strings.Fields(value.Text()), " "),
			Pos:    key.Pos(),
		}
		if _, err := path.Match(pause.Glob, ""); err != nil {
			key.Errorf("paused: %q is not a valid pattern; it may use *, ? and [a-z]", pause.Glob)
		}
		if pause.Reason == "" {
			key.Errorf("paused: %q needs a reason, which the reports will show", pause.Glob)
		}
		pauses = append(pauses, pause)
	}
	return pauses
}
