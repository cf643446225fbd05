package sync_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/sync"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

const (
	armBinaries = "/dists/noble/main/binary-arm64/Packages"
	twoTargets  = "targets: {ubuntu: {noble: {amd64: , arm64: }}}\n"
)

// withStages points a farm at the folder that holds the given stages. No list names them.
func withStages(t *testing.T, farm, stages ft.Files) *planner.Plan {
	return farm.Edit("release.yaml", "http://127.0.0.1:1", "file://"+filepath.Dir(stages.Write(t))).Plan(t)
}

func reviewOf(t *testing.T, plan *planner.Plan, opts sync.Options) string {
	t.Helper()
	opts.Review = true
	verdicts, err := sync.Check(t.Context(), plan, opts)
	ft.OK(t, err)
	var text strings.Builder
	ft.OK(t, sync.WriteReview(&text, verdicts))
	return text.String()
}

func TestChanges(t *testing.T) {
	const symbols = "Package: ros-test-gone-dbgsym\nSource: ros-test-gone\nVersion: 1.0.0-1\n\n"
	const strangers = "Package: ros-other-a\nVersion: 1\n\nPackage: python3-tool\nVersion: 1\n"
	opts := stagesOf(t, ft.Files{
		"building" + binaries: ft.AptIndex("new=1.0.0-1noble up=1.0.0-10noble down=1.0.0-1noble " +
			"same=1.0.0-1noble again=1.0.0-1noble.2"),
		"testing" + binaries: ft.AptIndex("up=1.0.0-9noble down=1.1.0-1noble same=1.0.0-1noble "+
			"again=1.0.0-1noble.1 broken=1.0.0-1noble banned=1.0.0-1noble gone=1.0.0-1noble") + symbols + strangers,
	})
	plan := ft.Small("new; up; down; same; again; broken; banned", "package_blacklist: [banned]").Plan(t)

	equal(t, "changes", check(t, plan, opts).Changes, &sync.Changes{
		Added:      []sync.Change{{Name: "new", To: "1.0.0-1", State: sync.Current}},
		Updated:    []sync.Change{{Name: "up", From: "1.0.0-9", To: "1.0.0-10", State: sync.Outdated}},
		Downgraded: []sync.Change{{Name: "down", From: "1.1.0-1", To: "1.0.0-1", State: sync.Current}},
		Lost: []sync.Change{
			{Name: "banned", From: "1.0.0-1", State: sync.Excluded},
			{Name: "broken", From: "1.0.0-1", State: sync.Regression},
			{Name: "ros-test-gone", From: "1.0.0-1", State: sync.Unreleased},
		},
		Rebuilt: 1,
	})
	ft.Contains(t, reviewOf(t, plan, opts),
		"| ubuntu noble amd64 (default) | met | 5 of 6 | 1 | 1 | 1 | 1 | 3 |",
		"- [banned](https://github.com/example/banned/tree/main): 1.0.0-1; it is blacklisted\n",
		"- ros-test-gone: 1.0.0-1; it is no longer released\n",
		"1.0.0-9 → 1.0.0-10",
		"Not yet at their latest release: up.",
	)
}

func TestAdvice(t *testing.T) {
	const before = "bad=0.9.0-1noble hit=1.0.0-1noble user=1.0.0-1noble"
	farm := ft.Small("bad; user: bad; hit; new; picky", twoTargets+"sync: {packages: [user]}")
	plan := withStages(t, farm, ft.Files{
		"building" + binaries:    ft.AptIndex("picky=1.0.0-1noble"),
		"building" + armBinaries: "",
		"testing" + binaries:     ft.AptIndex(before),
		"testing" + armBinaries:  ft.AptIndex(before),
	})

	ft.Contains(t, reviewOf(t, plan, sync.Options{}),
		"# Sync of test from building to testing\n",
		"- ubuntu noble arm64 (default), packages: 0 of 1 present; lacking user (regression)\n",
		"### To roll back (3)",
		"| 1.0.0-1 | 1 | [ubuntu noble amd64](http://127.0.0.1:1/job/"+ft.Binary("bad")+"/), ",
		"| m &lt;bad@example.org> | roll bad back to 0.9.0-1, which testing has |",
		"hit@example.org> | testing has this very release",
		"new@example.org> | withdraw the release",
		"### To blacklist (1)",
		"picky@example.org> | blacklist it in release.yaml, though it builds on ubuntu noble amd64 |",
		"a regression, blocked by bad",
	)
}

func TestNoRollBackOfWhatIsNotBeingBuilt(t *testing.T) {
	farm := ft.Small("frozen; uncached", "").
		Edit("cache.yaml", "uncached", "unrelated").
		Edit("index.yaml", "rosfarm: {", "rosfarm: {paused: {'*__frozen__*': too slow}, ")

	review := reviewOf(t, withStages(t, farm, ft.Files{"building" + binaries: ""}), sync.Options{})
	ft.Contains(t, review, "### Not being built (2)", "| end the pause: too slow |", "| it is held: its manifest ")
	equal(t, "advises a rollback", strings.Contains(review, "roll back"), false)
}

func TestSyncToMain(t *testing.T) {
	farm := ft.Small("a; mended; broken", "sync: {package_count: 2}")
	plan := withStages(t, farm, ft.Files{
		"building" + binaries: ft.AptIndex("a=1.0.0-1noble mended=1.0.0-1noble"),
		"testing" + binaries:  ft.AptIndex("a=1.0.0-1noble"),
		"main" + binaries:     ft.AptIndex("a=0.9.0-1noble mended=0.9.0-1noble"),
	})
	toMain := sync.Options{ToMain: true}

	equal(t, "met in building", check(t, plan, sync.Options{}).Met, true)
	equal(t, "met in testing", check(t, plan, toMain).Met, false)
	equal(t, "regressions", check(t, plan, toMain).Regressions, []string{"mended"})
	ft.Contains(t, reviewOf(t, plan, toMain),
		"# Sync of test from testing to main\n",
		"### To roll back (1)",
		"mended@example.org> | wait for the next sync to testing |",
		"The added and updated packages come from m.",
	)
}

func TestTestingIsNotTakenForMain(t *testing.T) {
	farm := ft.Small("a", "")
	farm["index.yaml"] += "status_page_repositories: {default: [http://127.0.0.1:1/building, /nowhere/testing]}\n"
	_, err := sync.Check(t.Context(), farm.Plan(t), sync.Options{ToMain: true})
	ft.Contains(t, err, "the main repository is unknown")
}

func TestReviewKeepsTextAsText(t *testing.T) {
	farm := ft.Small("a; b", "").
		Edit("cache.yaml", `">m<`, `">*x* | [y](z) &lt;b&gt;&#13;# @all<`).
		Edit("distribution.yaml", "https://github.com/example/a.git", "https://example.org/a) b|c?d=(e f)").
		Edit("distribution.yaml", "https://github.com/example/b.git", "javascript:void(0)")
	plan := withStages(t, farm, ft.Files{"building" + binaries: ""})

	ft.Contains(t, reviewOf(t, plan, sync.Options{}),
		`| \*x\* \| \[y\](z) &lt;b> \# @&#8203;all &lt;a@example.org> |`,
		"| [a](https://example.org/a%29%20b%7Cc?d=%28e%20f%29) |",
		"| b | 1.0.0-1 |",
		"The next stage is unknown.",
	)
}
