// Package templates turns planned jobs and views into Jenkins XML.
//
// The text lives under files/, one language per file: parts/ for the frame of a
// job and other shared XML, jobs/TYPE.xml for what each type puts in the frame,
// shell/ and groovy/ for the steps.
//
// Each layer is quoted once, and automatically: whatever an .xml
// template prints is escaped as XML text, and whatever an .sh template prints
// becomes shell words. Groovy files are not templates at all, because an
// administrator must approve every distinct script.
//
// A [Renderer] ends each description with a [Marker], which names the owner and
// hashes the rest of the XML. The same plan always gives the same bytes.
package templates

import (
	"bytes"
	"embed"
	"errors"
	"fmt"
	"maps"
	"path"
	"slices"
	"sync"
	"text/template"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
)

// jobTemplate is the frame of every job.
const jobTemplate = "project.xml"

//go:embed files
var embedded embed.FS

// Renderer renders jobs and views. It is safe for concurrent use.
type Renderer struct {
	set *template.Template
	// sources is by file name without its folder, which is a template's name.
	sources map[string]string
	// overridden says that some templates are the user's.
	overridden bool
	// skeletons maps a shape to the func() *skeleton that makes its skeleton once.
	skeletons sync.Map
	// followsFarm says that a farm's own templates are used for its jobs.
	followsFarm bool
	// farms maps such a farm to the function that makes its renderer once.
	farms sync.Map
}

// Document is a rendered job or view.
type Document struct {
	XML    []byte
	Marker Marker
}

// New returns a Renderer. If overrides is not empty, each file below that
// folder replaces the embedded one of the same name. Otherwise the jobs of a farm
// are rendered with the templates that its index names.
func New(overrides string) (*Renderer, error) {
	if overrides == "" {
		return newBuiltIn()
	}

	sources, err := readSources(embedded)
	if err != nil {
		return nil, err
	}
	r := &Renderer{sources: sources}
	if err := r.override(overrides); err != nil {
		return nil, fmt.Errorf("templates in %s: %w", overrides, err)
	}
	return r, r.parseAll()
}

func (r *Renderer) parseAll() error {
	var err error
	r.set = template.New("").Funcs(r.functions())
	for _, name := range slices.Sorted(maps.Keys(r.sources)) {
		quoter, isTemplate := quoters[path.Ext(name)]
		if isTemplate {
			err = errors.Join(err, r.parse(name, quoter))
		}
	}
	return err
}

// Job renders a job. It may use buf's memory for the result.
func (r *Renderer) Job(buf []byte, job *planner.Job) (Document, error) {
	r, err := r.forFarm(job.Farm)
	if err != nil {
		return Document{}, err
	}

	if err := r.checkGuards(job); err != nil {
		return Document{}, err
	}

	data := newJobData(job)
	if skeleton := r.skeletonFor(data); skeleton != nil {
		text := skeleton.fill(buf[:0], data)
		return seal(text, markerOf(job))
	}
	return r.render(buf, jobTemplate, data, markerOf(job))
}

// View renders a view of a farm.
func (r *Renderer) View(farm *config.Farm, view *planner.View) (Document, error) {
	r, err := r.forFarm(farm)
	if err != nil {
		return Document{}, err
	}
	return r.render(nil, "view.xml", view, Marker{Owner: view.Owner(farm), Name: view.Name})
}

// render runs a template for a job or view, and adds its marker.
func (r *Renderer) render(buf []byte, template string, data any, marker Marker) (Document, error) {
	text, err := r.execute(buf, template, data)
	if err == nil && r.overridden {
		err = checkWellFormed(text)
	}
	if err != nil {
		return Document{}, fmt.Errorf("%s: %w", marker.Name, err)
	}
	return seal(text, marker)
}

// execute returns a template's output with a line break. It may use buf's memory.
func (r *Renderer) execute(buf []byte, template string, data any) ([]byte, error) {
	out := bytes.NewBuffer(buf[:0])
	err := r.set.ExecuteTemplate(out, template, data)
	return append(out.Bytes(), '\n'), err
}
