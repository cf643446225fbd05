package api

import (
	"fmt"
	"regexp"
	"sync"
)

// notebook keeps a client from saying anything twice.
type notebook struct {
	mu   sync.Mutex
	said map[string]bool
}

// note tells the user why a run is slow.
func (c *Client) note(text string) {
	c.notes.mu.Lock()
	defer c.notes.mu.Unlock()

	if c.opts.Notes == nil || c.notes.said[text] {
		return
	}
	c.notes.said[text] = true
	fmt.Fprintf(c.opts.Notes, "%s: note: %s\n", c.url, text)
}

// apiToken matches Jenkins' tokens: 32 hexadecimal digits, after "11" unless it is a legacy token.
var apiToken = regexp.MustCompile(`^(11)?[0-9a-f]{32}$`)

// manyRequests is the number of requests in which checking a password has cost some seconds.
const manyRequests = 50

// countLogin counts a request that carries the credentials.
func (c *Client) countLogin() {
	if c.logins.Add(1) == manyRequests && !apiToken.MatchString(c.opts.Credentials.Secret) {
		c.note("the secret is a password, which Jenkins checks anew for each request; " +
			"an API token is about 16 times faster")
	}
}
