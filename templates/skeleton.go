package templates

import (
	"bytes"
	"strconv"
	"strings"
	"sync"

	"github.com/rosfarm/rosfarm/planner"
)

// Thousands of jobs of one recipe differ only in a few strings. So the
// templates run once per shape, with a placeholder for each of those strings,
// and a job is then the resulting skeleton with its own strings filled in.
//
// That holds while the embedded templates only print a slot or test whether it
// is empty, which a test checks on the real farms. Nothing is known
// of a user's templates, so they run for each job.

// slot is a string of jobData that differs between the jobs of a shape.
type slot struct {
	field func(*jobData) *string
	// inShell says that shell templates print it, so only values that need no quotes fit.
	inShell bool
}

var slots = []slot{
	{func(d *jobData) *string { return &d.Name }, true},
	{func(d *jobData) *string { return &d.Package }, true},
	{func(d *jobData) *string { return &d.Repository }, true},
	{func(d *jobData) *string { return &d.Subject }, true},
	{func(d *jobData) *string { return &d.URL }, true},
	{func(d *jobData) *string { return &d.Version }, true},
	{func(d *jobData) *string { return &d.OSPackage }, false},
	{func(d *jobData) *string { return &d.Reason }, false},
	{func(d *jobData) *string { return &d.ProjectURL }, false},
	{func(d *jobData) *string { return &d.UpstreamList }, false},
	{func(d *jobData) *string { return &d.Recipients }, false},
	{func(d *jobData) *string { return &d.Organisation }, false},
}

// shape is everything else that a job's XML depends on.
type shape struct {
	recipe             *planner.Recipe
	system, skip       string
	weight             int
	emptySlots         uint16
	disabled, abi, gpu bool
}

// skeleton is text with slots: texts[0], slots[0], texts[1], and so on.
type skeleton struct {
	texts []string
	slots []slot
}

const placeholder = "ROSFARMSLOT"

// skeletonFor returns nil for a job that must go through the templates.
func (r *Renderer) skeletonFor(d *jobData) *skeleton {
	if r.overridden || d.Subject == "" || len(d.Beside) > 0 {
		return nil
	}
	key := shape{recipe: d.Recipe, skip: strings.Join(d.Skip, " "), weight: d.Weight, disabled: d.Disabled, abi: d.CheckABI, gpu: d.GPU}
	if d.Checkout != nil {
		key.system = d.Checkout.Type
	}
	for i, s := range slots {
		if value := *s.field(d); value == "" {
			key.emptySlots |= 1 << i
		} else if s.inShell && !shellSafe(value) {
			return nil
		}
	}
	get, ok := r.skeletons.Load(key)
	if !ok {
		get, _ = r.skeletons.LoadOrStore(key, sync.OnceValue(func() *skeleton { return r.newSkeleton(d) }))
	}
	return get.(func() *skeleton)()
}

// newSkeleton returns nil unless the skeleton reproduces the job it was made
// from. It would not if some setting held the placeholder's text.
func (r *Renderer) newSkeleton(d *jobData) *skeleton {
	blank := *d
	for i, s := range slots {
		if field := s.field(&blank); *field != "" {
			*field = placeholder + strconv.Itoa(i) + placeholder
		}
	}
	text, err := r.execute(nil, jobTemplate, &blank)
	want, _ := r.execute(nil, jobTemplate, d)
	parts := strings.Split(string(text), placeholder)
	if err != nil || len(parts)%2 == 0 {
		return nil
	}
	s := &skeleton{texts: parts[:1:1]}
	for ; len(parts) > 1; parts = parts[2:] {
		i, err := strconv.Atoi(parts[1])
		if err != nil || i < 0 || i >= len(slots) {
			return nil
		}
		s.slots, s.texts = append(s.slots, slots[i]), append(s.texts, parts[2])
	}
	if !bytes.Equal(s.fill(nil, d), want) {
		return nil
	}
	return s
}

func (s *skeleton) fill(buf []byte, d *jobData) []byte {
	for i, slot := range s.slots {
		buf = append(append(buf, s.texts[i]...), xmlEscaper.Replace(*slot.field(d))...)
	}
	return append(buf, s.texts[len(s.slots)]...)
}
