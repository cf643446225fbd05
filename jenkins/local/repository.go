package local

// This file looks after the run's apt repository as a whole: how it is signed, what
// has left the farm, which packages clash, and the copy for other machines.

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/google/renameio/v2"

	"github.com/rosfarm/rosfarm/jenkins/local/internal/aptrepo"
	"github.com/rosfarm/rosfarm/planner"
)

const (
	// noKey is the value of --sign that ends signing.
	noKey = "none"
	// defaultKeep is how many builds of a package stay, unless the work folder was told otherwise.
	defaultKeep = 3
	// settingsFile is in the work folder.
	settingsFile = "repository.json"
	// publishedMark tells a folder of --publish from one of the user's.
	publishedMark = ".rosfarm-published"
)

// repositorySettings is what a work folder remembers of the flags, so that a run
// without them does not lock out the machines that install from it.
type repositorySettings struct {
	Key  string `json:"key,omitempty"`
	URL  string `json:"url,omitempty"`
	Keep int    `json:"keep,omitempty"`
}

// completeRepository checks what a request says of the repository.
func (q *Request) completeRepository() error {
	switch {
	case q.Keep < 0:
		return fmt.Errorf("--keep must be at least 1, not %d", q.Keep)
	case q.Prune && !q.All:
		return errors.New("--prune needs --all")
	case q.Publish != "" && !q.All:
		return errors.New("--publish needs --all, so that the packages fit together")
	case q.URL != "" && !isAptURL(q.URL):
		return errors.New("--url must be an address such as https://example.org/apt, without a password or spaces")
	case q.Publish == "":
		return nil
	}

	var err error
	q.Publish, err = filepath.Abs(q.Publish)
	if err != nil {
		return err
	}
	if isWithin(q.Publish, q.Work) || isWithin(q.Work, q.Publish) {
		return errors.New("--publish and --work must be apart, since the work folder holds the sources")
	}
	return checkMarked(q.Publish, publishedMark, "--publish")
}

func isAptURL(address string) bool {
	parsed, err := url.Parse(address)
	return err == nil && parsed.Scheme != "" && parsed.User == nil && parsed.Opaque == "" &&
		!strings.ContainsFunc(address, unicode.IsSpace)
}

func isWithin(path, folder string) bool {
	relative, err := filepath.Rel(folder, path)
	return err == nil && filepath.IsLocal(relative)
}

// settings lays the request over what the work folder remembers.
func (r *Run) settings() (repositorySettings, error) {
	var s repositorySettings
	data, err := os.ReadFile(r.work.path(settingsFile))
	if err == nil {
		err = json.Unmarshal(data, &s)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return s, fmt.Errorf("%s: %w; remove it, and give --sign, --url and --keep again", r.work.path(settingsFile), err)
	}

	// Whoever only tests a repository need not have the farm's key.
	if r.request.All || slices.ContainsFunc(r.tasks, (*task).isRelease) {
		s.Key = cmp.Or(r.plan.Farm.Settings.SigningKey, s.Key)
	}
	s.Key = cmp.Or(r.request.Sign, s.Key)
	s.URL = cmp.Or(r.request.URL, s.URL)
	s.Keep = cmp.Or(r.request.Keep, s.Keep)
	return s, nil
}

// repositoryOptions finds the key, and has the work folder remember the settings.
func (r *Run) repositoryOptions() (aptrepo.Options, error) {
	s, err := r.settings()
	if err != nil {
		return aptrepo.Options{}, err
	}
	options := aptrepo.Options{Keep: cmp.Or(s.Keep, defaultKeep), URL: s.URL}
	if s.Key != "" && s.Key != noKey {
		options.Key, err = aptrepo.FindKey(s.Key)
		if err != nil {
			return options, fmt.Errorf("the repository cannot be signed: %w; --sign %s leaves it unsigned", err, noKey)
		}
		if err := options.Key.Try(); err != nil {
			return options, err
		}
		s.Key = options.Key.Fingerprint
	}

	if s == (repositorySettings{}) {
		return options, nil
	}
	data, err := json.MarshalIndent(s, "", "  ")
	if err != nil {
		return options, err
	}
	return options, renameio.WriteFile(r.work.path(settingsFile), append(data, '\n'), 0o644)
}

// checkKeyIsKept refuses to take the signatures from a repository by oversight,
// as when publishing from a new work folder.
func (r *Run) checkKeyIsKept() error {
	s, err := r.settings()
	if err != nil || s.Key != "" {
		return err
	}
	for _, folder := range []string{r.work.path("apt"), r.request.Publish} {
		if folder != "" && exists(filepath.Join(folder, aptrepo.KeyFile)) {
			return fmt.Errorf("%s is signed; give --sign the key, or %s", folder, noKey)
		}
	}
	return nil
}

func binariesOf(s *planner.Selection) aptrepo.Index {
	return aptrepo.Index{Suite: s.On.Target.Code, Arch: s.On.Target.Arch}
}

// departed returns the packages of the repository that no build file of their
// distribution selects any more, and drops them if that is requested.
func (r *Run) departed(repository *aptrepo.Repository) []string {
	var names []string
	for _, s := range r.whole {
		selected := map[string]bool{}
		for _, build := range s.Distribution.Builds {
			if build.Release == nil {
				continue
			}
			for name := range build.Contents.Packages {
				selected[planner.OSPackageName(s.Distribution.Name, name)] = true
			}
		}

		prefix := planner.OSPackageName(s.Distribution.Name, "")
		for _, index := range []aptrepo.Index{binariesOf(s), {Suite: s.On.Target.Code, Arch: aptrepo.Source}} {
			for _, name := range repository.Names(index) {
				if selected[name] || !strings.HasPrefix(name, prefix) {
					continue
				}
				names = append(names, name)
				if r.request.Prune {
					repository.Forget(index, name)
				}
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// finish checks the repository once the jobs have ended, and publishes it if all is well.
func (r *Run) finish(report *Report, repository *aptrepo.Repository, options aptrepo.Options) error {
	if err := errors.Join(repository.Tidy(), r.findClashes(report, repository)); err != nil {
		return err
	}

	folder := r.work.path("apt")
	if r.request.Publish != "" {
		unusable := func(job JobReport) bool { return !job.Status.usable() }
		if len(report.Clashes) > 0 || slices.ContainsFunc(report.Jobs, unusable) {
			report.Warnings = append(report.Warnings, "nothing was published to "+shorten(r.request.Publish))
			return nil
		}
		folder = r.request.Publish
		if err := r.publish(repository); err != nil {
			return fmt.Errorf("publishing: %w", err)
		}
	}
	r.describeRepository(report, folder, options)
	return nil
}

func (r *Run) findClashes(report *Report, repository *aptrepo.Repository) error {
	checked := map[aptrepo.Index]bool{}
	for _, s := range r.whole {
		if checked[binariesOf(s)] {
			continue
		}
		checked[binariesOf(s)] = true
		clashes, err := repository.Clashes(binariesOf(s), r.work.path(".contents"))
		if err != nil {
			return err
		}
		for _, clash := range clashes {
			report.Clashes = append(report.Clashes, Clash{Target: s.On.Target, Packages: clash.Packages, Files: clash.Files})
		}
	}
	return nil
}

// publish leaves out the targets that the run has not built, as those may be in the middle of a rebuild.
func (r *Run) publish(repository *aptrepo.Repository) error {
	lock, err := lockMarked(r.request.Publish, publishedMark, "--publish")
	if err != nil {
		return err
	}
	defer lock.Close()

	var indexes []aptrepo.Index
	for _, s := range r.whole {
		indexes = append(indexes, binariesOf(s))
	}
	return repository.Export(r.request.Publish, indexes)
}

// describeRepository tells a report how to install from the repository in a folder.
func (r *Run) describeRepository(report *Report, folder string, options aptrepo.Options) {
	var suites []string
	for _, t := range r.tasks {
		if t.typ == planner.BinaryJob && !slices.Contains(suites, t.job.Target.Code) {
			suites = append(suites, t.job.Target.Code)
		}
	}
	if len(suites) == 0 {
		return
	}

	described := &RepositoryReport{Folder: folder, HasSources: folder != r.request.Publish, Pin: aptrepo.PinFile}
	trust := "trusted=yes"
	if options.Key != nil {
		trust = "signed-by=" + aptrepo.InstalledKey
		described.SignedBy = options.Key.Fingerprint
		described.Key = aptrepo.KeyFile
	}
	for _, suite := range suites {
		line := fmt.Sprintf("deb [%s] %s %s main", trust, options.Address(folder), suite)
		report.AptSources = append(report.AptSources, line)
		if options.Key != nil {
			described.SourcesFiles = append(described.SourcesFiles, aptrepo.SourcesFile(suite))
		}
	}
	report.Repository = described
}
