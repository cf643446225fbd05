package machine

import (
	"path/filepath"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// farm is what the test knows of a farm from its edits, without asking the planner.
type farm interface {
	maker() string
	controller() *site
	// secondController is the one that a build file names beside that, or nil.
	secondController() *site
	location() *farmFolder

	files() ft.Files
	wantedJobs() []wantedJob
	// pauses reports whether the files pause a job.
	pauses(job string) bool
	// hasReleased reports whether a package has had a new release.
	hasReleased(pkg string) bool
	// mayMistake reports whether a run cannot tell the maker's jobs outside the
	// distributions from those that this farm wrote without a name.
	mayMistake(maker string, adopts bool) bool
}

// whereabouts say which farm it is, and where its files and its jobs are.
type whereabouts struct {
	// id stays the same when the farm is renamed.
	id           string
	folder       *farmFolder
	home, second *site
}

func (w *whereabouts) maker() string           { return w.id }
func (w *whereabouts) controller() *site       { return w.home }
func (w *whereabouts) secondController() *site { return w.second }
func (w *whereabouts) location() *farmFolder   { return w.folder }

// wantedJob is a job of a package that the files ask for.
type wantedJob struct {
	name string
	// excluded says that the blacklist or a pause stops it.
	excluded bool
	// certain says that rosfarm knows all that it needs in order to plan it.
	certain bool
}

// farmFolder is where a farm's files are. It is the same in all sequences, as jobs name it.
type farmFolder struct {
	dir     string
	written ft.Files
}

func (d *farmFolder) index() string { return filepath.Join(d.dir, "index.yaml") }

// update writes those of the files that have changed.
func (d *farmFolder) update(files ft.Files) error {
	changed := ft.Files{}
	for name, content := range files {
		if d.written[name] != content {
			changed[name] = content
			d.written[name] = content
		}
	}
	return changed.WriteTo(d.dir)
}
