package doc

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"gopkg.in/yaml.v3"
)

// This file makes up for the places where Go's parser and Python's read YAML differently.

// A respelling rewrites something that only Python's parser accepts. It is
// applied only after Go's parser has complained, and keeps the lines as they are.
type respelling struct {
	complaint string
	rewrite   func(data []byte) []byte
}

var respellings = []respelling{
	{complaint: "found incompatible YAML document", rewrite: commentOutDirectives},
	{complaint: "found unknown directive name", rewrite: commentOutDirectives},
	{complaint: "found unknown escape character", rewrite: respellEscapes},
	{complaint: "found invalid Unicode character escape code", rewrite: respellEscapes},
	{complaint: "did not find expected ',' or", rewrite: spaceAfterFlowKeys},
}

// decodeAsPython is decode for all that PyYAML accepts.
func decodeAsPython(data []byte) ([]*yaml.Node, error) {
	untried := slices.Clone(respellings)
	for {
		documents, err := decode(data)
		if err == nil {
			return documents, nil
		}

		i := slices.IndexFunc(untried, func(r respelling) bool {
			return strings.Contains(err.Error(), r.complaint)
		})
		if i < 0 {
			return nil, err
		}

		respelt := untried[i].rewrite(data)
		if bytes.Equal(respelt, data) {
			return nil, err
		}
		data = respelt
		untried = slices.Delete(untried, i, i+1)
	}
}

// commentOutDirectives hides "%YAML 1.2" and the unknown directives, which Python passes over.
func commentOutDirectives(data []byte) []byte {
	out := make([]byte, 0, len(data))
	inHeader := true
	for line := range bytes.Lines(data) {
		if bytes.HasPrefix(line, []byte("---")) {
			inHeader = false
		}
		if inHeader && line[0] == '%' && !bytes.HasPrefix(line, []byte("%TAG")) {
			out = append(out, '#')
		}
		out = append(out, line...)
	}
	return out
}

// jsonEscape matches a surrogate pair and an escaped slash. It also matches an
// escaped backslash, so that this is not taken for the start of either.
var jsonEscape = regexp.MustCompile(`\\u([dD][89abAB][[:xdigit:]]{2})\\u([dD][c-fC-F][[:xdigit:]]{2})|\\/|\\\\`)

// respellEscapes rewrites the escapes that JSON writers use.
func respellEscapes(data []byte) []byte {
	return jsonEscape.ReplaceAllFunc(data, func(escape []byte) []byte {
		switch string(escape) {
		case `\\`:
			return escape
		case `\/`:
			return []byte("/")
		}

		halves := jsonEscape.FindStringSubmatch(string(escape))
		character := utf16.DecodeRune(hexRune(halves[1]), hexRune(halves[2]))
		return fmt.Appendf(nil, `\U%08X`, character)
	})
}

// hexRune reads four hexadecimal digits.
func hexRune(digits string) rune {
	value, _ := strconv.ParseUint(digits, 16, 16) // the digits have been matched
	return rune(value)
}

var tightFlowKey = regexp.MustCompile(`([\[{,]\s*[\w.-]+:)([\[{])`)

// spaceAfterFlowKeys turns {noble:[amd64]} into {noble: [amd64]}.
func spaceAfterFlowKeys(data []byte) []byte {
	// A match uses up the bracket that the next one begins with, so it takes two passes.
	for range 2 {
		data = tightFlowKey.ReplaceAll(data, []byte("$1 $2"))
	}
	return data
}

// splitBareKeys mends {amd64:, arm64:} and [amd64:]. Go's parser takes such a
// colon for part of the name, while for Python it ends a key that has no value.
func splitBareKeys(collection *yaml.Node) {
	if collection.Style&yaml.FlowStyle == 0 {
		return
	}

	for i, y := range collection.Content {
		name, endsInColon := strings.CutSuffix(y.Value, ":")
		if !endsInColon || !isUnquoted(y) {
			continue
		}

		if collection.Kind == yaml.SequenceNode {
			y.Value = name
			collection.Content[i] = mappingToNull(y)
			continue
		}
		isKey := i%2 == 0
		if isKey && collection.Content[i+1].Tag == "!!null" {
			y.Value = name
		}
	}
}

func mappingToNull(key *yaml.Node) *yaml.Node {
	null := &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!null", Line: key.Line, Column: key.Column}
	return &yaml.Node{
		Kind:    yaml.MappingNode,
		Line:    key.Line,
		Column:  key.Column,
		Content: []*yaml.Node{key, null},
	}
}

// isUnquoted reports a scalar that has no quotes, block header or tag.
func isUnquoted(y *yaml.Node) bool {
	return y.Kind == yaml.ScalarNode && y.Style == 0
}
