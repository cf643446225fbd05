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
	{field: func(d *jobData) *string { return &d.Name }, inShell: true},
	{field: func(d *jobData) *string { return &d.Package }, inShell: true},
	{field: func(d *jobData) *string { return &d.Repository }, inShell: true},
	{field: func(d *jobData) *string { return &d.Subject }, inShell: true},
	{field: func(d *jobData) *string { return &d.URL }, inShell: true},
	{field: func(d *jobData) *string { return &d.Version }, inShell: true},
	{field: func(d *jobData) *string { return &d.OSPackage }},
	{field: func(d *jobData) *string { return &d.Reason }},
	{field: func(d *jobData) *string { return &d.ProjectURL }},
	{field: func(d *jobData) *string { return &d.UpstreamList }},
	{field: func(d *jobData) *string { return &d.Recipients }},
	{field: func(d *jobData) *string { return &d.Organisation }},
}

// shape is everything else that a job's XML depends on.
type shape struct {
	recipe *planner.Recipe
	// system is the version control system of the job's checkout.
	system string
	skip   string
	// credential is that of the job's checkout, and passwords stands for those of its steps.
	credential string
	passwords  string
	weight     int
	// emptySlots has bit i set if slots[i] is empty.
	emptySlots uint16
	disabled   bool
	onCommit   bool
	abi        bool
	gpu        bool
}

// skeleton is text with slots: texts[0], slots[0], texts[1], and so on.
type skeleton struct {
	texts []string
	slots []slot
}

const placeholder = "ROSFARMSLOT"

// skeletonFor returns nil for a job that must go through the templates.
func (r *Renderer) skeletonFor(d *jobData) *skeleton {
	if r.overridden {
		return nil
	}
	key, fits := shapeOf(d)
	if !fits {
		return nil
	}

	get, known := r.skeletons.Load(key)
	if !known {
		makeOnce := sync.OnceValue(func() *skeleton { return r.newSkeleton(d) })
		get, _ = r.skeletons.LoadOrStore(key, makeOnce)
	}
	return get.(func() *skeleton)()
}

// shapeOf returns a job's shape, and whether the job fits a skeleton at all.
func shapeOf(d *jobData) (shape, bool) {
	if d.Subject == "" || len(d.Beside) > 0 {
		return shape{}, false
	}

	key := shape{
		recipe:     d.Recipe,
		skip:       strings.Join(d.Skip, " "),
		credential: d.CheckoutCredential,
		passwords:  passwordsKey(d.Passwords),
		weight:     d.Weight,
		disabled:   d.Disabled,
		onCommit:   d.onCommit,
		abi:        d.CheckABI,
		gpu:        d.GPU,
	}
	if d.Checkout != nil {
		key.system = d.Checkout.Type
	}

	for i, s := range slots {
		value := *s.field(d)
		if value == "" {
			key.emptySlots |= 1 << i
		}
		if s.inShell && !shellSafe(value) {
			return shape{}, false
		}
	}
	return key, true
}

// newSkeleton returns nil unless the skeleton reproduces the job it was made
// from. It would not if some setting held the placeholder's text.
func (r *Renderer) newSkeleton(d *jobData) *skeleton {
	text, err := r.execute(nil, jobTemplate, withPlaceholders(d))
	if err != nil {
		return nil
	}
	s := splitAtPlaceholders(string(text))
	if s == nil {
		return nil
	}

	want, err := r.execute(nil, jobTemplate, d)
	if err != nil || !bytes.Equal(s.fill(nil, d), want) {
		return nil
	}
	return s
}

// withPlaceholders returns a copy of d in which each slot that is not empty
// holds its own number, between two placeholders.
func withPlaceholders(d *jobData) *jobData {
	blank := *d
	for i, s := range slots {
		field := s.field(&blank)
		if *field != "" {
			*field = placeholder + strconv.Itoa(i) + placeholder
		}
	}
	return &blank
}

// splitAtPlaceholders returns nil unless the text alternates between XML and the numbers of slots.
func splitAtPlaceholders(text string) *skeleton {
	parts := strings.Split(text, placeholder)
	if len(parts)%2 == 0 {
		return nil
	}

	s := &skeleton{texts: []string{parts[0]}}
	for i := 1; i < len(parts); i += 2 {
		number, err := strconv.Atoi(parts[i])
		if err != nil || number < 0 || number >= len(slots) {
			return nil
		}
		s.slots = append(s.slots, slots[number])
		s.texts = append(s.texts, parts[i+1])
	}
	return s
}

// fill appends a job's XML to buf.
func (s *skeleton) fill(buf []byte, d *jobData) []byte {
	for i, slot := range s.slots {
		value := *slot.field(d)
		buf = append(buf, s.texts[i]...)
		buf = append(buf, xmlEscaper.Replace(value)...)
	}

	last := s.texts[len(s.slots)]
	return append(buf, last...)
}
