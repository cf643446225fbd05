package manifest

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"

	"github.com/rosfarm/rosfarm/config/internal/text"
)

const (
	maxDepth = 64
	// maxEntityLength keeps a small file from expanding to a huge one.
	maxEntityLength = 256
)

var (
	// declaredVersion matches an XML declaration up to the end of its version.
	declaredVersion = regexp.MustCompile(`^(<\?xml\s+version\s*=\s*["'])[\w.-]+`)
	// textEntity matches the declaration of an entity that holds no markup.
	textEntity = regexp.MustCompile(`<!ENTITY\s+([^\s%]+)\s+("[^"<&%]*"|'[^'<&%]*')`)
)

// token is one piece of a document.
type token struct {
	value xml.Token
	// source is the piece as it was written.
	source []byte
	// line is where the piece begins.
	line int
	// depth counts the open elements, including the one that a tag starts or ends.
	depth int
}

// walker reads a document's tokens. It matches the tags itself: the decoder's
// own matching also resolves name spaces, which costs a third more.
type walker struct {
	data    []byte
	decoder *xml.Decoder
	open    []xml.Name
	sawRoot bool
}

// walk visits the tokens of a document, up to the first error in it or from visit.
func walk(data []byte, visit func(token) error) *Error {
	data, err := text.Decode(data)
	if err != nil {
		return &Error{Line: 1, Message: err.Error()}
	}

	w := newWalker(data)
	for {
		t, err := w.next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			err = visit(t)
		}
		if err != nil {
			line, _ := w.decoder.InputPos()
			return &Error{Line: line, Message: describe(data, err)}
		}
	}
}

func newWalker(data []byte) *walker {
	// Python reads every version as 1.0, while Go's decoder refuses the others.
	if !bytes.HasPrefix(data, []byte(`<?xml version="1.0"`)) && declaredVersion.Match(data) {
		data = declaredVersion.ReplaceAll(data, []byte("${1}1.0"))
	}

	decoder := xml.NewDecoder(bytes.NewReader(data))
	decoder.CharsetReader = func(_ string, alreadyUTF8 io.Reader) (io.Reader, error) {
		return alreadyUTF8, nil
	}
	return &walker{data: data, decoder: decoder, open: make([]xml.Name, 0, 4)}
}

// next returns the next token, or io.EOF at the end of a whole document.
func (w *walker) next() (token, error) {
	line, _ := w.decoder.InputPos()
	start := w.decoder.InputOffset()
	value, err := w.decoder.RawToken()
	if errors.Is(err, io.EOF) && len(w.open) > 0 {
		innermost := w.open[len(w.open)-1]
		return token{}, fmt.Errorf("the manifest is cut off inside <%s>", innermost.Local)
	}
	if err != nil {
		return token{}, err
	}

	t := token{
		value:  value,
		source: w.data[start:w.decoder.InputOffset()],
		line:   line,
		depth:  len(w.open),
	}
	switch value := value.(type) {
	case xml.StartElement:
		t.depth++
		err = w.enter(value.Name)
	case xml.EndElement:
		err = w.leave(value.Name)
	case xml.Directive:
		w.declareEntities(value)
	}
	return t, err
}

func (w *walker) enter(name xml.Name) error {
	if len(w.open) == 0 && w.sawRoot {
		return fmt.Errorf("<%s> follows the end of the manifest", name.Local)
	}
	if len(w.open) == maxDepth {
		return fmt.Errorf("nesting is deeper than the limit of %d", maxDepth)
	}

	w.sawRoot = true
	w.open = append(w.open, name)
	return nil
}

func (w *walker) leave(name xml.Name) error {
	last := len(w.open) - 1
	if last < 0 || w.open[last] != name {
		return fmt.Errorf("</%s> closes no open element", name.Local)
	}

	w.open = w.open[:last]
	return nil
}

// declareEntities teaches the decoder the short, plain entities of a DOCTYPE.
func (w *walker) declareEntities(doctype xml.Directive) {
	w.decoder.Entity = map[string]string{}
	for _, match := range textEntity.FindAllStringSubmatch(string(doctype), -1) {
		name := match[1]
		quoted := match[2]
		value := quoted[1 : len(quoted)-1]

		_, declared := w.decoder.Entity[name]
		if !declared && len(value) <= maxEntityLength {
			w.decoder.Entity[name] = value
		}
	}
}

// describe names the cause of an error where the document shows it.
func describe(data []byte, err error) string {
	if bytes.Contains(data, []byte("\n<<<<<<<")) {
		return "merge conflict marker; finish the merge first"
	}
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		return "invalid XML: " + syntax.Msg
	}
	return err.Error()
}

// qualified returns a name as it was written, with its prefix.
func qualified(name xml.Name) string {
	if name.Space == "" {
		return name.Local
	}
	return name.Space + ":" + name.Local
}
