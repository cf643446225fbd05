package diff

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
)

// placeFields say where something was written, which is no difference.
var placeFields = []string{"position", "file", "line", "column", "comment"}

// fields maps a path such as "/checkout/url" to the values there. Only a list gives several.
type fields map[string][]string

// compareFields returns the JSON fields in which two values differ, by path.
// Going by JSON compares every setting without a list of them here.
func compareFields(a, b any) []edit {
	old := fieldsOf(a)
	now := fieldsOf(b)

	var edits []edit
	for _, path := range slices.Sorted(maps.Keys(keysOfEither(old, now))) {
		if !slices.Equal(old[path], now[path]) {
			edits = append(edits, edit{path: path, old: old[path], now: now[path]})
		}
	}
	return edits
}

func fieldsOf(value any) fields {
	data, _ := json.Marshal(value) // the model has nothing that cannot be marshalled
	var tree any
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	_ = decoder.Decode(&tree) // it was marshalled just now

	flat := fields{}
	flat.add("", tree)
	return flat
}

func (f fields) add(path string, value any) {
	switch value := value.(type) {
	case nil:
	case map[string]any:
		f.addObject(path, value)
	case []any:
		for _, item := range value {
			f.add(path, item)
		}
	default:
		if text := fmt.Sprint(value); text != "" {
			f[path] = append(f[path], text)
		}
	}
}

func (f fields) addObject(path string, object map[string]any) {
	for key, value := range object {
		switch {
		case slices.Contains(placeFields, key):
		case key == "name" && path != "":
			f.add(path, value) // a list's entry goes by its name
		default:
			f.add(path+"/"+key, value)
		}
	}
}
