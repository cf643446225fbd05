package report_test

import (
	"bytes"
	"context"
	"flag"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/report"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

var screenshots = flag.String("screenshots", "", "a folder to save screenshots in")

type browser struct {
	t        *testing.T
	ctx      context.Context
	requests atomic.Int64
}

func open(t *testing.T, plan *planner.Plan) *browser {
	ft.Need(t, "chromium")
	var page bytes.Buffer
	ft.OK(t, report.HTML(&page, plan))
	b := &browser{t: t}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		b.requests.Add(1)
		_, _ = w.Write(page.Bytes())
	}))
	t.Cleanup(server.Close)

	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath("chromium"), chromedp.DisableGPU,
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"), chromedp.WSURLReadTimeout(2*time.Minute))
	ctx, stop := context.WithTimeout(context.Background(), 5*time.Minute)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stop)
	b.ctx, stop = chromedp.NewContext(ctx)
	t.Cleanup(stop)
	b.do(chromedp.EmulateViewport(1280, 860), chromedp.Navigate(server.URL))
	return b
}

func (b *browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	ft.OK(b.t, chromedp.Do(b.ctx, steps...))
}

// shows checks the text of a JavaScript expression.
func (b *browser) shows(expression string, wants ...string) {
	b.t.Helper()
	ft.Contains(b.t, ft.Must(chromedp.Run(b.ctx, chromedp.Evaluate[string]("String(("+expression+"))")))(b.t), wants...)
}

func (b *browser) prefer(scheme string) {
	features := []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}
	ft.Must(chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: features}))(b.t)
}

func (b *browser) shoot(name string) {
	if *screenshots != "" {
		ft.OK(b.t, os.WriteFile(filepath.Join(*screenshots, name+".png"), ft.Must(chromedp.Run(b.ctx, chromedp.CaptureScreenshot()))(b.t), 0o644))
	}
}

func TestJazzyReport(t *testing.T) {
	b := open(t, ft.Plan(t, ft.Shared(t, "farms/jazzy/buildfarm/index.yaml")))
	const background = "getComputedStyle(document.body).backgroundColor"
	b.prefer("light")
	b.shows(background, "rgb(245, 246, 248)")
	b.shows("$('count').textContent", "2159 of 2159 packages, the first 100 shown")
	b.shows("document.querySelector('.cards').textContent", "at least 499 packages", "Requires CMake 3.22")

	b.shoot("plan")

	// With the keyboard alone: search, filter, go to a row, open it, close it.
	b.do(chromedp.KeyEvent("/" + kb.Backspace + "moveit_co")) // chromedp types a key even when the page has taken it
	b.do(chromedp.KeyEvent(kb.Tab + kb.Tab + "ex" + kb.Tab + kb.Tab))
	b.shows("$('state').value + ' ' + document.activeElement.textContent", "excluded moveit_common")
	b.do(chromedp.KeyEvent(kb.ArrowDown + kb.Enter))
	b.shows("$('details').open && $('details').textContent", "moveit_core –(build)→ moveit_common", "# libogre-dev has no RPM package for RHEL")
	b.shows("$('details').querySelector('a').href", "http://127.0.0.1:8080/job/Jsrc_uN__moveit_core__ubuntu_noble__source/")
	b.prefer("dark")
	b.shows(background, "rgb(18, 21, 26)")
	b.shoot("details")
	b.shows("$('details').querySelector('svg [role=link]').dispatchEvent(new Event('click')) && $('details-title').textContent != 'moveit_core'", "true")
	b.do(chromedp.KeyEvent(kb.Escape))
	b.shows("$('details').open", "false")

	b.do(chromedp.EmulateViewport(375, 700))
	b.shows("document.documentElement.scrollWidth <= innerWidth", "true")
	b.shows("$('search').scrollIntoView(), document.querySelector('.name').offsetWidth > 90", "true")
	b.shoot("phone")
	if n := b.requests.Load(); n != 1 {
		t.Errorf("the page made %d requests", n)
	}
}

func TestTextStaysText(t *testing.T) {
	const attack = `</script><img src=x onerror="document.title='broken'">`
	farm := ft.Small("a: member_of_group=GROUP; constructor: group_depend=GROUP", "package_dependency_behavior: {include_group_dependencies: yes}\npackage_blacklist:\n- a # "+attack).
		Edit("cache.yaml", "GROUP", "&lt;img src=y&gt;").
		Edit("distribution.yaml", "  constructor:\n", "  constructor:\n    status_description: "+attack+"\n")
	b := open(t, farm.Plan(t))
	b.shows("document.querySelectorAll('.name')[1].click(), $('details').textContent", attack, "constructor –(group <img src=y>)→ a")
	b.shows("document.title + document.images.length", "Build farm plan0")
}
