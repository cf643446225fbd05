package main

import (
	"compress/gzip"
	"io"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/rosfarm/rosfarm/testdata/farmtest"
)

func readYAML(path string) *yaml.Node {
	var text io.Reader = strings.NewReader(read(path))
	if strings.HasSuffix(path, ".gz") {
		text = must(gzip.NewReader(text))
	}

	var document yaml.Node
	check(yaml.NewDecoder(text).Decode(&document))
	return document.Content[0]
}

func editYAML(path string, change func(root *yaml.Node)) {
	root := readYAML(path)
	change(root)

	text := string(must(yaml.Marshal(root)))
	if strings.HasSuffix(path, ".gz") {
		text = farmtest.Gzip(text)
	}
	write(path, text)
}

// pairs iterates over the keys and values of a mapping.
func pairs(mapping *yaml.Node) func(yield func(key, value *yaml.Node) bool) {
	return func(yield func(key, value *yaml.Node) bool) {
		for i := 0; i < len(mapping.Content); i += 2 {
			if !yield(mapping.Content[i], mapping.Content[i+1]) {
				return
			}
		}
	}
}

// field returns the value of a key, or an empty node.
func field(mapping *yaml.Node, name string) *yaml.Node {
	for key, value := range pairs(mapping) {
		if key.Value == name {
			return value
		}
	}
	return &yaml.Node{}
}
