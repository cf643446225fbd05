package index

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"time"

	"golang.org/x/sync/semaphore"
)

// The limits. docs/formats.md compares them with Debian's main archive.
const (
	// maxFileSize holds for a file as stored, and when unpacked.
	maxFileSize  = 1 << 30
	maxEntrySize = 16 << 20
	maxDepth     = 64
	// maxWords bounds the components, and the architectures, that Release names.
	maxWords = 1000

	// These hold for all the files of one target in one repository together.
	maxEntries = 500_000
	maxMemory  = 256 << 20
	maxTime    = 3 * time.Minute
)

// What an Index takes beside the text, roughly, for a package and for a name that it provides or needs.
const (
	entryMemory    = 320
	relationMemory = 160
)

// A file is large once it passes one of these.
const (
	largeEntrySize = 1 << 20
	largeMemory    = 16 << 20
)

// largeFile lets only one large file be read at a time. Otherwise several that
// are read together would take several times maxMemory before they are refused.
var largeFile = semaphore.NewWeighted(1)

var errLimit = errors.New("the limit")

var (
	errFileSize  = fmt.Errorf("it is larger, stored or unpacked, than %w of %d MiB", errLimit, maxFileSize>>20)
	errEntrySize = fmt.Errorf("an entry is longer than %w of %d MiB", errLimit, maxEntrySize>>20)
	errDepth     = fmt.Errorf("it is nested deeper than %w of %d levels", errLimit, maxDepth)
	errEntries   = fmt.Errorf("there are more entries than %w of %d", errLimit, maxEntries)
	errMemory    = fmt.Errorf("its entries need more memory than %w of %d MiB", errLimit, maxMemory>>20)
	errWords     = fmt.Errorf("it lists more components or architectures than %w of %d", errLimit, maxWords)
	errTime      = fmt.Errorf("it takes longer than %w of %.0f minutes", errLimit, maxTime.Minutes())
)

// guard passes on up to maxFileSize bytes, until its context ends. It keeps the first error.
type guard struct {
	ctx    context.Context
	source io.Reader
	size   int64
	err    error
}

// Read implements [io.Reader].
func (g *guard) Read(p []byte) (int, error) {
	if g.err == nil {
		g.err = g.ctx.Err()
	}
	if g.err != nil {
		return 0, g.err
	}

	n, err := g.source.Read(p)
	g.size += int64(n)
	g.err = err
	if g.size > maxFileSize {
		g.err = errFileSize
	}
	return n, g.err
}

// failure returns the error that ended the reading early, if any.
func (g *guard) failure() error {
	if errors.Is(g.err, io.EOF) {
		return nil
	}
	return g.err
}

// usage is how much of the limits has been used.
type usage struct {
	entries, memory int
}

// meter is the text of a file. Its parser tells it of each entry, and of what it keeps.
type meter struct {
	guard
	usage
	// entryStart is the size at the end of the last entry, give or take a buffer.
	entryStart int64
	// isLarge says that it holds largeFile.
	isLarge bool
}

// Read implements [io.Reader].
func (m *meter) Read(p []byte) (int, error) {
	entrySize := m.size - m.entryStart
	switch {
	case m.err != nil:
	case entrySize > maxEntrySize:
		m.err = errEntrySize
	case entrySize > largeEntrySize || m.memory > largeMemory:
		m.err = m.becomeLarge()
	}
	return m.guard.Read(p)
}

func (m *meter) becomeLarge() error {
	if m.isLarge {
		return nil
	}
	err := largeFile.Acquire(m.ctx, 1)
	m.isLarge = err == nil
	return err
}

// close lets the next large file be read. That needs the memory which a refused one has taken.
func (m *meter) close(isRefused bool) {
	if !m.isLarge {
		return
	}
	if isRefused {
		runtime.GC()
	}
	largeFile.Release(1)
}

// endEntry counts an entry, whether it is kept or not.
func (m *meter) endEntry() error {
	m.entryStart = m.size
	m.entries++
	if m.entries > maxEntries {
		return errEntries
	}
	return nil
}

// keep counts the memory of an entry that provides so many names.
func (m *meter) keep(e *Entry, provided, providedSize int) error {
	m.memory += entryMemory + e.textSize() + provided*relationMemory + providedSize
	// Dependencies take memory only while they are asked for.
	if m.memory+e.mostRelations()*relationMemory > maxMemory {
		return errMemory
	}
	return nil
}
