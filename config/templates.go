package config

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// probesAtOnce bounds the requests that look for templates in a folder on the web.
const probesAtOnce = 8

var templateEndings = []string{".xml", ".sh", ".groovy"}

// Template is a file that replaces the built-in template of the same name.
type Template struct {
	Name string
	Text string
	// Pos is the entry of the setting templates that led to it.
	Pos diag.Pos
}

// templateSource is an entry of the setting templates: a file, or a folder of them.
type templateSource struct {
	location fetch.Location
	pos      diag.Pos
}

func (s *Settings) readTemplateSources(v doc.Value) {
	for _, item := range doc.Each(v, func(item doc.Value) doc.Value { return item }) {
		if location, ok := item.Location(); ok {
			s.templateSources = append(s.templateSources, templateSource{location: location, pos: item.Pos()})
		}
	}

	if len(s.templateSources) > 0 && s.reconfigure.templates != "" {
		v.Warnf(doc.JobRule, "with both templates and --templates in reconfigure_args, "+
			"the reconfigure jobs and a plain apply would undo each other; remove the flag")
	}
}

// readTemplates reads the farm's own templates.
func (l *loader) readTemplates(ctx context.Context) {
	if l.opts.NoJobs || l.opts.SkipTemplates {
		return
	}

	for _, source := range l.farm.Settings.templateSources {
		files, err := l.templateFiles(ctx, source.location)
		if err == nil && len(files) == 0 {
			err = errors.New("it holds no template")
		}
		if err != nil {
			l.Diags.Errorf(source.pos, "templates: cannot read %s: %v", source.location, err)
			continue
		}
		for _, file := range files {
			l.addTemplate(ctx, file, source.pos)
		}
	}
}

func (l *loader) addTemplate(ctx context.Context, file fetch.Location, pos diag.Pos) {
	data, err := l.Fetcher.Read(ctx, file)
	if err != nil {
		l.Diags.Errorf(pos, "templates: cannot read %s: %v", file, err)
		return
	}

	name := file.Base()
	settings := &l.farm.Settings
	if settings.TemplateHashes[name] != "" {
		l.Diags.Errorf(pos, "templates: two files are named %s; remove one", name)
		return
	}
	if settings.TemplateHashes == nil {
		settings.TemplateHashes = map[string]string{}
	}
	settings.TemplateHashes[name] = fmt.Sprintf("%x", sha256.Sum256(data))
	l.farm.Templates = append(l.farm.Templates, Template{Name: name, Text: string(data), Pos: pos})
}

// templateFiles returns the files that an entry of the setting stands for.
func (l *loader) templateFiles(ctx context.Context, location fetch.Location) ([]fetch.Location, error) {
	if slices.Contains(templateEndings, path.Ext(location.Base())) {
		return []fetch.Location{location}, nil
	}

	onWeb := strings.HasPrefix(location.URL(), "http")
	if onWeb && len(l.opts.TemplatePaths) > 0 {
		return l.probeTemplates(ctx, location)
	}
	return l.filesBelow(ctx, location)
}

// filesBelow returns the files in and below a folder that are not hidden.
func (l *loader) filesBelow(ctx context.Context, folder fetch.Location) ([]fetch.Location, error) {
	names, err := l.Fetcher.List(ctx, folder)
	if err != nil {
		return nil, err
	}

	var files []fetch.Location
	for _, name := range names {
		if strings.HasPrefix(name, ".") {
			continue
		}
		entry := folder.Join(name)
		below, err := l.filesBelow(ctx, entry)
		if err != nil {
			below = []fetch.Location{entry} // it is no folder, or reading it will tell what is wrong
		}
		files = append(files, below...)
	}
	return files, nil
}

// probeTemplates finds the templates in a folder on the web, which cannot be listed.
// It asks for each built-in one, in its subfolder and at the top.
func (l *loader) probeTemplates(ctx context.Context, folder fetch.Location) ([]fetch.Location, error) {
	var places []fetch.Location
	for _, name := range l.opts.TemplatePaths {
		places = append(places, folder.Join(name), folder.Join(path.Base(name)))
	}

	found := make([]bool, len(places))
	probes, ctx := errgroup.WithContext(ctx)
	probes.SetLimit(probesAtOnce)
	for i, place := range places {
		probes.Go(func() error {
			_, err := l.Fetcher.Read(ctx, place)
			found[i] = err == nil
			if errors.Is(err, fs.ErrNotExist) {
				return nil
			}
			return err
		})
	}
	if err := probes.Wait(); err != nil {
		return nil, fmt.Errorf("%w; a list of its files needs no search", err)
	}

	var files []fetch.Location
	for i, place := range places {
		if found[i] {
			files = append(files, place)
		}
	}
	return files, nil
}
