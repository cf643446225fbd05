package sync

import (
	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/manifest"
	"github.com/rosfarm/rosfarm/planner"
)

// About is what the distribution and the manifest say of a package, whatever the target.
type About struct {
	Repository string `json:"repository,omitempty"`
	// URL is where the repository's code is, and Website what the manifest names.
	URL     string `json:"url,omitempty"`
	Website string `json:"website,omitempty"`
	// Status is how well it is looked after.
	config.Status
	Maintainers []manifest.Person `json:"maintainers,omitempty"`
}

func about(d *config.Distribution, decision *planner.Decision) About {
	a := About{Repository: decision.Repository}
	if repository := d.Contents.Repository(decision.Repository); repository != nil {
		a.URL = fetch.RedactMessage(repository.BrowseURL())
		a.Status = repository.StatusOf(decision.Name)
	}
	if m := d.Cache.Manifests[decision.Name]; m != nil {
		a.Website = fetch.RedactMessage(m.Website)
		a.Maintainers = m.People
	}
	return a
}

// contacts returns each maintainer as "NAME <ADDRESS>".
func (a About) contacts() []string {
	var contacts []string
	for _, person := range a.Maintainers {
		contact := person.Name
		if person.Email != "" {
			contact += " <" + person.Email + ">"
		}
		contacts = append(contacts, contact)
	}
	return contacts
}
