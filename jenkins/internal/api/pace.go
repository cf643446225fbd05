package api

import (
	"context"
	"sync"
	"time"
)

// The pace falls at each refusal and creeps up with each request that passes, so that
// it stays near a proxy's limit, and about one request in a hundred is refused.
const (
	firstInterval   = 50 * time.Millisecond
	longestInterval = 2 * time.Second
	slowDown        = 1.3
	speedUp         = 0.997
	// maxHolds is how often in a row all requests are held back, which takes over a minute.
	maxHolds = 12
)

// pacer spaces the requests of all of a client's workers, once one was refused with 429.
type pacer struct {
	mu sync.Mutex
	// interval is the least time between two requests, and next the earliest time of the next.
	interval time.Duration
	next     time.Time
	// round changes with each hold, so that requests which are refused together count once.
	round int
	// holds counts the holds since a request last passed.
	holds int
}

// wait returns when a request may be sent, with the round to which it belongs.
func (p *pacer) wait(ctx context.Context) (round int, err error) {
	for {
		round, remaining := p.take()
		if remaining <= 0 {
			return round, nil
		}
		if err := sleep(ctx, remaining); err != nil {
			return 0, err
		}
	}
}

// take takes the next turn if its time has come, and otherwise says how long that is.
// No turn is booked ahead, since the pace may change meanwhile.
func (p *pacer) take() (round int, remaining time.Duration) {
	p.mu.Lock()
	defer p.mu.Unlock()

	remaining = time.Until(p.next)
	if remaining <= 0 {
		p.next = time.Now().Add(p.interval)
	}
	return p.round, remaining
}

// passed notes that a request was let through.
func (p *pacer) passed(round int) {
	p.mu.Lock()
	defer p.mu.Unlock()

	if round == p.round {
		p.holds = 0
		p.interval = scale(p.interval, speedUp)
	}
}

// refused holds all requests back, for at least the time that the proxy asked for.
// It returns false if it is no use to try again.
func (p *pacer) refused(round int, asked time.Duration) bool {
	p.mu.Lock()
	defer p.mu.Unlock()

	if p.holds == maxHolds {
		return false
	}
	if round != p.round {
		return true
	}

	// Further refusals in a row tell of a closed window, and not of the pace. They lengthen only the hold.
	if p.holds == 0 {
		p.interval = min(max(scale(p.interval, slowDown), firstInterval), longestInterval)
	}
	hold := max(p.interval<<p.holds, asked)
	p.next = time.Now().Add(min(hold, longestPause))
	p.round++
	p.holds++
	return true
}

func scale(duration time.Duration, factor float64) time.Duration {
	return time.Duration(float64(duration) * factor)
}
