package report_test

import (
	"bytes"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner/compare"
	"github.com/rosfarm/rosfarm/planner/report"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// rowNames is an expression for the names of the rows that are drawn.
const rowNames = "[...document.querySelectorAll('tbody th')].map(th => th.textContent).join(' ')"

func noeticAndJazzy(t *testing.T) []*compare.Distro {
	index := "type: index\nversion: 4\ndistributions:\n"
	for name, typ := range map[string]string{"noetic": "ros1", "jazzy": "ros2"} {
		dir := ft.Shared(t, "farms/"+name+"/rosdistro")
		index += "  " + name + ":\n" +
			"    distribution: ['" + dir + "/" + name + "/distribution.yaml']\n" +
			"    distribution_cache: '" + dir + "/" + name + "-cache.yaml.gz'\n" +
			"    distribution_type: " + typ + "\n"
	}

	distros, _, err := compare.Load(t.Context(), ft.Files{"index.yaml": index}.Write(t), []string{"noetic", "jazzy"})
	ft.OK(t, err)
	for _, d := range distros {
		ft.OK(t, d.ReadCache(t.Context()))
	}
	return distros
}

func TestComparePage(t *testing.T) {
	ft.Long(t)
	var page bytes.Buffer
	ft.OK(t, compare.Versions(noeticAndJazzy(t)).WriteHTML(&page))
	b := open(t, &page)
	b.shows("#count", "3639 of 3639 packages, the first 100 shown")
	b.screenshot("compare")

	// The counts are those of ros_buildfarm's page.
	for query, count := range map[string]string{
		"q=DIFF_PATCH":               "34 of",
		"q=DOWNGRADE_VERSION":        "11 of",
		"q=DIFF_BRANCH_SAME_VERSION": "19 of",
		"show=DOWNGRADE_VERSION":     "11 of",
	} {
		b.follow(query)
		b.shows("#count", count)
	}

	b.follow("q=^rclcpp_action$|^roscpp$&s=1&r=1")
	b.is(rowNames, "roscpp rclcpp_action")
	b.shows("tbody", "ros_comm", "noetic-devel")

	b.do(chromedp.EmulateViewport(375, 700))
	b.is("document.documentElement.scrollWidth <= innerWidth", "true")
	b.screenshot("compare-phone")
}

func TestBlockedPage(t *testing.T) {
	ft.Long(t)
	distros := noeticAndJazzy(t)
	var page bytes.Buffer
	ft.OK(t, ft.Must(compare.Blocked(distros[1], distros[0], config.Release))(t).WriteHTML(&page))
	b := open(t, &page)
	b.shows("tbody th", "catkin")
	b.screenshot("blocked")
	if n := b.requests.Load(); n != 1 {
		t.Errorf("the page made %d requests", n)
	}

	// Links to ros_buildfarm's page
	b.follow("q=id%3D%22metapackages%22")
	b.is(rowNames, "metapackages")
	b.follow("q=label%3D%22UNBLOCKED_BLOCKING%22&s=6&r=1")
	b.shows("tbody th", "catkin")
	b.is("matches.every(row => row.cells[1][0].text == 'ready' && row.cells[6][0].text > 0)", "true")
	b.follow("q=label%3D%22BLOCKED%22+^ros_comm$")
	b.is("matches.length > 1 && matches.every(row => row.cells[1][0].text == 'blocked')", "true")
}

func TestTableKeepsItsStateInTheURL(t *testing.T) {
	const markup = `</script><img src=x onerror="document.title='broken'">`
	row := func(name, number, link string, keywords ...string) report.TableRow {
		cells := [][]report.Line{{{Text: name}}, {{Text: number}}, {{Text: "link", URL: link, Note: markup}}, nil}
		return report.TableRow{Name: name, Keywords: keywords, Cells: cells}
	}
	var page bytes.Buffer
	ft.OK(t, report.Table{
		Title:    "Table",
		Facts:    []report.Fact{{Label: markup}},
		Filters:  []report.Filter{{Keyword: "ODD", Title: "odd"}},
		Headings: []report.Heading{{Title: "Name"}, {Title: "Number", Numeric: true}, {Title: markup}, {}},
		Rows: []report.TableRow{
			row("pear", "9", report.RowURL("pear++"), "ODD"),
			row("pear++", "11", "javascript:alert(1)", "ODD"),
			row("peach", "10", ""),
			row("plum", "1", "", "ODD"),
		},
	}.Write(&page))

	b := open(t, &page)
	b.shows("tbody", markup)
	b.is("[document.title, document.images.length, document.links.length]", "Table,0,1")

	b.press("/" + kb.Backspace) // chromedp types a key even when the page has taken it
	b.press("pea" + kb.Tab + "o" + kb.Tab + kb.Tab + kb.Enter)
	b.is(rowNames, "pear++ pear")
	b.is("location.search", "?q=pea&show=ODD&s=2&r=1")

	b.follow(b.evaluate("location.search.slice(1)"))
	b.is(rowNames, "pear++ pear")
	b.follow(b.evaluate("document.links[0].search.slice(1)"))
	b.is(rowNames, "pear++")
	b.follow("show=EVEN&s=9&q=")
	b.is(rowNames, "pear pear++ peach plum")
}
