package index

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
)

// ErrNoIndex means that a repository does not serve a target at all.
var ErrNoIndex = errors.New("the repository has no such index")

// errReplaced means that an index does not match the file that lists it.
var errReplaced = errors.New("the repository may be in the middle of an update")

// pauses are the waits before reading again an index that is being replaced.
var pauses = []time.Duration{250 * time.Millisecond, time.Second, 3 * time.Second}

// Read reads a target's index, or that of its source packages if it has no architecture.
// Of an apt repository's components it reads main, the only one that a farm's jobs use.
func Read(ctx context.Context, f *fetch.Fetcher, repository string, t config.Target) (*Index, error) {
	return request{fetcher: f, target: t}.read(ctx, repository)
}

// ReadAny is [Read] for a repository that need not be a farm's. It reads every component.
func ReadAny(ctx context.Context, f *fetch.Fetcher, repository string, t config.Target) (*Index, error) {
	return request{fetcher: f, target: t, allComponents: true}.read(ctx, repository)
}

// request says what is wanted of a repository.
type request struct {
	fetcher       *fetch.Fetcher
	target        config.Target
	allComponents bool
}

func (r request) ofSources() bool { return r.target.Arch == "" }

func (r request) read(ctx context.Context, repository string) (*Index, error) {
	base, err := fetch.Parse(repository)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeoutCause(ctx, maxTime, errTime)
	defer cancel()

	index, err := r.readSettled(ctx, base)
	if err != nil && ctx.Err() != nil {
		return nil, fmt.Errorf("cannot read %s for %s: %w", base, r.target, context.Cause(ctx))
	}
	return index, err
}

// readSettled reads again while the repository seems to be changing.
func (r request) readSettled(ctx context.Context, base fetch.Location) (*Index, error) {
	read := r.readApt
	if r.target.Format() == "rpm" {
		read = r.readRPM
	}

	for attempt := 0; ; attempt++ {
		index, err := read(ctx, base)
		if !errors.Is(err, errReplaced) || attempt == len(pauses) {
			return index, err
		}
		select {
		case <-time.After(pauses[attempt]):
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

// offered is a package that has been parsed. It joins an Index once its file has passed the checksums.
type offered struct {
	entry    *Entry
	provides []Relation
}

func (i *Index) addAll(packages []offered) {
	for _, p := range packages {
		i.addPackage(p.entry)
		for _, provided := range p.provides {
			if provided.Operator != Equal { // a range names no version
				provided.Version = ""
			}
			i.addProvided(provided.Name, provided.Version, p.entry)
		}
	}
}

func (i *Index) warnf(code, format string, args ...any) {
	i.warnings = append(i.warnings, Warning{Code: code, Message: fmt.Sprintf(format, args...)})
}
