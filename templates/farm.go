package templates

import (
	"io/fs"
	"sync"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner"
)

// Paths returns the paths of the built-in templates, for [config.Options.TemplatePaths].
func Paths() []string {
	paths, _ := fs.Glob(Embedded(), "*/*") // the pattern is valid
	return paths
}

// forFarm returns the renderer for a farm's jobs: one with the farm's own
// templates, unless it has none or r was given a folder.
func (r *Renderer) forFarm(farm *config.Farm) (*Renderer, error) {
	if farm == nil || len(farm.Templates) == 0 || !r.followsFarm {
		return r, nil
	}

	get, known := r.farms.Load(farm)
	if !known {
		makeOnce := sync.OnceValues(func() (*Renderer, error) { return newForFarm(farm) })
		get, _ = r.farms.LoadOrStore(farm, makeOnce)
	}
	return get.(func() (*Renderer, error))()
}

func newForFarm(farm *config.Farm) (*Renderer, error) {
	sources, err := readSources(embedded)
	if err != nil {
		return nil, err
	}
	r := &Renderer{sources: sources}

	var problems diag.List
	for _, own := range farm.Templates {
		if err := r.replace(map[string]string{own.Name: normalize(own.Text)}); err != nil {
			problems.Errorf(own.Pos, "templates: %v", err)
		}
	}
	if err := r.parseAll(); err != nil {
		problems.Errorf(farm.Templates[0].Pos, "templates: %v", err)
	}
	return r, problems.Err()
}

// CheckOwn reports the first job or view that the farm's own templates cannot render.
func CheckOwn(plan *planner.Plan) error {
	if len(plan.Farm.Templates) == 0 {
		return nil
	}
	r, err := newForFarm(plan.Farm)
	if err != nil {
		return err
	}

	for _, job := range plan.Jobs {
		if _, err := r.Job(nil, job); err != nil {
			return err
		}
	}
	for _, view := range plan.Views {
		if _, err := r.View(plan.Farm, view); err != nil {
			return err
		}
	}
	return nil
}
