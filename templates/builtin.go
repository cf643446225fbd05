package templates

import "sync"

// parsedBuiltIn parses the embedded templates once. That takes longer than all
// else that a run does for a small farm.
var parsedBuiltIn = sync.OnceValues(func() (*Renderer, error) {
	sources, err := readSources(embedded)
	if err != nil {
		return nil, err
	}
	r := &Renderer{sources: sources}
	return r, r.parseAll()
})

// newBuiltIn returns a Renderer of the embedded templates. It shares their text
// and their trees, which nothing changes, with the others.
func newBuiltIn() (*Renderer, error) {
	parsed, err := parsedBuiltIn()
	if err != nil {
		return nil, err
	}
	set, err := parsed.set.Clone()
	if err != nil {
		return nil, err
	}

	r := &Renderer{sources: parsed.sources, followsFarm: true}
	r.set = set.Funcs(r.functions())
	return r, nil
}
