package main

import (
	"compress/gzip"
	"io"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/rosfarm/rosfarm/testdata/farmtest"
)

// readUnpacked is read for a file that may be gzip.
func readUnpacked(path string) string {
	if !strings.HasSuffix(path, ".gz") {
		return read(path)
	}
	content := must(gzip.NewReader(strings.NewReader(read(path))))
	return string(must(io.ReadAll(content)))
}

// writePacked is write for a file that may be gzip.
func writePacked(path, text string) {
	if strings.HasSuffix(path, ".gz") {
		text = farmtest.Gzip(text)
	}
	write(path, text)
}

func readYAML(path string) *yaml.Node {
	var document yaml.Node
	check(yaml.NewDecoder(strings.NewReader(readUnpacked(path))).Decode(&document))
	return document.Content[0]
}

func editYAML(path string, change func(root *yaml.Node)) {
	root := readYAML(path)
	change(root)
	writePacked(path, string(must(yaml.Marshal(root))))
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
