package report_test

import (
	"bytes"
	"context"
	"flag"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

var screenshots = flag.String("screenshots", "", "a folder to save screenshots in")

// browser is Chromium with one page open.
type browser struct {
	t   *testing.T
	ctx context.Context
	// requests counts what the browser asked of the page's server.
	requests atomic.Int64
}

func open(t *testing.T, page *bytes.Buffer) *browser {
	ft.Need(t, "chromium")
	b := &browser{t: t, ctx: startChromium(t)}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		b.requests.Add(1)
		_, _ = w.Write(page.Bytes())
	}))
	t.Cleanup(server.Close)

	b.do(chromedp.EmulateViewport(1280, 860), chromedp.Navigate(server.URL))
	return b
}

// startChromium starts a browser that can reach nothing but the loopback address.
func startChromium(t *testing.T) context.Context {
	ft.Long(t)
	options := append(slices.Clone(chromedp.DefaultExecAllocatorOptions[:]),
		chromedp.ExecPath("chromium"),
		chromedp.DisableGPU,
		chromedp.Flag("no-sandbox", os.Geteuid() == 0),
		chromedp.Flag("disable-quic", true),
		chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
		chromedp.WSURLReadTimeout(2*time.Minute),
	)

	ctx, stopTimer := context.WithTimeout(context.Background(), 5*time.Minute)
	t.Cleanup(stopTimer)
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stopBrowser)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(closeTab)
	return ctx
}

func (b *browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	ft.OK(b.t, chromedp.Do(b.ctx, steps...))
}

func (b *browser) press(keys string) {
	b.t.Helper()
	b.do(chromedp.KeyEvent(keys))
}

// evaluate runs a JavaScript expression, and returns its value as text.
func (b *browser) evaluate(expression string) string {
	b.t.Helper()
	text, err := chromedp.Run(b.ctx, chromedp.Evaluate[string]("String(("+expression+"))"))
	ft.OK(b.t, err)
	return text
}

// is checks the whole value of an expression.
func (b *browser) is(expression, want string) {
	b.t.Helper()
	if got := b.evaluate(expression); got != want {
		b.t.Errorf("%s is %q, want %q", expression, got, want)
	}
}

// shows checks for parts of an element's text.
func (b *browser) shows(selector string, wants ...string) {
	b.t.Helper()
	ft.Contains(b.t, b.evaluate("document.querySelector('"+selector+"').textContent"), wants...)
}

func (b *browser) preferColours(scheme string) {
	features := []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}
	_, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: features})
	ft.OK(b.t, err)
}

func (b *browser) screenshot(name string) {
	if *screenshots == "" {
		return
	}
	image, err := chromedp.Run(b.ctx, chromedp.CaptureScreenshot())
	ft.OK(b.t, err)
	ft.OK(b.t, os.WriteFile(filepath.Join(*screenshots, name+".png"), image, 0o644))
}
