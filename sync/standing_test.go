package sync

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/sync/internal/index"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

var (
	noble = config.Target{OS: "ubuntu", Code: "noble", Arch: "amd64"}
	rhel  = config.Target{OS: "rhel", Code: "9", Arch: "x86_64"}
)

// standingAmong returns the standing of a package of which a repository has some versions. OS in them stands for the OS's name.
func standingAmong(t *testing.T, target config.Target, versions string, w wish) standing {
	var debs, rpms strings.Builder
	for _, version := range strings.Fields(versions) {
		debs.WriteString(ft.AptIndex("a=" + strings.ReplaceAll(version, "OS", "noble")))

		epoch, rest, hasEpoch := strings.Cut(strings.ReplaceAll(version, "OS", ".el9"), ":")
		if !hasEpoch {
			epoch, rest = "0", epoch
		}
		upstream, release, _ := strings.Cut(rest, "-")
		fmt.Fprintf(&rpms, `<package><name>ros-test-a</name><arch>x86_64</arch><version epoch=%q ver=%q rel=%q/></package>`,
			epoch, upstream, release)
	}

	dir := filepath.Dir(ft.Files{
		"dists/noble/main/binary-amd64/Packages": debs.String(),
		"9/x86_64/repodata/repomd.xml":           `<repomd><data type="primary"><location href="p.xml"/></data></repomd>`,
		"9/x86_64/p.xml":                         "<metadata>" + rpms.String() + "</metadata>",
	}.Write(t))
	return stand(target, ft.Must(index.Read(t.Context(), fetch.New(), dir, target))(t), "ros-test-a", w)
}

func TestStand(t *testing.T) {
	one := wish{release: "1.0.0-1"}
	for _, test := range []struct {
		versions string
		wish     wish
		position position
		release  string
	}{
		{wish: one, position: absent},
		{versions: "1.0.0-1OS.20260101.101010", wish: one, position: wanted, release: "1.0.0-1"},
		{versions: "0.9.0-1OS", wish: one, position: behind, release: "0.9.0-1"},
		{versions: "1.0.0-10OS", wish: one, position: ahead, release: "1.0.0-10"},
		{versions: "0.9.0-1OS 1.0.0-1OS", wish: one, position: wanted, release: "1.0.0-1"},
		{versions: "1.1.0-1OS 1.0.0-1OS", wish: one, position: ahead, release: "1.1.0-1"},
		{versions: "1.0.0-1OS 1:0.9.0-1OS", wish: one, position: ahead, release: "1:0.9.0-1"},
		{versions: "2:1.0.0-1OS", wish: one, position: wanted, release: "1.0.0-1"},
		{versions: "1.0.0-7OS", wish: wish{release: "1.0.0"}, position: wanted, release: "1.0.0-7"},

		{versions: "1.0.0-0acme1OS", wish: wish{release: "1.0.0-0acme1"}, position: wanted, release: "1.0.0-0acme1"},
		{versions: "1.0.0-0acme1OS", wish: wish{release: "1.0.0-0acme10"}, position: behind, release: "1.0.0-0acme1"},
		{versions: "0.2.0-3OS 0.2.0-3.1OS", wish: wish{release: "0.2.0-3.1"}, position: wanted, release: "0.2.0-3.1"},
		{versions: "0.2.0-3OS", wish: wish{release: "0.2.0-3.1"}, position: behind, release: "0.2.0-3"},
		{versions: "0.2.0-3.1OS", wish: wish{release: "0.2.0-3"}, position: ahead, release: "0.2.0-3.1"},

		{wish: wish{excluded: true}, position: absent},
		{versions: "1.0.0-1OS", wish: wish{release: "1.0.0-1", excluded: true}, position: unwanted, release: "1.0.0-1"},
		{versions: "1.0.0-1OS", wish: wish{release: "1.0.0-1", doubted: true}, position: unknown, release: "1.0.0-1"},
	} {
		for _, target := range []config.Target{noble, rhel} {
			got := standingAmong(t, target, test.versions, test.wish)
			if got.position != test.position || got.release() != test.release {
				t.Errorf("%s: got position %d and release %q for %+v", target, got.position, got.release(), test)
			}
		}
	}

	if got := stand(noble, nil, "ros-test-a", one); got.position != unknown {
		t.Errorf("got position %d without an index", got.position)
	}
}

func TestEffectOf(t *testing.T) {
	for _, test := range []struct {
		before, after string
		want          effect
	}{
		{want: unchanged},
		{before: "1.0.0-1OS", after: "0.9.0-1OS 1.0.0-1OS", want: unchanged},
		{after: "1.0.0-1OS", want: added},
		{before: "1.0.0-1OS", want: lost},
		{before: "1.0.0-9OS", after: "1.0.0-10OS", want: updated},
		{before: "0.2.0-3OS.20260102.101010", after: "0.2.0-3.1OS.20260101.101010", want: updated},
		{before: "1.0.0-1OS.20260101.101010", after: "1.0.0-1OS.20260102.101010", want: rebuilt},
		{before: "1.0.0-1OS.20260102.101010", after: "1.0.0-1OS.20260101.101010", want: downgraded},
		{before: "1.0.0-1OS.1 1.1.0-1OS", after: "1.0.0-1OS.2", want: downgraded},
		{before: "1:0.9.0-1OS", after: "1.0.0-1OS", want: downgraded},
	} {
		for _, target := range []config.Target{noble, rhel} {
			w := wish{release: "1.0.0-1"}
			got := effectOf(target, standingAmong(t, target, test.before, w), standingAmong(t, target, test.after, w))
			if got != test.want {
				t.Errorf("%s: got effect %d for %+v", target, got, test)
			}
		}
	}
}
