package api

import (
	"context"
	"fmt"
	"net/http"
	"time"
)

// sessionHeader has a value that Jenkins draws each time that it starts.
const sessionHeader = "X-Jenkins-Session"

// detourTimeout bounds the look at a controller's public URL, which an agent may be unable to reach.
const detourTimeout = 10 * time.Second

// GoDirect makes the client send its requests to another address of its controller. Its URL, and so
// its lock, stay as they are. It must be called before the client is shared.
//
// An address such as 127.0.0.1 leads a restored copy to itself. So it fails if two different
// Jenkins answer at the two addresses, and reports whether they are known to be the same.
func (c *Client) GoDirect(ctx context.Context, address string) (same bool, err error) {
	location, err := ParseAddress(address)
	if err != nil {
		return false, err
	}
	c.base = withoutSecrets(location)

	direct, err := c.exchange(ctx, request{method: http.MethodGet, path: loginPage, anonymous: true})
	if err != nil {
		return false, ctx.Err() // the next request will try again, and say more
	}

	// The proxy's limit is not that of the direct address, so this request is not paced.
	briefly, cancel := context.WithTimeout(ctx, detourTimeout)
	defer cancel()
	public, err := c.send(briefly, request{method: http.MethodGet, base: c.url, path: loginPage, anonymous: true})
	if err != nil {
		return false, ctx.Err()
	}

	here := direct.header.Get(sessionHeader)
	there := public.header.Get(sessionHeader)
	if here == "" || there == "" {
		return false, nil
	}
	if here != there {
		return false, fmt.Errorf("%s and its direct address %s are two different controllers", c.url, c.base)
	}
	return true, nil
}
