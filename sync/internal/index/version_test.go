package index

import (
	"testing"

	"github.com/rosfarm/rosfarm/config"
)

func TestParseVersion(t *testing.T) {
	precise := config.Target{OS: "ubuntu", Code: "precise"}
	for _, test := range []struct {
		target                         config.Target
		version, epoch, release, built string
	}{
		{target: noble, version: "1.2.3-1noble.20260101.101010", release: "1.2.3-1", built: "20260101.101010"},
		{target: noble, version: "1.2.3-10noble", release: "1.2.3-10"},
		{target: noble, version: "1.0.0-0acme1noble.20260101.101010", release: "1.0.0-0acme1", built: "20260101.101010"},
		{target: noble, version: "1.0.0-0acmenoble", release: "1.0.0-0acme"},
		{target: noble, version: "0.2.0-3.1noble", release: "0.2.0-3.1"},
		{target: noble, version: "0.2.0-3.1", release: "0.2.0-3.1"},
		{target: noble, version: "0.2.0-3jammy.20260101.101010", release: "0.2.0-3", built: "20260101.101010"},
		{target: noble, version: "0:2.0-1~noble1", release: "2.0-1"},
		{target: noble, version: "2024a", release: "2024a"},
		{target: noble},
		{target: precise, version: "2:1.2.3-0precise-20130101-0101-+0000", epoch: "2:", release: "1.2.3-0"},
		{target: rhel, version: "1.2.3-1.el9.20260101.101010", release: "1.2.3-1", built: "20260101.101010"},
		{target: rhel, version: "1:0.2.0-3.1.el9_4", epoch: "1:", release: "0.2.0-3.1"},
		{target: rhel, version: "1.0.0-0acme1.fc43", release: "1.0.0-0acme1"},
	} {
		got := ParseVersion(test.target, test.version)
		if got.Epoch != test.epoch || got.Release != test.release || got.Built != test.built {
			t.Errorf("got %+v, want %+v", got, test)
		}
	}
}

func TestRelationAdmits(t *testing.T) {
	for _, test := range []struct {
		target   config.Target
		version  string
		relation Relation
		want     bool
	}{
		{target: noble, want: true},
		{target: noble, relation: Relation{Operator: AtLeast, Version: "1"}},
		{target: rhel, relation: Relation{Operator: AtLeast, Version: "1"}, want: true},
		{target: noble, version: "1.0-1", relation: Relation{Operator: Equal, Version: "1.0"}},
		{target: rhel, version: "1.0-1.el9", relation: Relation{Operator: Equal, Version: "1.0"}, want: true},
		{target: noble, version: "1.10", relation: Relation{Operator: Higher, Version: "1.9"}, want: true},
		{target: noble, version: "1.9", relation: Relation{Operator: Lower, Version: "1.9"}},
		{target: noble, version: "1.9", relation: Relation{Operator: AtMost, Version: "1.9"}, want: true},
		{target: noble, version: "1:0.1", relation: Relation{Operator: AtLeast, Version: "2"}, want: true},
	} {
		if got := test.relation.admits(test.target, test.version); got != test.want {
			t.Errorf("got %t for %+v", got, test)
		}
	}
}
