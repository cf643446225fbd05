package report_test

import (
	"fmt"
	"testing"

	"github.com/rosfarm/rosfarm/sync"
)

func textsOf(selector string) string {
	return "[...document.querySelectorAll('" + selector + "')].map(node => node.textContent).join('|')"
}

func TestStatusPageExplainsItself(t *testing.T) {
	b := openStatus(t, sync.Options{})
	b.is(textsOf(".stages th"), "state|building|testing|main")
	b.shows("#keywords", "BLUE lower than the release")

	b.follow("q=^fresh|^fine$")
	b.is(textsOf("#table tbody tr:first-child > *"), "fine|1.0.0-1|current|1.0.0-1|1.0.0-1|1.0.0-1|Red Team")
	b.is(textsOf("td.BLUE"), "0.9.0-1")
	b.is("new Set([...document.querySelectorAll('.BLUE')].map(node => getComputedStyle(node).color)).size", "1")
	b.is("[...document.querySelectorAll('nav a')].map(a => a.pathname)", "/ros_test_default.html")

	// The page stays as it is, and the reader's clock goes on.
	b.evaluate("window.made = Date.parse(document.querySelector('time').dateTime)")
	b.is("Math.abs(Date.now() - made) < HOUR", "true")
	for hours, want := range map[int]string{23: "false, 23 hours ago.", 25: "true, 1 day ago. This page is out of date"} {
		b.evaluate(fmt.Sprintf("Date.now = () => made + %d * HOUR, showAge()", hours))
		b.is("($('made').matches('.stale') + $('age').textContent).split(':')[0]", want)
	}
}
