package sync_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/explain"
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
		"Higher than their release: [up](",
		"**test is ready to sync, but it would lose 3 packages and downgrade 1 package.**",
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
		Edit("distribution.yaml", "https://github.com/example/a.git", "https://example.org/a) b|c/(e f)").
		Edit("distribution.yaml", "https://github.com/example/b.git", "javascript:void(0)")
	plan := withStages(t, farm, ft.Files{"building" + binaries: ""})

	ft.Contains(t, reviewOf(t, plan, sync.Options{}),
		`| \*x\* \| \[y\](z) &lt;b> \# @&#8203;all &lt;a@example.org> |`,
		"| [a](https://example.org/a%29%20b%7Cc/%28e%20f%29) |",
		"| b | 1.0.0-1 |",
		"The next stage is unknown.",
	)
}

func TestPausedSync(t *testing.T) {
	stages := ft.Files{}
	for _, stage := range []string{"building", "testing", "main"} {
		stages[stage+binaries] = ""
		stages[stage+armBinaries] = ""
	}
	for _, c := range []struct {
		paused string
		toMain bool
		// met is for amd64 and arm64.
		met []bool
	}{
		{paused: "*testing_noble_arm64", met: []bool{true, false}},
		{paused: "*testing_noble_arm64", toMain: true, met: []bool{true, true}},
		{paused: "*to-main", met: []bool{true, true}},
		{paused: "*to-main", toMain: true, met: []bool{false, false}},
	} {
		farm := ft.Small("a", twoTargets).Edit("index.yaml", "rosfarm: {", "rosfarm: {paused: {'"+c.paused+"': the freeze}, ")
		verdicts := ft.Must(sync.Check(t.Context(), withStages(t, farm, stages), sync.Options{ToMain: c.toMain}))(t)
		equal(t, c.paused, []bool{verdicts[0].Met, verdicts[1].Met}, c.met)
		equal(t, "tells why", strings.Contains(verdictText(t, verdicts), "(the freeze)"), !sync.AllMet(verdicts))
	}
}

func verdictText(t *testing.T, verdicts []*sync.Verdict) string {
	var text strings.Builder
	ft.OK(t, sync.WriteVerdicts(&text, verdicts, false))
	return text.String()
}

// withListedStages is withStages for a farm that lists building, testing and main.
func withListedStages(t *testing.T, farm, stages ft.Files) *planner.Plan {
	dir := "file://" + filepath.Dir(stages.Write(t))
	farm["index.yaml"] += strings.ReplaceAll("status_page_repositories: {all: [DIR/building, DIR/testing, DIR/main]}\n", "DIR", dir)
	return farm.Edit("release.yaml", "http://127.0.0.1:1", dir).Plan(t)
}

func TestHeadline(t *testing.T) {
	stages := ft.Files{
		"building" + binaries: debs("a=1.0.0@1 b=1.0.0"), "building" + sources: debs("a=1.0.0"),
		"testing" + binaries: debs("a=1.0.0@2 b=1.0.0 c=1.0.0"), "testing" + sources: debs("a=1.0.0 b=1.0.0 c=1.0.0"),
	}
	verdict := check(t, withListedStages(t, ft.Small("a; b; c", ""), stages), sync.Options{})
	ft.Contains(t, verdictText(t, []*sync.Verdict{verdict}),
		"amd64: ready to sync, but it would lose 2 packages and downgrade 1 package\n", "2 lost: ros-test-b (source), ros-test-c\n")
	equal(t, "lost source", verdict.Changes.Lost[0], sync.Change{Name: "b", From: "1.0.0-1", State: sync.Current, Source: true})
	equal(t, "earlier build", verdict.Changes.Downgraded[0].To, "1.0.0-1noble.20260101.101010")

	t.Run("an outage of testing stops nothing", func(t *testing.T) {
		stages["testing"+binaries] = "<html>"
		verdict := check(t, withListedStages(t, ft.Small("a; b; c", ""), stages), sync.Options{})
		equal(t, "met", verdict.Met, true)
		equal(t, "changes", verdict.Changes, nil)
		ft.Contains(t, verdict.Warnings, "does without an index")
	})
}

func TestJobToSucceedNext(t *testing.T) {
	plan := withListedStages(t, ft.Small("base; lib: base; same; failed: lib same; unsourced; user: unsourced; kept; early: base", ""), ft.Files{
		"building" + binaries: debs("base=1.0.0@2 lib=1.0.0@3 same=1.0.0@1 early=1.0.0@1 kept=1.0.0 kept=1.1.0"),
		"building" + sources:  debs("early=1.0.0 failed=1.0.0 unsourced=0.9.0 user=1.0.0"),
		"testing" + binaries:  debs("base=0.9.0@1 lib=1.0.0@1 same=1.0.0@1 failed=1.0.0@1"),
	})
	const jobs = "http://127.0.0.1:1/job/"

	ft.Contains(t, reviewOf(t, plan, sync.Options{}),
		"("+jobs+ft.Binary("failed")+"/) (the source package is there, the binary package is not)",
		"("+jobs+ft.Source("unsourced")+"/) (the source package is missing)",
		"look for what changed upstream of it: base (0.9.0-1 → 1.0.0-1), lib (rebuilt) |",
	)
	for name, want := range map[string]string{
		"failed":    "the binary package is not); the job to succeed next is " + jobs + ft.Binary("failed"),
		"unsourced": "(the source package is missing); the job to succeed next is " + jobs + ft.Source("unsourced"),
		"user":      "blocked by unsourced; the job to succeed next is " + jobs + ft.Source("unsourced"),
		"same":      "; building lacks its source package; the job to succeed next is " + jobs + ft.Source("same"),
		"early":     "since it dates from before base; the job to succeed next is " + jobs + ft.Binary("early"),
		"kept":      "has 1.1.0-1noble: installers prefer that to 1.0.0-1 beside it, so remove it",
	} {
		subjects := ft.Must(explain.Why(plan, name))(t)
		ft.Must(sync.AddStages(t.Context(), plan, sync.Options{}, subjects))(t)
		ft.Contains(t, subjects[0].Outcomes[0].Stages, want)
	}
}

func TestAnnouncement(t *testing.T) {
	const gone = " gone=2.0.0|Maintainer:~Old~Hand~<old@example.org>,~other@example.org"
	farm := ft.Small("new; up; picky; again", twoTargets).
		Edit("cache.yaml", `new@example.org">m<`, `new@example.org">N. *Ew* &lt;n@example.org&gt;<`).
		Edit("cache.yaml", `again@example.org">m<`, `again@example.org">Idle<`)
	plan := withListedStages(t, farm, ft.Files{
		"testing" + binaries:    debs("new=1.0.0 new-dbgsym=1.0.0 up=1.0.0 again=1.0.0@2 picky=1.0.0"),
		"testing" + armBinaries: debs("new=1.0.0 up=1.0.0 again=1.0.0@2"),
		"main" + binaries:       debs("up=0.9.0 again=1.0.0@1" + gone),
		"main" + armBinaries:    debs("up=0.9.0 again=1.0.0@1" + gone),
	})

	var post strings.Builder
	ft.OK(t, sync.WriteAnnouncement(&post, ft.Must(sync.Check(t.Context(), plan, sync.Options{ToMain: true}))(t)))
	equal(t, "post", post.String(), `# New packages for test in main

This sync adds 2 packages, updates 1 and removes 1. It covers ubuntu noble amd64, ubuntu noble arm64.

## Added (2)

- [ros-test-new](https://github.com/example/new/tree/main): 1.0.0-1
- [ros-test-picky](https://github.com/example/picky/tree/main): 1.0.0-1 (on ubuntu noble amd64)

## Updated (1)

- [ros-test-up](https://github.com/example/up/tree/main): 0.9.0-1 → 1.0.0-1

## Removed (1)

- ros-test-gone: 2.0.0-1

## Maintainers

Thanks to the maintainers of these packages:

- N. \*Ew\*
- Old Hand
- m
`)
}
