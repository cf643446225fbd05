package diff

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// describe names the JSON fields in which two values differ, with the values if asked.
func describe(a, b any, withValues bool) string {
	old, now := fields(a), fields(b)
	both := maps.Clone(old)
	maps.Copy(both, now)
	var parts []string
	for _, path := range slices.Sorted(maps.Keys(both)) {
		name := path[strings.LastIndexByte(path, '/')+1:]
		switch {
		case old[path] == now[path]:
		case withValues:
			parts = append(parts, fmt.Sprintf("%s from %s to %s", name, cmp.Or(old[path], "none"), cmp.Or(now[path], "none")))
		default:
			parts = append(parts, name)
		}
	}
	return strings.Join(slices.Compact(parts), ", ")
}

// fields flattens a value's JSON to paths and texts, so that every setting is
// compared without a list of them here.
func fields(value any) map[string]string {
	data, _ := json.Marshal(value) // the model has nothing that cannot be marshalled
	flat := map[string]string{}
	flatten("", data, flat)
	return flat
}

// places are fields that say where something was written, which is no difference.
var places = []string{"position", "file", "line", "column", "comment"}

func flatten(path string, data json.RawMessage, flat map[string]string) {
	var object map[string]json.RawMessage
	var list []json.RawMessage
	switch {
	case json.Unmarshal(data, &object) == nil: // also null
		for _, key := range slices.Sorted(maps.Keys(object)) {
			if key == "name" && path != "" { // of a list's entry, which is all that it has
				flatten(path, object[key], flat)
			} else if !slices.Contains(places, key) {
				flatten(path+"/"+key, object[key], flat)
			}
		}
	case json.Unmarshal(data, &list) == nil:
		for _, item := range list {
			flatten(path, item, flat)
		}
	default:
		text := string(data)
		_ = json.Unmarshal(data, &text) // a number or boolean stays as it is
		flat[path] = strings.TrimSpace(flat[path] + " " + text)
	}
}
