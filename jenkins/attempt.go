package jenkins

import (
	"context"
	"errors"
	"fmt"
)

// attempt is the carrying out of one change. Attempts overlap, so each first waits for
// those that it depends on. They all come before it, and so have begun.
type attempt struct {
	change *Change
	// upstream create the jobs that start this one.
	upstream []*attempt
	// repairs are those of the jobs that name the one which this creates.
	repairs []*attempt
	// trial is that of the change's shape, or nil, and previous is the last attempt before this to share it.
	trial    *trial
	previous *attempt

	// over is closed once err is set.
	over chan struct{}
	err  error
}

// attemptsFor returns an attempt for each change, and the trials that they share.
func attemptsFor(changes []*Change) (attempts []*attempt, trials []*trial) {
	creations := map[string]*attempt{}
	repairs := map[string][]*attempt{} // by the name of the job that is missing
	latest := map[*shape]*attempt{}

	for _, change := range changes {
		a := &attempt{change: change, over: make(chan struct{})}
		attempts = append(attempts, a)

		for _, name := range change.upstream() {
			if creation := creations[name]; creation != nil {
				a.upstream = append(a.upstream, creation)
			}
		}
		if change.goesFirst() {
			for _, name := range change.missed {
				repairs[name] = append(repairs[name], a)
			}
		}
		if change.Object == Job && change.Action == Create {
			a.repairs = repairs[change.Name]
			creations[change.Name] = a
		}

		if !change.needsTrial() {
			continue
		}
		a.previous = latest[change.shape]
		latest[change.shape] = a
		if a.previous != nil {
			a.trial = a.previous.trial
			continue
		}
		a.trial = &trial{decided: make(chan struct{})}
		trials = append(trials, a.trial)
	}
	return attempts, trials
}

// pursue makes an attempt, and lets those go on that wait for it.
func (c *Comparison) pursue(ctx context.Context, a *attempt) error {
	defer close(a.over)
	a.err = c.carryOutInTurn(ctx, a)
	return a.err
}

func (c *Comparison) carryOutInTurn(ctx context.Context, a *attempt) error {
	for _, creation := range a.upstream {
		<-creation.over
	}
	// This wait comes before any way out, so that only one attempt at a time holds the trial.
	decided := a.trial != nil && a.trial.awaitTurn(a.previous)

	for _, repair := range a.repairs {
		<-repair.over
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if repair.err != nil && !errors.Is(repair.err, errNeedless) {
			return fmt.Errorf("%s must be repaired first, or the next run would overlook it", repair.change.Name)
		}
	}

	if a.trial == nil {
		return c.carryOut(ctx, a.change)
	}
	if !decided {
		return c.try(ctx, a.change, a.trial)
	}
	if err := a.trial.objection(a.change); err != nil {
		return err
	}
	return c.carryOut(ctx, a.change)
}
