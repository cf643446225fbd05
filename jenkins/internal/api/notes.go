package api

import (
	"fmt"
	"regexp"
	"sync"
)

// noting is held for each note, since the clients of several controllers may share a writer.
var noting sync.Mutex

// note tells the user why a run is slow, once for each cause.
func (c *Client) note(text string) {
	noting.Lock()
	defer noting.Unlock()

	if c.opts.Notes == nil || c.noted[text] {
		return
	}
	c.noted[text] = true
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
