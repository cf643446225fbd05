package jenkins

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/hashicorp/go-retryablehttp"
)

const longestPause = 30 * time.Second

var errInDoubt = errors.New("whether it took effect is unknown")

// retry repeats try while its error may pass. A 500 is usually for good, and
// gets one more try. The loop is ours because a write must be settled by
// reading between tries, which a retrying transport cannot do.
func (c *Client) retry(ctx context.Context, try func() (reply, error)) (reply, error) {
	serverErrors := 0
	for attempt := 0; ; attempt++ {
		r, err := try()
		if statusOf(err) == http.StatusInternalServerError {
			serverErrors++
		}
		again := passing(err) || statusOf(err) == http.StatusInternalServerError && serverErrors == 1
		if !again || errors.Is(err, errInDoubt) || attempt == attempts-1 {
			return r, err
		}
		pause := retryablehttp.DefaultBackoff(c.opts.Pause, longestPause, attempt, &http.Response{StatusCode: r.status, Header: r.header})
		select {
		case <-time.After(min(pause, longestPause)):
		case <-ctx.Done():
			return r, ctx.Err()
		}
	}
}

func (c *Client) get(ctx context.Context, path string) ([]byte, error) {
	r, err := c.retry(ctx, func() (reply, error) {
		r, err := c.send(ctx, request{method: http.MethodGet, path: path})
		if err == nil && r.status != http.StatusOK {
			err = c.refusal(r)
		}
		return r, err
	})
	return r.body, err
}

func (c *Client) getJSON(ctx context.Context, path, tree string, into any) error {
	if path += "/api/json"; tree != "" {
		path += "?tree=" + url.QueryEscape(tree)
	}
	body, err := c.get(ctx, path)
	if err == nil && json.Unmarshal(body, into) != nil {
		err = fmt.Errorf("the reply is not Jenkins' JSON; is %s the controller's URL?", c.url)
	}
	return err
}

// write posts until it succeeds. After a try that may have taken effect unseen,
// it asks done before it sends again or gives up.
func (c *Client) write(ctx context.Context, path string, body []byte, done func() (bool, error)) error {
	inDoubt := false
	_, err := c.retry(ctx, func() (reply, error) {
		r, err := c.post(ctx, path, body)
		// A lost write may also land just after we looked, and then make the next try fail.
		inDoubt = inDoubt || statusOf(err) >= 500 && statusOf(err) != http.StatusServiceUnavailable || statusOf(err) == 0
		if err == nil || !inDoubt || ctx.Err() != nil {
			return r, err
		}
		if settled, readErr := done(); readErr != nil {
			return r, fmt.Errorf("%w (%w)", err, errInDoubt)
		} else if settled {
			return r, nil
		}
		return r, err
	})
	return err
}

// post sends once, or again with a new crumb: a refused crumb means that nothing ran.
func (c *Client) post(ctx context.Context, path string, body []byte) (reply, error) {
	var stale *crumb
	for try := 1; ; try++ {
		crumb, err := c.freshCrumb(ctx, stale)
		if err != nil {
			return reply{}, fmt.Errorf("fetching a crumb: %w", err)
		}
		r, err := c.send(ctx, request{http.MethodPost, path, body, crumb})
		switch {
		case err != nil || r.status/100 == 2 || redirectsAfterWork(path, r):
			return r, err
		case r.status != http.StatusForbidden || r.header.Get("X-Required-Permission") != "" || try == attempts:
			return r, c.refusal(r)
		}
		stale = crumb
	}
}

// redirectsAfterWork tells Jenkins' own redirect after a success from a proxy's
// redirect to another address or a login page, which means that nothing ran.
func redirectsAfterWork(path string, r reply) bool {
	path, _, _ = strings.Cut(path, "?")
	action := path[strings.LastIndexByte(path, '/'):]
	to, err := url.Parse(r.header.Get("Location"))
	switch {
	case err != nil:
		return false
	case action == "/buildWithParameters":
		return r.status == http.StatusSeeOther && strings.Contains(to.Path, "/queue/item/")
	}
	return r.status == http.StatusFound && (action == "/enable" || action == "/disable" || action == "/doDelete") &&
		!strings.HasSuffix(to.Path, action) && !strings.HasSuffix(strings.ToLower(to.Path), "login")
}

// crumb is the token against request forgery. Field is empty where that protection is off.
type crumb struct {
	Field string `json:"crumbRequestField"`
	Value string `json:"crumb"`
}

// freshCrumb fetches a crumb unless one other than stale is at hand, so that
// many refused writers cause one fetch.
func (c *Client) freshCrumb(ctx context.Context, stale *crumb) (*crumb, error) {
	c.crumb.Lock()
	defer c.crumb.Unlock()
	if c.crumb.current == nil || c.crumb.current == stale {
		fetched := &crumb{}
		if err := c.getJSON(ctx, "/crumbIssuer", "", fetched); err != nil && statusOf(err) != http.StatusNotFound {
			return nil, err
		}
		c.crumb.current = fetched
	}
	return c.crumb.current, nil
}
