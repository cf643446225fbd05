package index

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
)

// elements takes the parts of an XML file, each with the path of its element.
type elements interface {
	start(at elementPath, element xml.StartElement)
	text(at elementPath, text []byte)
	// endEntry follows each child of the root.
	endEntry(name string) error
}

// elementPath names the elements that have started and not ended, from the root's child inwards.
type elementPath []string

func (p elementPath) is(names ...string) bool { return slices.Equal(p, names) }

// walkXML reads a file token by token. Decoding whole entries would be
// slower, and would take memory for any depth of nesting.
func walkXML(text *meter, root string, visit elements) error {
	decoder := newXMLDecoder(text)
	if err := findRoot(decoder, root); err != nil {
		return err
	}

	var open elementPath
	for {
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) {
			return errors.New("the index is cut off")
		}
		if err != nil {
			return err
		}

		switch token := token.(type) {
		case xml.StartElement:
			open = append(open, token.Name.Local)
			if len(open) >= maxDepth {
				return errDepth
			}
			visit.start(open, token)
		case xml.CharData:
			visit.text(open, bytes.TrimSpace(token))
		case xml.EndElement:
			if len(open) == 0 && token.Name.Local == root {
				_, err := io.Copy(io.Discard, text) // the compression's checksum follows
				return err
			}
			if len(open) == 0 || open[len(open)-1] != token.Name.Local {
				line, _ := decoder.InputPos()
				return fmt.Errorf("not an rpm index: line %d ends an element that is not open", line)
			}
			open = open[:len(open)-1]
			if len(open) > 0 {
				continue
			}
			if err := cmp.Or(text.endEntry(), visit.endEntry(token.Name.Local)); err != nil {
				return err
			}
		}
	}
}

// findRoot reads up to the first tag, which must start the root.
func findRoot(decoder *xml.Decoder, root string) error {
	errOther := fmt.Errorf("not an rpm index: it does not start with <%s>", root)
	for {
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) {
			return errOther
		}
		if err != nil {
			return err
		}

		switch token := token.(type) {
		case xml.StartElement:
			if token.Name.Local != root {
				return errOther
			}
			return nil
		case xml.EndElement:
			return errOther
		}
	}
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}
