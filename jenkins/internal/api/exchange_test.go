package api

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

const (
	token    = "11aaaaaaaabbbbbbbbccccccccdddddddd"
	password = "password"
)

// rig is a client and a controller that share a simulated clock, so that no wait is real.
type rig struct {
	*Client
	t      *testing.T
	server *jenkinstest.Server
	said   *strings.Builder
	began  time.Time
}

// inProcess gives requests to a handler without a connection.
type inProcess struct{ http.Handler }

func (p inProcess) RoundTrip(r *http.Request) (*http.Response, error) {
	recorder := httptest.NewRecorder()
	p.ServeHTTP(recorder, r)
	return recorder.Result(), nil
}

func simulate(t *testing.T, secret string, scenario func(*testing.T, rig)) {
	server := jenkinstest.New(jenkinstest.Options{
		User:     "admin",
		Token:    token,
		Password: password,
		Latency:  3 * time.Millisecond,
	})
	defer server.HTTP.Close()

	synctest.Test(t, func(t *testing.T) {
		said := &strings.Builder{}
		credentials := Credentials{User: "admin", Secret: secret}
		client := ft.Must(New(server.URL, Options{Credentials: credentials, Notes: said}))(t)
		client.http.Transport = inProcess{server.HTTP.Config.Handler}
		scenario(t, rig{Client: client, t: t, server: server, said: said, began: time.Now()})
	})
}

// failBetween gives a fault to the requests in a span of the simulated time.
func (r rig) failBetween(from, to time.Duration, fault jenkinstest.Fault) {
	r.server.SetFaults(func(*http.Request) jenkinstest.Fault {
		if elapsed := time.Since(r.began); from <= elapsed && elapsed < to {
			return fault
		}
		return jenkinstest.NoFault
	})
}

// create makes some jobs with eight workers, and returns the first error.
func (r rig) create(count int) error {
	var tasks []Task
	for i := range count {
		tasks = append(tasks, func(ctx context.Context) error {
			lost := func() (bool, error) { return false, nil }
			return r.Write(ctx, fmt.Sprint("/createItem?name=job", i), []byte("<project/>"), lost)
		})
	}

	var first error
	stopped := RunAll(r.t.Context(), 8, tasks, func(_ int, err error) {
		if first == nil {
			first = err
		}
	})
	if first != nil {
		return first
	}
	return stopped
}

func (r rig) expectElapsed(least, most time.Duration) {
	r.t.Helper()
	if elapsed := time.Since(r.began); elapsed < least || elapsed > most {
		r.t.Errorf("it took %s, want %s to %s", elapsed, least, most)
	}
}

func TestAStartIsAwaited(t *testing.T) {
	for name, begins := range map[string]time.Duration{"before the run": 0, "during the run": 10 * time.Millisecond} {
		t.Run(name, func(t *testing.T) {
			simulate(t, token, func(t *testing.T, r rig) {
				r.failBetween(begins, 90*time.Second, jenkinstest.Starting)

				ft.OK(t, r.create(40))

				r.expectElapsed(90*time.Second, 93*time.Second)
				if strings.Count(r.said.String(), "Jenkins is starting") != 1 {
					t.Errorf("want one note on the wait, got %q", r.said)
				}
			})
		})
	}
}

func TestAStartIsAwaitedWithoutCredentials(t *testing.T) {
	simulate(t, "", func(t *testing.T, r rig) {
		r.opts.Credentials = Credentials{}
		r.failBetween(0, time.Minute, jenkinstest.Starting)
		ft.Must(r.Get(t.Context(), "/whoAmI/api/json"))(t)
	})
}

func TestAStartThatEndsJustAfterTheRefusal(t *testing.T) {
	simulate(t, token, func(t *testing.T, r rig) {
		r.failBetween(0, 4*time.Millisecond, jenkinstest.Starting)
		ft.Must(r.List(t.Context(), "jobs[name]"))(t)
	})
}

func TestAStartThatNeverEnds(t *testing.T) {
	simulate(t, token, func(t *testing.T, r rig) {
		r.failBetween(10*time.Millisecond, time.Hour, jenkinstest.Starting)

		ft.Contains(t, r.create(100), "Jenkins has not finished starting in 5 minutes")

		r.expectElapsed(longestStart, longestStart+10*time.Second)
	})
}

func TestAWrongPasswordFailsAtOnce(t *testing.T) {
	simulate(t, "wrong", func(t *testing.T, r rig) {
		_, err := r.List(t.Context(), "jobs[name]")

		ft.Contains(t, err, "does not accept the credentials")
		r.expectElapsed(0, 10*time.Millisecond)
	})
}

func TestARateLimitIsFollowed(t *testing.T) {
	const jobs = 990
	for _, limit := range []struct {
		perSecond float64
		burst     int
	}{{10, 20}, {10, 0}, {1, 5}, {50, 10}} {
		t.Run(fmt.Sprint(limit), func(t *testing.T) {
			simulate(t, token, func(t *testing.T, r rig) {
				r.server.SetFaults(jenkinstest.RateLimit(limit.perSecond, limit.burst))

				ft.OK(t, r.create(jobs))

				refused := len(r.server.Requests()) - jobs - 1 // one is for the crumb
				if refused == 0 || refused > jobs/20 {
					t.Errorf("%d requests were refused, want a few", refused)
				}
				r.expectElapsed(0, 15*time.Second+scale(jobs*time.Second, 1.1/limit.perSecond))
				ft.Contains(t, r.said, "limits the rate")
			})
		})
	}
}

func TestAClosedWindowIsWaitedOut(t *testing.T) {
	simulate(t, token, func(t *testing.T, r rig) {
		r.failBetween(10*time.Millisecond, time.Minute, jenkinstest.TooManyRequests)

		ft.OK(t, r.create(200))

		r.expectElapsed(time.Minute, 100*time.Second)
	})
}

func TestEndlessRefusalsEndTheRun(t *testing.T) {
	simulate(t, token, func(t *testing.T, r rig) {
		r.failBetween(10*time.Millisecond, time.Hour, jenkinstest.TooManyRequests)

		ft.Contains(t, r.create(200), "HTTP 429", "slowing down did not help")

		r.expectElapsed(time.Minute, 3*time.Minute)
	})
}

func TestABlockedAPIIsExplained(t *testing.T) {
	simulate(t, token, func(t *testing.T, r rig) {
		r.server.SetFaults(func(request *http.Request) jenkinstest.Fault {
			if strings.HasSuffix(request.URL.Path, "/api/json") {
				return jenkinstest.Unavailable
			}
			return jenkinstest.NoFault
		})
		_, err := r.List(t.Context(), "jobs[name]")
		ft.Contains(t, err, "HTTP 503", "a proxy seems to block /api/json", "direct_urls")
		r.expectElapsed(0, 10*time.Second)

		r.failBetween(0, time.Hour, jenkinstest.Unavailable)
		_, err = r.List(t.Context(), "jobs[name]")
		if !strings.HasSuffix(err.Error(), "HTTP 503 Service Unavailable") {
			t.Errorf("a controller that is down gives %q", err)
		}
	})
}

func TestAPasswordIsMentionedWhenItMatters(t *testing.T) {
	for _, test := range []struct {
		secret string
		jobs   int
		notes  int
	}{
		{secret: password, jobs: 10},
		{secret: password, jobs: 200, notes: 1},
		{secret: token, jobs: 200},
	} {
		simulate(t, test.secret, func(t *testing.T, r rig) {
			ft.OK(t, r.create(test.jobs))
			if strings.Count(r.said.String(), "16 times faster") != test.notes {
				t.Errorf("%+v: got %q", test, r.said)
			}
		})
	}
}
