package config

import (
	"slices"

	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// A rosdistro index may list more distributions than a farm builds. Both
// functions here take its key "distributions".

// addUnbuilt adds the distributions that the farm's index does not name.
func (l *loader) addUnbuilt(listed doc.Value) {
	for name := range orAbsent(listed).Pairs {
		isNamed := func(d *Distribution) bool { return d.Name == name.Text() }
		if !slices.ContainsFunc(l.farm.Distributions, isNamed) {
			l.farm.Distributions = append(l.farm.Distributions, &Distribution{Name: fileName(name), Pos: name.Pos()})
		}
	}
}

// findPrevious sets [Distribution.Previous]. A distribution without a type may follow any other.
func (l *loader) findPrevious(listed doc.Value) {
	for name, body := range orAbsent(listed).Pairs {
		earlier := name.Text()
		earlierType := body.Node().TextOf("distribution_type")
		isCached := body.Node().TextOf("distribution_cache") != "" || body.Node().TextOf("release_cache") != ""
		for _, d := range l.farm.Distributions {
			isAlike := d.Type == "" || d.Type == earlierType
			if isAlike && d.Previous < earlier && earlier < d.Name {
				d.Previous = earlier
				d.PreviousIsCached = isCached
			}
		}
	}
}
