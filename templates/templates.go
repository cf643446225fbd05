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
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"slices"
	"strings"
	"sync"
	"text/template"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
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
}

// Document is a rendered job or view.
type Document struct {
	XML    []byte
	Marker Marker
}

// New returns a Renderer. If overrides is not empty, each file below that
// folder replaces the embedded one of the same name.
func New(overrides string) (*Renderer, error) {
	r := &Renderer{}
	var err error
	if r.sources, err = readAll(embedded); err != nil {
		return nil, err
	}
	if overrides != "" {
		if err := r.override(overrides); err != nil {
			return nil, fmt.Errorf("templates in %s: %w", overrides, err)
		}
	}
	r.set = template.New("").Funcs(r.functions())
	for _, name := range slices.Sorted(maps.Keys(r.sources)) {
		if quoter, ok := quoters[path.Ext(name)]; ok {
			err = errors.Join(err, r.parse(name, quoter))
		}
	}
	return r, err
}

func readAll(files fs.FS) (map[string]string, error) {
	sources := map[string]string{}
	err := fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && strings.HasPrefix(entry.Name(), "."):
			return fs.SkipDir
		case entry.IsDir() || strings.HasPrefix(entry.Name(), "."):
			return nil
		}
		data, err := fs.ReadFile(files, name)
		text := strings.ReplaceAll(strings.TrimPrefix(string(data), "\uFEFF"), "\r\n", "\n")
		sources[entry.Name()] = strings.TrimSuffix(text, "\n")
		return err
	})
	return sources, err
}

func (r *Renderer) override(dir string) error {
	own, err := readAll(os.DirFS(dir))
	for _, name := range slices.Sorted(maps.Keys(own)) {
		if _, ok := r.sources[name]; !ok {
			err = errors.Join(err, fmt.Errorf("%s replaces no template%s", name, diag.Suggest(name, slices.Collect(maps.Keys(r.sources)))))
		}
	}
	maps.Copy(r.sources, own)
	r.overridden = len(own) > 0
	return err
}

// Embedded returns the built-in templates, as a starting point for overrides.
func Embedded() fs.FS {
	files, _ := fs.Sub(embedded, "files") // the name is valid
	return files
}

// Job renders a job. It may use buf's memory for the result.
func (r *Renderer) Job(buf []byte, job *planner.Job) (Document, error) {
	data := newJobData(job)
	if s := r.skeletonFor(data); s != nil {
		return seal(s.fill(buf[:0], data), job.Name, job.Owner())
	}
	return r.render(buf, jobTemplate, data, job.Name, job.Owner())
}

// View renders a view of a farm.
func (r *Renderer) View(farm *config.Farm, view *planner.View) (Document, error) {
	return r.render(nil, "view.xml", view, view.Name, view.Owner(farm))
}

func (r *Renderer) render(buf []byte, template string, data any, name string, owner planner.Owner) (Document, error) {
	text, err := r.execute(buf, template, data)
	if err == nil && r.overridden {
		err = wellFormed(text)
	}
	if err != nil {
		return Document{}, fmt.Errorf("%s: %w", name, err)
	}
	return seal(text, name, owner)
}

func (r *Renderer) execute(buf []byte, template string, data any) ([]byte, error) {
	out := bytes.NewBuffer(buf[:0])
	err := r.set.ExecuteTemplate(out, template, data)
	return append(out.Bytes(), '\n'), err
}

func wellFormed(text []byte) error {
	for dec := xml.NewDecoder(bytes.NewReader(text)); ; {
		if _, err := dec.Token(); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return fmt.Errorf("the templates give malformed XML: %w", err)
		}
	}
}
