package report_test

import (
	"bytes"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/report"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

const rowsInView = "[...$('table').tBodies[0].rows]" +
	".filter(row => row.getBoundingClientRect().bottom <= innerHeight).length"

func openPlan(t *testing.T, plan *planner.Plan) *browser {
	var page bytes.Buffer
	ft.OK(t, report.HTML(&page, plan))
	return open(t, &page)
}

func TestJazzyReport(t *testing.T) {
	ft.Long(t)
	const background = "getComputedStyle(document.body).backgroundColor"
	b := openPlan(t, ft.Plan(t, ft.Shared(t, "farms/jazzy/buildfarm/index.yaml")))

	b.preferColours("light")
	b.is(background, "rgb(245, 246, 248)")
	b.shows("#count", "2159 of 2159 packages, the first 100 shown")
	b.shows(".cards", "at least 499 packages", "Requires CMake 3.22")
	b.do(chromedp.EmulateViewport(1366, 900))
	b.is(rowsInView+" >= 12", "true")
	b.screenshot("plan")

	// With the keyboard alone: search, choose a state, and go on to the first row.
	b.press("/" + kb.Backspace) // chromedp types a key even when the page has taken it
	b.press("moveit_co")
	b.press(kb.Tab + kb.Tab + "ex")
	b.press(kb.Tab + kb.Tab + kb.Tab)
	b.is("$('state').value", "excluded")
	b.is("document.activeElement.textContent", "moveit_common")

	// Open the second row.
	b.press(kb.ArrowDown + kb.Enter)
	b.is("$('details').open", "true")
	b.shows("#details", "moveit_core –(build)→ moveit_common", "# libogre-dev has no RPM package for RHEL")
	b.is("$('details').querySelector('a').href",
		"http://127.0.0.1:8080/job/Jsrc_uN__moveit_core__ubuntu_noble__source/")
	b.preferColours("dark")
	b.is(background, "rgb(18, 21, 26)")
	b.screenshot("details")

	// Follow a neighbour in the drawing, and close the details.
	b.evaluate("$('details').querySelector('svg [role=link]').dispatchEvent(new Event('click'))")
	b.is("$('details-title').textContent != 'moveit_core'", "true")
	b.press(kb.Escape)
	b.is("$('details').open", "false")

	// On a phone, the page does not scroll sideways and names stay readable.
	b.do(chromedp.EmulateViewport(375, 700))
	b.evaluate("$('search').scrollIntoView()")
	b.is("document.documentElement.scrollWidth <= innerWidth", "true")
	b.is("document.querySelector('.name').offsetWidth > 90", "true")
	b.screenshot("phone")

	if n := b.requests.Load(); n != 1 {
		t.Errorf("the page made %d requests", n)
	}
}

func TestTextStaysText(t *testing.T) {
	const markup = `</script><img src=x onerror="document.title='broken'">`
	const release = `package_dependency_behavior: {include_group_dependencies: yes}
package_blacklist:
- a # ` + markup
	farm := ft.Small("a: member_of_group=GROUP; constructor: group_depend=GROUP", release).
		Edit("cache.yaml", "GROUP", "&lt;img src=y&gt;").
		Edit("distribution.yaml", "  constructor:\n", "  constructor:\n    status_description: "+markup+"\n")
	b := openPlan(t, farm.Plan(t))

	b.evaluate("document.querySelectorAll('.name')[1].click()")
	b.shows("#details", markup, "constructor –(group <img src=y>)→ a")
	b.is("document.title", "Build farm plan")
	b.is("document.images.length", "0")
}

func TestPageOpensOnItsProblems(t *testing.T) {
	plan := ft.Small("a; b; c: b", "package_blacklist: [b]").Plan(t)
	page := report.Page{
		Columns:  []report.Column{{Selection: plan.Selections[0]}},
		Problems: []string{"excluded", "held"},
	}
	var text bytes.Buffer
	ft.OK(t, page.Write(&text))
	b := open(t, &text)
	b.shows("#count", "2 of 3 packages")

	b.evaluate("$('state').focus()")
	b.press(kb.Home) // "any"
	b.shows("#count", "3 of 3 packages")
}
