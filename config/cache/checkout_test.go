package cache

import (
	"testing"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestACheckoutRefusesWhatCouldSpoilTheCache(t *testing.T) {
	first := []byte(ft.Manifest("first", "1.0.0"))
	second := []byte(ft.Manifest("second", "1.0.0"))
	c := checkout{packages: map[string]sourcePackage{}, size: maxCheckoutSize - len(first) - len(second)/2}

	ft.Contains(t, c.add("caf\xe9", first), "is not UTF-8")
	ft.OK(t, c.add("first", first))
	ft.Contains(t, c.add("second", second), "larger than the limit of 16 MiB")
}
