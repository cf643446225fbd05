package index

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// checksumList is a field of Release that lists files. Its name is also that of a folder below by-hash.
type checksumList struct {
	name, algorithm string
	// isStrong says that apt trusts the algorithm.
	isStrong bool
}

// checksumLists has the weakest first.
var checksumLists = []checksumList{
	{name: "MD5Sum", algorithm: "md5"},
	{name: "SHA1", algorithm: "sha1"},
	{name: "SHA256", algorithm: "sha256", isStrong: true},
	{name: "SHA512", algorithm: "sha512", isStrong: true},
}

var releaseFields = []string{
	"Architectures", "Components", "No-Support-for-Architecture-all", "Acquire-By-Hash", "Date", "Valid-Until",
	"MD5Sum", "SHA1", "SHA256", "SHA512",
}

// release is what a Release or InRelease file says. The zero value stands for a suite that has neither.
type release struct {
	// hasSums says that it lists files. Then an index that is not among them does not exist.
	hasSums bool
	// indexes has each listed form of Packages and Sources, with its strongest checksum.
	indexes                   map[string]listing
	architectures, components []string
	// ignoresArchAll says that each architecture's index has the packages of binary-all too.
	ignoresArchAll   bool
	byHash           bool
	date, validUntil string
}

// listing is a line of a checksumList. The zero value stands for a file that is not listed.
type listing struct {
	list   checksumList
	digest string
	size   uint64
}

func (l listing) checksum() checksum {
	return checksum{algorithm: l.list.algorithm, hex: l.digest}
}

// isEmpty reports whether both the size and the checksum are those of no bytes.
func (l listing) isEmpty() bool {
	return l.digest != "" && l.size == 0 && l.checksum().verifier().matches()
}

// parse reads the first stanza, which is all that apt reads.
func (r *release) parse(text *meter) error {
	content, err := io.ReadAll(text)
	if err != nil {
		return err
	}
	content, err = withoutSignature(content)
	if err != nil {
		return err
	}

	found := false
	err = eachStanza(bytes.NewReader(content), releaseFields, func(s *stanza) error {
		if found {
			return nil
		}
		found = true
		return r.take(s)
	})
	if err == nil && !found {
		return errors.New("it is empty")
	}
	return err
}

// The armour of an InRelease file. The start ends with the blank line after the signature's headers.
var (
	signedStart    = regexp.MustCompile(`^-----BEGIN PGP SIGNED MESSAGE-----\s*?\n(.*\S.*\n)*?\s*?\n`)
	signatureStart = []byte("\n-----BEGIN PGP SIGNATURE-----")
)

// withoutSignature returns the message of a signed file, in the lines that it has there, or else the whole file.
func withoutSignature(content []byte) ([]byte, error) {
	start := signedStart.Find(content)
	if start == nil {
		return content, nil
	}
	message, _, isWhole := bytes.Cut(content[len(start):], signatureStart)
	if !isWhole {
		return nil, errors.New("it is cut off before its signature")
	}
	blankLines := bytes.Repeat([]byte("\n"), bytes.Count(start, []byte("\n")))
	// A signer may put "- " before any line.
	return bytes.ReplaceAll(append(blankLines, message...), []byte("\n- "), []byte("\n")), nil
}

func (r *release) take(s *stanza) error {
	architectures := firstWords(s.field("Architectures"))
	components := firstWords(s.field("Components"))
	if max(len(architectures), len(components)) > maxWords {
		return errWords
	}

	*r = release{
		indexes:        map[string]listing{},
		architectures:  architectures,
		components:     components,
		ignoresArchAll: slices.Contains(firstWords(s.field("No-Support-for-Architecture-all")), "Packages"),
		byHash:         slices.Contains(waysToSayYes, strings.ToLower(s.field("Acquire-By-Hash"))),
		date:           s.field("Date"),
		validUntil:     s.field("Valid-Until"),
	}
	for _, list := range checksumLists {
		for line := range strings.Lines(s.field(list.name)) {
			if err := r.addListing(list, firstWords(line)); err != nil {
				return err
			}
		}
	}
	return nil
}

// firstWords splits text into words, and stops once there are too many.
func firstWords(text string) []string {
	var words []string
	for word := range strings.FieldsSeq(text) {
		words = append(words, word)
		if len(words) > maxWords {
			break
		}
	}
	return words
}

var waysToSayYes = []string{"yes", "true", "with", "on", "enable", "1"}

func (r *release) addListing(list checksumList, columns []string) error {
	if len(columns) == 0 {
		return nil
	}
	if len(columns) != 3 {
		return fmt.Errorf("a line of %s is not a checksum, a size and a name", list.name)
	}
	r.hasSums = true

	name := columns[2]
	kind, _, _ := strings.Cut(path.Base(name), ".")
	if kind == "Packages" || kind == "Sources" {
		size, _ := strconv.ParseUint(columns[1], 10, 64) // the checksum is what counts
		r.indexes[name] = listing{list: list, digest: columns[0], size: size}
	}
	return nil
}

// lists reports whether an index is listed in any form.
func (r *release) lists(name string) bool {
	return slices.ContainsFunc(extensions, func(extension string) bool {
		return r.indexes[name+extension] != listing{}
	})
}

func (r *release) supports(arch string) bool {
	return len(r.architectures) == 0 || slices.Contains(r.architectures, arch)
}

// allComponents returns the folders of the components, in order.
func (r *release) allComponents() []string {
	withIndex := map[string]bool{}
	for name := range r.indexes {
		withIndex[path.Dir(path.Dir(name))] = true
	}

	var folders []string
	for _, component := range r.components {
		if r.hasSums && !withIndex[component] { // Debian's security archive calls main "updates/main"
			component = path.Base(component)
		}
		folders = append(folders, component)
	}
	if len(folders) == 0 {
		folders = slices.Collect(maps.Keys(withIndex))
	}
	folders = slices.DeleteFunc(folders, func(folder string) bool {
		return !fs.ValidPath(folder) || folder == "." || path.Base(folder) == "debian-installer"
	})
	slices.Sort(folders)
	return slices.Compact(folders)
}

// clockSlack is how far ahead apt lets the date of a Release file be.
const clockSlack = 10 * time.Second

// untimely says why apt would refuse the file at the given time, or returns "".
func (r *release) untimely(now time.Time) string {
	date, _ := parseDate(r.date) // apt only warns of a bad one
	end, isValid := parseDate(r.validUntil)
	switch {
	case r.validUntil != "" && !isValid:
		return "its Valid-Until is no date in UTC"
	case isValid && now.After(end):
		return "its Valid-Until, " + end.Format(time.DateTime) + " UTC, has passed"
	case date.After(now.Add(clockSlack)):
		return "its Date, " + date.Format(time.DateTime) + " UTC, is yet to come"
	}
	return ""
}

var (
	dateLayouts = []string{"Mon, 2 Jan 2006 15:04:05", "Monday, 2-Jan-06 15:04:05", "Mon Jan 2 15:04:05 2006"}
	// utcZone matches the only time zone that apt accepts.
	utcZone = regexp.MustCompile(` (GMT|UTC|Z|[+-]?0+)$`)
)

func parseDate(text string) (time.Time, bool) {
	for _, layout := range dateLayouts {
		date, err := time.Parse(layout, utcZone.ReplaceAllString(text, ""))
		if err == nil {
			return date, true
		}
	}
	return time.Time{}, false
}
