package jenkins

import (
	"context"
	"errors"
	"time"
)

// lockPollInterval is how often a run that waits tries the locks again.
const lockPollInterval = 200 * time.Millisecond

// locks are those that one run holds: for each controller's URL, the function that releases it.
type locks map[string]func()

// take takes the locks that are free. If none is, it waits for the first, for at most
// the given time. A run waits only while it holds no lock, so no two can wait for each other.
// giveUp is called for each controller that there is no use in trying again.
func (l locks) take(ctx context.Context, clients []*Client, wait time.Duration, giveUp func(*Client, error)) {
	deadline := time.Now().Add(wait)
	for {
		var busy []*Client
		for _, client := range clients {
			unlock, err := client.Lock(ctx, 0)
			switch {
			case err == nil:
				l[client.URL()] = unlock
			case errors.Is(err, ErrLocked) && ctx.Err() != nil:
				giveUp(client, ctx.Err())
			case errors.Is(err, ErrLocked) && time.Now().Before(deadline):
				busy = append(busy, client)
			default:
				giveUp(client, err)
			}
		}
		if len(l) > 0 || len(busy) == 0 {
			return
		}

		clients = busy
		select {
		case <-ctx.Done():
		case <-time.After(lockPollInterval):
		}
	}
}

func (l locks) has(client *Client) bool { return l[client.URL()] != nil }

// release does nothing if the lock is not held, as in a dry run.
func (l locks) release(url string) {
	if unlock := l[url]; unlock != nil {
		unlock()
		delete(l, url)
	}
}

func (l locks) releaseAll() {
	for url := range l {
		l.release(url)
	}
}
