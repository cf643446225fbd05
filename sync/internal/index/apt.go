package index

import (
	"cmp"
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"
	"time"

	"pault.ag/go/debian/version"

	"github.com/rosfarm/rosfarm/config/fetch"
)

// extensions are the forms of an index, in the order in which apt tries them.
var extensions = []string{".xz", ".bz2", ".lzma", ".gz", ".lz4", ".zst", ""}

// errAbsent means that a server has no form of an index that no Release file promises.
var errAbsent = errors.New("absent")

// suite reads one folder below dists, or a flat repository.
type suite struct {
	request
	dir    fetch.Location
	isFlat bool

	release release
	// releaseName is InRelease, Release, or "" if the suite has neither.
	releaseName string
	// withheld is the first refusal that may stand for an absent file, or as well for a wrong password.
	withheld error

	index *Index
	used  usage
}

// readApt reads dists/CODE, or else the repository as apt reads "deb URL ./".
func (r request) readApt(ctx context.Context, base fetch.Location) (*Index, error) {
	usual := &suite{request: r, dir: base.Join("dists/" + r.target.Code)}
	err := usual.read(ctx)
	if !usual.isAbsent(err) {
		return usual.result(err)
	}

	flat := &suite{request: r, dir: base, isFlat: true}
	flatErr := flat.read(ctx)
	// A password may be good for dists alone.
	isClosed := flat.releaseName == "" && fetch.IsWithheld(flatErr)
	if !flat.isAbsent(flatErr) && !isClosed {
		return flat.result(flatErr)
	}
	return nil, cmp.Or(usual.withheld, err)
}

// isAbsent reports whether the server has shown no file of the suite at all.
func (s *suite) isAbsent(err error) bool {
	return s.releaseName == "" && errors.Is(err, ErrNoIndex)
}

func (s *suite) result(err error) (*Index, error) {
	if errors.Is(err, ErrNoIndex) && !s.release.hasSums {
		return nil, cmp.Or(s.withheld, err)
	}
	if err != nil {
		return nil, err
	}
	return s.index, nil
}

func (s *suite) read(ctx context.Context) error {
	s.index = newIndex(compareDebian)
	if err := s.readRelease(ctx); err != nil {
		return err
	}
	components := s.components()
	if len(components) > maxWords {
		return fmt.Errorf("%s: %w", s.dir.Join(s.releaseName), errWords)
	}

	found := false
	for _, component := range components {
		for _, name := range s.indexesIn(component) {
			err := s.readIndex(ctx, name)
			if errors.Is(err, errAbsent) {
				break // binary-all alone is no index for the target, unless Release says so
			}
			if err != nil {
				return err
			}
			found = true
		}
	}
	if !found {
		return s.noIndex(components[0])
	}
	return nil
}

// readRelease reads InRelease, or else Release. A suite need have neither.
func (s *suite) readRelease(ctx context.Context) error {
	for _, name := range []string{"InRelease", "Release"} {
		location := s.dir.Join(name)
		err := file{location: location}.stream(ctx, s.fetcher, usage{}, s.release.parse)
		if fetch.MayBeAbsent(err) {
			s.noteWithheld(err)
			continue
		}
		if err != nil {
			return err
		}

		s.releaseName = name
		s.withheld = nil // the password is good
		if reason := s.release.untimely(time.Now()); reason != "" {
			s.index.warnf("repository-expired", "apt would refuse %s: %s", location, reason)
		}
		return nil
	}
	return nil
}

func (s *suite) noteWithheld(err error) {
	if s.withheld == nil && fetch.IsWithheld(err) {
		s.withheld = err
	}
}

// components returns at least one component. That of a flat repository has no name.
func (s *suite) components() []string {
	if s.isFlat {
		return []string{""}
	}
	if all := s.release.allComponents(); s.allComponents && len(all) > 0 {
		return all
	}
	return []string{"main"}
}

// ownIndex returns the index that a component has for the target alone.
func (s *suite) ownIndex(component string) string {
	switch {
	case s.isFlat && s.ofSources():
		return "Sources"
	case s.isFlat:
		return "Packages"
	case s.ofSources():
		return component + "/source/Sources"
	default:
		return component + "/binary-" + s.target.Arch + "/Packages"
	}
}

// indexesIn returns the indexes of a component that apt would ask for.
func (s *suite) indexesIn(component string) []string {
	own := s.ownIndex(component)
	names := []string{own}
	if !s.isFlat && !s.ofSources() {
		if !s.release.lists(own) && !s.release.supports(s.target.Arch) {
			names = nil
		}
		if s.release.supports("all") && !s.release.ignoresArchAll {
			names = append(names, component+"/binary-all/Packages")
		}
	}
	return slices.DeleteFunc(names, func(name string) bool { return s.release.hasSums && !s.release.lists(name) })
}

func (s *suite) noIndex(component string) error {
	err := fmt.Errorf("cannot read %s: %w", s.dir.Join(s.ownIndex(component)), ErrNoIndex)
	others := s.release.allComponents()
	switch {
	case s.releaseName == "":
		return fmt.Errorf("%w, plain or compressed, and is not a flat repository", err)
	case !s.isFlat && len(others) > 0 && !slices.Contains(others, component):
		return fmt.Errorf("%w; a farm's packages are in the component main, and %s lists %.200q",
			err, s.releaseName, strings.Join(others, " "))
	default:
		return fmt.Errorf("%w in its %s", err, s.releaseName)
	}
}

// readIndex adds the first form of an index that the server has and that matches Release.
func (s *suite) readIndex(ctx context.Context, name string) error {
	plain := s.release.indexes[name]
	if plain.size > maxFileSize {
		return fmt.Errorf("%s: %w", s.dir.Join(name), errFileSize)
	}
	s.warnOfListing(name)
	if plain.isEmpty() {
		return nil
	}

	var unusable, withheld error
	for _, form := range s.formsOf(name) {
		list := &packageList{arch: s.target.Arch}
		err := form.stream(ctx, s.fetcher, s.used, list.parse)
		switch {
		case err == nil:
			return s.take(list, form.location, unusable)
		case errors.Is(err, errUnusable):
			unusable = cmp.Or(unusable, err)
		case errors.Is(err, fs.ErrNotExist):
		case fetch.MayBeAbsent(err):
			withheld = cmp.Or(withheld, err)
		default:
			return err
		}
	}

	if !s.release.hasSums {
		s.noteWithheld(withheld)
		return cmp.Or(unusable, errAbsent)
	}
	absent := fmt.Errorf("%s is listed in %s but absent; %w", s.dir.Join(name), s.releaseName, errReplaced)
	return cmp.Or(unusable, withheld, absent)
}

// take adds the packages of one form of an index. unusable is the fault of an earlier form, if any.
func (s *suite) take(list *packageList, location fetch.Location, unusable error) error {
	if unusable != nil {
		if !s.release.hasSums && len(list.packages) == 0 {
			return unusable // whatever damaged that form may have emptied this one
		}
		s.index.warnf("repository-index-damaged", "%s is read, but apt may stop at %v", location, unusable)
	}
	s.used = list.used
	list.addTo(s.index, location)
	return nil
}

// formsOf returns the files that may hold an index, in the order in which apt tries them.
func (s *suite) formsOf(name string) []file {
	var forms []file
	for _, extension := range extensions {
		listed, isListed := s.release.indexes[name+extension]
		if s.release.hasSums && !isListed {
			continue
		}

		form := file{
			isPacked: extension != "",
			stored:   listed.checksum(),
			text:     s.release.indexes[name].checksum(),
			listedIn: s.releaseName,
		}
		_, notHex := hex.DecodeString(listed.digest)
		if s.release.byHash && isListed && notHex == nil {
			form.location = s.dir.Join(path.Join(path.Dir(name), "by-hash", listed.list.name, listed.digest))
			forms = append(forms, form)
		}
		form.location = s.dir.Join(name + extension)
		forms = append(forms, form)
	}
	return forms
}

// warnOfListing warns if Release does not list an index as apt demands.
func (s *suite) warnOfListing(name string) {
	const weakHash = "repository-weak-hash"
	plain, isListed := s.release.indexes[name]
	hasWarned := slices.ContainsFunc(s.index.warnings, func(w Warning) bool { return w.Code == weakHash })

	switch {
	case s.release.hasSums && !isListed:
		s.index.warnf("repository-index-unlisted", "apt would skip %s: %s lists only its compressed forms",
			s.dir.Join(name), s.releaseName)
	case s.releaseName != "" && !plain.list.isStrong && !hasWarned:
		s.index.warnf(weakHash, "apt would refuse %s: it has no strong hash (SHA256 or SHA512) of an index",
			s.dir.Join(s.releaseName))
	}
}

func compareDebian(a, b string) int {
	return version.Compare(splitDebian(a), splitDebian(b))
}

// splitDebian refuses nothing, since apt also orders a version that breaks Debian's rules, such as v2_1.
func splitDebian(text string) version.Version {
	var v version.Version
	if epoch, rest, hasEpoch := strings.Cut(text, ":"); hasEpoch {
		number, _ := strconv.ParseUint(epoch, 10, 32) // 0 for no number, and the most for too large a one
		v.Epoch = uint(number)
		text = rest
	}
	v.Version = text
	if dash := strings.LastIndex(text, "-"); dash >= 0 {
		v.Version = text[:dash]
		v.Revision = text[dash+1:]
	}
	return v
}
