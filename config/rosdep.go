package config

import (
	"context"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/internal/rosdep"
)

// rosdepFolder is where a rosdistro repository keeps its rules.
const rosdepFolder = "rosdep"

// readRosdep reads the rules that the options ask for.
func (l *loader) readRosdep(ctx context.Context) {
	var files []fetch.Location
	for _, named := range l.opts.Rosdep {
		files = append(files, l.namedRules(ctx, named)...)
	}

	if len(l.opts.Rosdep) == 0 && l.opts.FindRosdep && (l.farm.Bare || l.proposal != nil) {
		// Only a path that leads upwards can fail to resolve.
		folder, _ := l.rosdistro.Resolve(rosdepFolder)
		files = l.rulesIn(ctx, folder)
	}
	if len(files) > 0 {
		l.farm.Rosdep = rosdep.Read(ctx, l.Reader, files)
	}
}

// namedRules returns the files that a location stands for: those in it, or else itself.
func (l *loader) namedRules(ctx context.Context, named string) []fetch.Location {
	loc, err := fetch.Parse(named)
	if err != nil {
		l.Diags.Errorf(diag.Pos{}, "rosdep rules: %v", err)
		return nil
	}
	if rosdep.IsFileName(loc.Base()) {
		return []fetch.Location{loc}
	}

	data, err := l.Fetcher.Read(ctx, loc)
	if err == nil && !isWebPage(data) {
		return []fetch.Location{loc}
	}
	files := l.rulesIn(ctx, loc)
	if len(files) == 0 {
		l.Diags.Errorf(diag.Pos{}, "%s is neither a file of rosdep rules nor a folder that holds any", loc)
	}
	return files
}

func (l *loader) rulesIn(ctx context.Context, folder fetch.Location) []fetch.Location {
	files, err := rosdep.Files(ctx, l.Fetcher, folder)
	if err != nil {
		l.Diags.Errorf(diag.Pos{}, "cannot read %s: %v", folder, err)
	}
	return files
}
