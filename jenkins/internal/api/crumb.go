package api

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"strings"
)

// crumb is the token against request forgery. Field is empty where that protection is off.
type crumb struct {
	Field string `json:"crumbRequestField"`
	Value string `json:"crumb"`
}

// crumbCache holds the crumb that a client's writers share.
type crumbCache struct {
	// turn is a lock that can be waited for with a context, since a fetch may take minutes.
	turn    chan struct{}
	current *crumb
}

// freshCrumb fetches a crumb unless one other than stale is at hand, so that
// many refused writers cause one fetch.
func (c *Client) freshCrumb(ctx context.Context, stale *crumb) (*crumb, error) {
	select {
	case c.crumbs.turn <- struct{}{}:
		defer func() { <-c.crumbs.turn }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}

	if c.crumbs.current != nil && c.crumbs.current != stale {
		return c.crumbs.current, nil
	}

	fetched := &crumb{}
	err := c.GetJSON(ctx, "/crumbIssuer", "", fetched)
	protectionOff := StatusOf(err) == http.StatusNotFound
	if err != nil && !protectionOff {
		return nil, err
	}
	c.crumbs.current = fetched
	return fetched, nil
}

// post sends a write with a crumb. It sends again only if the crumb is refused,
// which means that nothing ran.
func (c *Client) post(ctx context.Context, path string, body []byte) (reply, error) {
	var stale *crumb
	for tries := 1; ; tries++ {
		current, err := c.freshCrumb(ctx, stale)
		if err != nil {
			return reply{}, fmt.Errorf("fetching a crumb: %w", err)
		}

		r, err := c.exchange(ctx, request{method: http.MethodPost, path: path, body: body, crumb: current})
		if err != nil {
			return r, err
		}
		if r.status/100 == 2 || redirectsAfterWork(path, r) {
			return r, nil
		}
		if isVeto(path, r) {
			return r, ErrVetoed
		}

		crumbRefused := r.status == http.StatusForbidden && r.header.Get(permissionHeader) == ""
		if !crumbRefused || tries == maxTries {
			return r, c.refusal(r)
		}
		stale = current
	}
}

// redirectsAfterWork tells Jenkins' own redirect after a success from a proxy's
// redirect to another address or a login page, which means that nothing ran.
func redirectsAfterWork(path string, r reply) bool {
	target, err := url.Parse(r.header.Get("Location"))
	if err != nil {
		return false
	}
	path, _, _ = strings.Cut(path, "?")
	action := path[strings.LastIndexByte(path, '/'):]

	switch action {
	case "/buildWithParameters":
		return r.status == http.StatusSeeOther && strings.Contains(target.Path, "/queue/item/")
	case "/enable", "/disable", "/doDelete":
		movedElsewhere := strings.HasSuffix(target.Path, action)
		toLogin := strings.HasSuffix(strings.ToLower(target.Path), "login")
		return r.status == http.StatusFound && !movedElsewhere && !toLogin
	}
	return false
}

// ErrVetoed is a build that the queue did not take, since a plugin objected.
var ErrVetoed = &statusError{status: http.StatusFound, detail: "the queue refused the build"}

// isVeto reports whether a request to build was sent back to the job's own page.
func isVeto(path string, r reply) bool {
	asked, err := url.Parse(path)
	if err != nil || r.status != http.StatusFound {
		return false
	}
	page, isBuild := strings.CutSuffix(strings.TrimSuffix(asked.Path, "WithParameters"), "/build")
	target, err := asked.Parse(r.header.Get("Location"))
	return isBuild && err == nil && strings.HasSuffix(target.Path, page+"/")
}
