package report_test

import (
	"bytes"
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/rosfarm/rosfarm/sync"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

const shownNames = "[...document.querySelectorAll('.name')].map(name => name.textContent).join(' ')"

// follow opens the page again with another query.
func (b *browser) follow(query string) {
	b.t.Helper()
	b.do(chromedp.Navigate(b.evaluate("location.origin") + "/?" + query))
}

// openStatus opens a status page on which each package is named after what is the matter with it.
func openStatus(t *testing.T, opts sync.Options) *browser {
	const (
		binaries = "/dists/noble/main/binary-amd64/Packages"
		sources  = "/dists/noble/main/source/Sources"
		common   = "fine=1.0.0-1noble orphan=1.0.0-1noble "
		building = common + "fresh=1.0.0-1noble ahead=1.0.0-10noble rebuilt=1.0.0-1noble.1 gone=2.0.0-1noble"
		testing  = common + "fresh=1.0.0-1noble ahead=1.0.0-10noble rebuilt=1.0.0-1noble.2 lost=1.0.0-1noble"
		main     = common + "fresh=0.9.0-1noble ahead=1.0.0-10noble rebuilt=1.0.0-1noble.2 lost=1.0.0-1noble" +
			" banned=1.0.0-1noble"
		symbols = "Package: ros-test-fine-dbgsym\nSource: ros-test-fine (1.0.0-1)\n" +
			"Version: 1.0.0-1noble\nArchitecture: all\n\n"
	)
	dir := filepath.Dir(ft.Files{
		"building" + binaries: ft.AptIndex(building) + symbols,
		"building" + sources:  ft.AptIndex(building + " lost=1.0.0-1noble"),
		"testing" + binaries:  ft.AptIndex(testing) + symbols,
		"testing" + sources:   ft.AptIndex(testing),
		"main" + binaries:     ft.AptIndex(main) + symbols,
		"main" + sources:      ft.AptIndex(main),
	}.Write(t))

	plan := ft.Small("fine; orphan; fresh; ahead; rebuilt; lost; banned; never", "package_blacklist: [banned]").
		Edit("distribution.yaml", "  orphan:\n", "  orphan:\n    status: end-of-life\n").
		Edit("cache.yaml", `fine@example.org">m<`, `fine@example.org">Red Team<`).
		Edit("cache.yaml", `lost@example.org">m<`, `lost@example.org">Team Red<`).
		Plan(t)
	opts.Sources = true
	targets, err := sync.SurveyStages(t.Context(), plan, []string{dir + "/building", dir + "/testing", dir + "/main"}, opts)
	ft.OK(t, err)

	var page bytes.Buffer
	ft.OK(t, sync.WriteHTML(&page, targets))
	return open(t, &page)
}

func (b *browser) expectRows(byQuery map[string]string) {
	b.t.Helper()
	for query, want := range byQuery {
		b.follow(query)
		if got := b.evaluate(shownNames); got != want {
			b.t.Errorf("?%s shows %q, want %q", query, got, want)
		}
	}
}

func TestLinksToTheStatusPage(t *testing.T) {
	openStatus(t, sync.Options{}).expectRows(map[string]string{
		"q=SYNC":       "banned fresh",
		"q=REGRESSION": "lost rebuilt",
		"q=DIFF":       "lost",
		"q=ORPHANED":   "orphan",
		"q=RED":        "lost never",
		"q=RED1":       "lost never",
		"q=RED2":       "never",
		"q=RED3":       "never",
		"q=BLUE":       "fresh",
		"q=ORANGE":     "ahead",
		"q=YELLOW":     "banned",
		"q=GRAY":       "banned",

		"q=RED+REGRESSION":        "lost",
		"q=RED%2Bnev":             "never",
		"q=DIFF%7CBLUE":           "fresh lost",
		"q=^f.*e$|orph":           "fine orphan",
		"q=red%20team":            "fine",
		"q=team%20fine":           "fine",
		"q=never%40example.org":   "never",
		"q=disabled":              "banned",
		"q=(":                     "",
		"q=%":                     "",
		"q=^f&s=1&r=1":            "fresh fine",
		"q=Team&s=5&r=1":          "lost fine",
		"state=outdated":          "ahead",
		"state=blocked":           "",
		"q=fine&target=x&open=no": "fine",
	})
}

func TestLinksToThePageOfAllPackages(t *testing.T) {
	openStatus(t, sync.Options{AllPackages: true}).expectRows(map[string]string{
		"q=ros-test-fine":      "ros-test-fine-dbgsym fine",
		"q=RED":                "banned lost ros-test-gone",
		"q=GRAY":               "ros-test-fine-dbgsym",
		"q=ORANGE":             "",
		"q=gone|ahead&s=2&r=1": "ros-test-gone ahead",
	})
}

func TestAddressFollowsThePage(t *testing.T) {
	b := openStatus(t, sync.Options{})
	b.is("location.search", "")

	b.evaluate("$('search').focus()")
	b.press("lo")
	b.press(kb.Tab + kb.Tab + "reg" + kb.Tab + kb.End + kb.Tab + kb.End)
	b.press(kb.Tab + kb.Tab + kb.Enter) // the second keyword
	b.evaluate("document.querySelector('.name').click()")

	const query = "q=lo%2BREGRESSION&state=regression&target=release%20default%20ubuntu:noble:amd64&s=5&r=1"
	b.is("location.search", "?"+query+"&open=lost")

	b.follow(query + "&open=lost")
	b.is("location.search", "?"+query+"&open=lost")
	b.is("$('details').open", "true")
	b.shows("#details", "Team Red <lost@example.org>", "main: 1.0.0-1noble", "source package: 1.0.0-1 in building")
	b.shows("#count", "1 of 8 packages. REGRESSION: an earlier stage lacks it")
	b.screenshot("link")

	// The dialog says later that it has closed.
	b.evaluate("$('details').addEventListener('close', () => document.body.id = 'closed')")
	b.press(kb.Escape)
	b.do(chromedp.WaitReady("#closed"))
	b.is("location.search", "?"+query)
}

func TestLinkToRepositories(t *testing.T) {
	b := openPlan(t, ft.Small("a; b", "").Plan(t))
	b.follow("show=test%20repositories&q=^b")
	b.shows("#count", "1 of 2 repositories")
	b.is("location.search", "?q=%5Eb&show=test%20repositories")
}
