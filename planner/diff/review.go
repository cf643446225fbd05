package diff

import (
	"context"
	"slices"
	"sync"

	"github.com/hashicorp/go-multierror"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/cache"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/manifest"
	"github.com/rosfarm/rosfarm/planner"
)

// Options adjust [Farms].
type Options struct {
	Filter planner.Filter
	// Fingerprint is not used for a bare index, which has no jobs to compare.
	Fingerprint Fingerprinter
	// Inspect reads repositories, as [cache.Inspect] does. With nil, none is read.
	Inspect Inspector
	Accept  []Acceptance
	// Skipped names the checks that nobody asked for. The result has them if they would have had anything to check.
	Skipped []string
}

// Inspector returns a farm with what the requested repositories hold.
type Inspector func(*config.Farm, []cache.Request) (*config.Farm, error)

// Review is a Diff with its findings, and the new plan that it is of.
type Review struct {
	*Diff
	Plan *planner.Plan
	// Warnings are those of the new plan that concern neither the distribution files nor rosdep's
	// rules. Of the others, those that the change introduces are findings.
	Warnings []diag.Diagnostic
}

// Farms reviews a change, whose two versions come from [config.LoadChange].
func Farms(ctx context.Context, before, after *config.Farm, opts Options) (*Review, error) {
	r := &reviewer{Options: opts, before: before, after: after}
	r.prepare()
	if err := r.inspect(); err != nil {
		return &Review{}, err
	}
	if err := r.plan(); err != nil {
		return r.review(nil), err
	}

	d, err := r.compare(ctx)
	if err != nil {
		return r.review(nil), err
	}
	d.Findings = append(d.Findings, r.findings()...)
	for _, u := range r.updates {
		d.Dependencies = append(d.Dependencies, u.dependencyChanges()...)
	}
	if slices.ContainsFunc(r.updates, func(u *update) bool { return len(u.edits) > 0 || u.platformsDiffer() }) {
		d.Skipped = append(d.Skipped, opts.Skipped...)
	}
	return r.review(d), nil
}

// reviewer is a review in the making.
type reviewer struct {
	Options
	before, after    *config.Farm
	oldPlan, newPlan *planner.Plan
	// updates has one for each distribution of the new farm that was read.
	updates []*update
	// rulesDiffer says that rosdep's rules do.
	rulesDiffer bool
}

// prepare finds the edited entries, and stands in for what one version lacks.
func (r *reviewer) prepare() {
	// Without old rules, all that has never resolved would look new.
	if r.before.Rosdep == nil {
		r.before.Rosdep = r.after.Rosdep
	}
	_, r.rulesDiffer = r.after.RulesDifference(r.before)

	for _, d := range slices.Concat(r.before.Distributions, r.after.Distributions) {
		// Much can be said of a bare index without manifests. A finding tells that they are missing.
		if r.after.Bare && d.Contents != nil && d.Cache == nil {
			d.Cache = &config.Cache{
				Manifests: map[string]*manifest.Manifest{},
				Stale:     map[string]string{},
				BuiltFrom: &config.Contents{},
			}
		}
	}
	for _, d := range r.after.Distributions {
		if d.Contents != nil {
			r.updates = append(r.updates, newUpdate(distributionOf(r.before, d.Name), d))
		}
	}
}

// distributionOf returns a distribution that was read, or else an empty one.
func distributionOf(farm *config.Farm, name string) *config.Distribution {
	for _, d := range farm.Distributions {
		if d.Name == name && d.Contents != nil {
			return d
		}
	}
	return &config.Distribution{Name: name, Contents: &config.Contents{}}
}

// wants reports whether the filter admits a kind of job.
func (r *reviewer) wants(kind config.Kind) bool {
	return len(r.Filter.Kinds) == 0 || slices.Contains(r.Filter.Kinds, kind)
}

// plan plans the two versions side by side.
func (r *reviewer) plan() error {
	planOld := planner.Make
	planNew := planner.Make
	if r.after.Bare {
		planOld = planner.Bare
		planNew = planner.BareWithJobs
	}

	var oldErr, newErr error
	var planning sync.WaitGroup
	planning.Go(func() { r.oldPlan, oldErr = planOld(r.before, r.Filter) })
	r.newPlan, newErr = planNew(r.after, r.Filter)
	planning.Wait()

	for _, u := range r.updates {
		u.oldSelections = releaseSelections(r.oldPlan, u.now.Name)
		u.selections = releaseSelections(r.newPlan, u.now.Name)
	}
	var errs diag.List
	errs.Add(diag.Errors(multierror.Append(oldErr, newErr).ErrorOrNil())...)
	return errs.Err()
}

func releaseSelections(plan *planner.Plan, distro string) []*planner.Selection {
	return slices.DeleteFunc(slices.Clone(plan.Selections), func(s *planner.Selection) bool {
		return s.Distribution.Name != distro || s.Build.Release == nil
	})
}

// compare returns the differences of the two plans.
func (r *reviewer) compare(ctx context.Context) (*Diff, error) {
	if !r.after.Bare {
		return Plans(ctx, r.oldPlan, r.newPlan, r.Fingerprint)
	}

	// The filter may name a distribution that only one version has.
	if err := r.after.CheckDistros(r.Filter.Distros); err != nil && r.before.CheckDistros(r.Filter.Distros) != nil {
		return nil, err
	}
	d := newDiffer(Side{Plan: r.oldPlan}, Side{Plan: r.newPlan})
	d.compareVersions()
	d.countBuilds()
	d.Notes = append(d.Notes, r.notes()...)
	return d.Diff, nil
}

func (r *reviewer) review(d *Diff) *Review {
	warnings := slices.DeleteFunc(slices.Clone(r.newPlan.Warnings), func(w diag.Diagnostic) bool {
		return r.updateAt(w.Pos) != nil || r.isInRules(w.Pos)
	})
	if err := r.newPlan.CheckFilter(); err != nil && d != nil && r.after.Bare && len(r.updates) > 0 {
		// Only the touched distributions were read, and the filter may be meant for another.
		message := "the filters leave out some of the change: " + err.Error()
		warnings = append(warnings, diag.Diagnostic{Severity: diag.Warning, Code: "release-platform", Message: message})
	}
	return &Review{Diff: d, Plan: r.newPlan, Warnings: warnings}
}

// updateAt returns the update of the distribution whose file holds a place, or nil.
func (r *reviewer) updateAt(pos diag.Pos) *update {
	for _, u := range r.updates {
		if slices.ContainsFunc(u.now.Files, func(f *config.DistributionFile) bool { return f.Pos.File == pos.File }) {
			return u
		}
	}
	return nil
}

func (r *reviewer) isInRules(pos diag.Pos) bool {
	if r.after.Rosdep == nil {
		return false
	}
	for _, source := range r.after.Rosdep.Sources {
		if source.Pos().File == pos.File {
			return true
		}
	}
	return false
}
