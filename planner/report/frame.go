package report

import (
	_ "embed"
	"html/template"
	"io"
)

var (
	//go:embed frame.html
	frameHTML string
	//go:embed elements.js
	elementsJS string
	//go:embed address.js
	addressJS string
)

// frame is what frame.html reads.
type frame struct {
	Title, Subtitle string
	Style           template.CSS
	Script          template.JS
	// Content is for the page's own template, and Data for its script.
	Content, Data any
}

// write writes a page with the given template inside. Whatever came from a file
// stays text: the templates escape it, and the scripts only ever set text content.
func (f frame) write(w io.Writer, content string) error {
	layout, err := template.New("frame").Parse(frameHTML)
	if err != nil {
		return err
	}
	if _, err := layout.New("content").Parse(content); err != nil {
		return err
	}
	f.Script = template.JS(addressJS+elementsJS) + f.Script
	return layout.Execute(w, f)
}
