package local

import (
	"cmp"
	"context"
	"slices"

	"github.com/rosfarm/rosfarm/graph/schedule"
	"github.com/rosfarm/rosfarm/planner/impact"
)

// chains returns the run's tasks by position, of which only the pending ones take time:
// as long as their last usable build did, or else as long as those of similar tasks.
func (r *Run) chains(pending []*task) *schedule.Set {
	var estimator impact.Estimator
	known := make([]float64, len(r.tasks))
	for _, t := range r.tasks {
		known[t.position] = r.work.record(t.name).Seconds
		if known[t.position] > 0 {
			estimator.Learn(t.typ, t.subject(), known[t.position])
		}
	}

	tasks := make([]schedule.Task, len(r.tasks))
	for _, t := range pending {
		planned := &tasks[t.position]
		planned.Duration = cmp.Or(known[t.position], estimator.Seconds(t.typ, t.subject()))
		for _, needed := range t.needs {
			planned.Needs = append(planned.Needs, needed.position)
		}
	}
	return schedule.New(tasks)
}

// next returns the ready task that starts now: the one with the longest chain ahead of it.
func (s *scheduler) next() *task {
	return slices.MinFunc(s.ready, func(a, b *task) int { return s.chains.Compare(a.position, b.position) })
}

// scheduler starts each pending task when those that it needs are usable.
type scheduler struct {
	report    *Report
	chains    *schedule.Set
	progress  func(Progress)
	keepGoing bool
	// build builds a task on an executor.
	build func(ctx context.Context, t *task, executor int) JobReport

	// waiting counts, for each task, the needed ones that have not ended.
	waiting map[*task]int
	ready   []*task
	// running holds the task of each executor, or nil.
	running []*task
	// left counts the tasks that may still start.
	left    int
	stopped bool
}

// ending is what an executor reports.
type ending struct {
	executor int
	job      JobReport
}

// run returns when no task is running and none may start.
func (s *scheduler) run(ctx context.Context, pending []*task, parallel int) {
	s.running = make([]*task, min(parallel, len(pending)))
	s.left = len(pending)
	s.waiting = map[*task]int{}
	for _, t := range pending {
		for _, needed := range t.needs {
			if s.entry(needed).Status == Pending {
				s.waiting[t]++
			}
		}
		if s.waiting[t] == 0 {
			s.ready = append(s.ready, t)
		}
	}

	endings := make(chan ending)
	for {
		for len(s.ready) > 0 && slices.Contains(s.running, nil) && !s.stopped && ctx.Err() == nil {
			s.start(ctx, endings)
		}
		if len(s.runningJobs()) == 0 {
			break
		}
		s.end(<-endings)
	}

	for _, t := range pending {
		if entry := s.entry(t); entry.Status == Pending {
			entry.Status = NotStarted
			entry.Reason = ""
		}
	}
}

func (s *scheduler) entry(t *task) *JobReport { return &s.report.Jobs[t.position] }

func (s *scheduler) start(ctx context.Context, endings chan<- ending) {
	t := s.next()
	s.ready = slices.DeleteFunc(s.ready, func(other *task) bool { return other == t })
	executor := slices.Index(s.running, nil)
	s.running[executor] = t
	s.left--
	s.entry(t).Status = Running
	s.announce(t)

	go func() { endings <- ending{executor: executor, job: s.build(ctx, t, executor)} }()
}

func (s *scheduler) end(e ending) {
	t := s.running[e.executor]
	s.running[e.executor] = nil
	*s.entry(t) = e.job

	switch e.job.Status {
	case Failed:
		s.block(t, t)
		s.stopped = !s.keepGoing
	case Interrupted:
	default:
		for _, dependant := range t.dependants {
			s.waiting[dependant]--
			if s.waiting[dependant] == 0 && s.entry(dependant).Status == Pending {
				s.ready = append(s.ready, dependant)
			}
		}
	}
	s.announce(t)
}

// block marks all that depends on t as blocked by the task that failed.
func (s *scheduler) block(t, failed *task) {
	for _, dependant := range t.dependants {
		entry := s.entry(dependant)
		if entry.Status != Pending {
			continue
		}
		entry.Status = Blocked
		entry.Reason = failed.name + " failed"
		s.entry(failed).Blocks = append(s.entry(failed).Blocks, dependant.name)
		s.left--
		s.block(dependant, failed)
	}
}

func (s *scheduler) runningJobs() []JobReport {
	var jobs []JobReport
	for _, t := range s.running {
		if t != nil {
			jobs = append(jobs, *s.entry(t))
		}
	}
	return jobs
}

func (s *scheduler) announce(t *task) {
	if s.progress == nil {
		return
	}
	p := Progress{Job: *s.entry(t), Running: s.runningJobs(), Left: s.left}
	if s.stopped {
		p.Left = 0
	}
	s.progress(p)
}
