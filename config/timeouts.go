package config

import (
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// Timeout replaces a build file's timeout for one package or repository.
type Timeout struct {
	// Minutes is 0 for no limit.
	Minutes int      `json:"minutes"`
	Pos     diag.Pos `json:"-"`
}

// timeouts reads a mapping from the names of packages or repositories to minutes.
func timeouts(v doc.Value) map[string]Timeout {
	byName := map[string]Timeout{}
	for name, value := range v.Pairs {
		if minutes := optionalInteger(value, 0); minutes != nil {
			byName[name.Text()] = Timeout{Minutes: *minutes, Pos: name.Pos()}
		}
	}
	return byName
}

// docTimeouts is timeouts for a doc build file, whose type may have no job per repository.
func docTimeouts(v doc.Value, docType DocType) map[string]Timeout {
	if truthy(v) && !docType.PerRepository() {
		v.Warnf("no-effect", "%s has no effect with documentation_type %s, which has one job; use jenkins_job_timeout",
			v.Name(), docType)
		return nil
	}
	return timeouts(v)
}
