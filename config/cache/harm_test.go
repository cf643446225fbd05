package cache_test

import (
	"os"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config/cache"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

var keepGoing = cache.Options{KeepGoing: true}

func TestWhatIsWrittenWithoutAnEarlierCache(t *testing.T) {
	for name, c := range map[string]struct {
		cutOff      bool
		down        []string
		soloVersion string
		clean       bool
		// refusal is empty if the cache is written.
		refusal string
	}{
		"cut off, and all are down":     {cutOff: true, down: []string{"solo", "pair"}, refusal: "2 repositories could not be reached"},
		"cut off, and one is down":      {cutOff: true, down: []string{"solo"}, refusal: "pass --clean"},
		"cut off, one is down, --clean": {cutOff: true, down: []string{"solo"}, clean: true},
		"cut off, and a bad release":    {cutOff: true, soloVersion: "9.0.0-1"},
		"absent, and one is down":       {down: []string{"solo"}},
		"absent, and all are down":      {down: []string{"solo", "pair"}, refusal: "would hold no manifest"},
		"all are down, --clean":         {down: []string{"solo", "pair"}, clean: true, refusal: "would hold no manifest"},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			d := w.distribution("1.0.0-1", "1.10.0-1")
			if c.cutOff {
				file := w.update(d, cache.Options{}).File
				ft.OK(t, os.Truncate(file, 50))
			}
			for _, repository := range c.down {
				ft.OK(t, os.RemoveAll(w.git+"/"+repository))
			}
			if c.soloVersion != "" {
				d = w.distribution(c.soloVersion, "1.10.0-1")
			}

			report, err := cache.Update(t.Context(), d, w.dir, cache.Options{KeepGoing: true, Clean: c.clean})

			ft.Contains(t, err, "solo: ", c.refusal)
			assertEqual(t, "written", report.Written, c.refusal == "")
			assertEqual(t, "changed", report.Changed, c.refusal == "")
		})
	}
}

func TestAFailedRenameKeepsTheEarlierRelease(t *testing.T) {
	for name, c := range map[string]struct{ version, packages string }{
		"of one package":        {"2.0.0-1", "[left, other]"},
		"of all packages":       {"2.0.0-1", "[one, other]"},
		"under the old version": {"1.10.0-1", "[left, other]"},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			w.update(w.distribution("1.0.0-1", "1.10.0-1"), cache.Options{})
			renamed := w.files("1.0.0-1", c.version).Edit("distribution.yaml", "[left, right]", c.packages)

			report, err := cache.Update(t.Context(), writeAndLoad(t, w.dir, renamed), w.dir, keepGoing)

			ft.Contains(t, err, "other: ")
			assertEqual(t, "the changed packages", report.Packages, []cache.Change{})
			assertEqual(t, "the changed repositories", report.Repositories, []cache.Change{})
		})
	}
}

// heavyManifest takes the given share of the nodes that a file may have, by its commas.
func heavyManifest(name, version string, share float64) string {
	const commasOfAFile = 600_000
	commas := strings.Repeat(",", int(share*commasOfAFile))
	return strings.Replace(ft.Manifest(name, version), "<description>", "<description>"+commas, 1)
}

func TestTheLargestSourceRepositoryIsLeftOut(t *testing.T) {
	ft.Long(t)
	w := newWorld(t)
	ft.Files{"package.xml": heavyManifest("large", "1.0.0", 0.5)}.Commit(t, w.git+"/large")
	ft.Files{"package.xml": heavyManifest("larger", "1.0.0", 0.6)}.Commit(t, w.git+"/larger")
	w.commit("small", "small")
	d := w.sourceDistribution("large git large main", "larger git larger main", "small git small main")

	report := w.update(d, withSource)

	assertEqual(t, "the changes", sourceChanges(report), "added large, added small")
	ft.Contains(t, report.Warnings, "the source manifests of larger are left out", "too large to be read")
	status := ft.Must(cache.CheckWithSource(t.Context(), d, ""))(t)
	assertEqual(t, "why it is stale", status.Reasons, []string{})
}

func TestAReleaseThatDoesNotFitFails(t *testing.T) {
	w := newWorld(t)
	w.update(w.distribution("1.0.0-1", "1.10.0-1"), cache.Options{})
	ft.Files{"package.xml": heavyManifest("solo", "2.0.0", 1.1)}.Commit(t, w.git+"/solo")
	ft.Git(t, w.git+"/solo", "tag", "release/test/solo/2.0.0-1")
	ft.Release(t, w.git+"/pair", "2.0.0-1", "left", "right")
	d := w.distribution("2.0.0-1", "2.0.0-1")

	_, err := cache.Update(t.Context(), d, w.dir, keepGoing)

	ft.Contains(t, err, "solo: with this repository's manifests, the cache would be too large to be read")
	assertEqual(t, "stale", w.staleReasons(d), []string{"solo: it has 1.0.0-1, the distribution 2.0.0-1"})
}
