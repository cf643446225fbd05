package config

import "slices"

// AnswersTo reports whether name is the farm's, or was before it was renamed.
func (s *Settings) AnswersTo(name string) bool {
	return name == s.Name || slices.Contains(s.FormerNames, name)
}
