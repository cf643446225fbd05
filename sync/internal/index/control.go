package index

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// stanza is one paragraph of a Debian control file. It keeps only the fields that are wanted.
type stanza struct {
	names  []string
	values [][]byte
	// line is where it starts, or 0 before its first field.
	line int
	// open is the index of the field that is being read, or -1 if that is not wanted.
	open int
}

// field returns the value of one of the wanted fields, or "".
func (s *stanza) field(name string) string {
	return string(bytes.TrimSpace(s.values[slices.Index(s.names, name)]))
}

// start begins a field. As for apt, the case of its name does not matter, and the last of a name counts.
func (s *stanza) start(name, value []byte) {
	name = bytes.TrimSpace(name)
	s.open = slices.IndexFunc(s.names, func(wanted string) bool {
		return len(wanted) == len(name) && strings.EqualFold(wanted, string(name))
	})
	if s.open >= 0 {
		s.values[s.open] = append(s.values[s.open][:0], value...)
	}
}

func (s *stanza) extend(text ...byte) {
	if s.open >= 0 {
		s.values[s.open] = append(s.values[s.open], text...)
	}
}

// addLine takes a line that is not empty. As for apt, one of only spaces does not end the stanza.
func (s *stanza) addLine(line []byte, number int) error {
	switch line[0] {
	case ' ', '\t':
		s.extend('\n')
		s.extend(line...)
		return nil
	case '#':
		s.open = -1
		return nil
	}

	name, value, isField := bytes.Cut(line, []byte(":"))
	if !isField {
		return fmt.Errorf("not a Debian index: line %d is no field", number)
	}
	if s.line == 0 {
		s.line = number
	}
	s.start(name, value)
	return nil
}

// end passes the stanza to visit, if it has begun, and clears it for the next.
func (s *stanza) end(visit func(*stanza) error) error {
	if s.line == 0 {
		return nil
	}
	err := visit(s)
	s.line = 0
	s.open = -1
	for i := range s.values {
		s.values[i] = s.values[i][:0]
	}
	return err
}

// eachStanza calls visit for each stanza, with the named fields. It takes time in proportion to the text.
func eachStanza(text io.Reader, names []string, visit func(*stanza) error) error {
	lines := bufio.NewReaderSize(text, bufferSize)
	s := &stanza{names: names, values: make([][]byte, len(names)), open: -1}

	for number := 1; ; number++ {
		line, goesOn, err := lines.ReadLine()
		switch {
		case errors.Is(err, io.EOF):
			return s.end(visit)
		case err != nil:
		case len(line) == 0:
			err = s.end(visit)
		default:
			err = s.addLine(line, number)
		}

		for goesOn && err == nil { // the line is longer than the buffer
			line, goesOn, err = lines.ReadLine()
			s.extend(line...)
		}
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
	}
}
