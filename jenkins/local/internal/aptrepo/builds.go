package aptrepo

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"

	"pault.ag/go/debian/version"
)

// stanza is one entry of an index, as text. Keeping the text keeps every field as it was built.
type stanza string

func splitStanzas(text string) []stanza {
	var stanzas []stanza
	for block := range strings.SplitSeq(text, "\n\n") {
		if block := strings.Trim(block, "\n"); block != "" {
			stanzas = append(stanzas, stanza(block+"\n"))
		}
	}
	return stanzas
}

// field returns the value of a field, as one line.
func (s stanza) field(name string) string {
	_, rest, _ := strings.Cut("\n"+string(s), "\n"+name+":")
	line, _, _ := strings.Cut(strings.ReplaceAll(rest, "\n ", " "), "\n")
	return strings.TrimSpace(line)
}

// word returns the first word of a field.
func (s stanza) word(name string) string {
	word, _, _ := strings.Cut(s.field(name), " ")
	return word
}

func (s stanza) source() string { return cmp.Or(s.word("Source"), s.word("Package")) }

// folder returns the folder of the pool that holds the entry's files.
func (s stanza) folder() string { return cmp.Or(s.word("Directory"), path.Dir(s.word("Filename"))) }

func (s stanza) version() version.Version {
	parsed, _ := version.Parse(s.word("Version")) // dpkg has checked it
	return parsed
}

// build is the entries that one job made. It is never empty.
type build []stanza

func (b build) folder() string { return b[0].folder() }

func (b build) isBelow(other build) bool {
	return version.Compare(b[0].version(), other[0].version()) < 0
}

// builds holds an index's builds by the source package that they came from, the latest first.
type builds map[string][]build

func parseBuilds(text string) builds {
	all := builds{}
	for _, entry := range splitStanzas(text) {
		history := all[entry.source()]
		last := len(history) - 1
		if last >= 0 && history[last].folder() == entry.folder() {
			history[last] = append(history[last], entry)
		} else {
			all[entry.source()] = append(history, build{entry})
		}
	}
	return all
}

// entries returns all entries, in the order of the index.
func (b builds) entries() []stanza {
	var entries []stanza
	for _, name := range slices.Sorted(maps.Keys(b)) {
		entries = append(entries, slices.Concat(b[name]...)...)
	}
	return entries
}

func (b builds) text() []byte {
	var text []byte
	for _, entry := range b.entries() {
		text = append(text, entry+"\n"...)
	}
	return text
}
