package doc

import (
	"math/rand/v2"
	"strings"
	"testing"

	"gopkg.in/yaml.v3"
)

func countNodes(y *yaml.Node) int {
	nodes := 1
	for _, child := range y.Content {
		nodes += countNodes(child)
	}
	return nodes
}

func TestMostNodesIsNeverTooLow(t *testing.T) {
	pieces := []string{
		"a", "a", "/", " ", " ", "\n", "\n ", "\u2028", "- ", "-", ": ", ":", "? ", "?", ",", "[", "]", "{", "}",
		"'", "'a'", "&a", "*a", "!t ", "#", "|", "<", ">",
	}
	random := rand.New(rand.NewPCG(1, 2))

	parsed := 0
	for range 30_000 {
		var inner strings.Builder
		for range random.IntN(8) {
			inner.WriteString(pieces[random.IntN(len(pieces))])
		}

		for _, text := range []string{inner.String(), "[" + inner.String() + "]", "{" + inner.String() + "}"} {
			documents, err := decode([]byte(text))
			if err != nil || len(documents) != 1 {
				continue
			}

			parsed++
			nodes := countNodes(documents[0])
			if bound := mostNodes([]byte(text)); nodes > bound {
				t.Errorf("%q has %d nodes, but is counted as %d", text, nodes, bound)
			}
		}
	}
	if parsed < 10_000 {
		t.Errorf("only %d of the texts were YAML", parsed)
	}
}

func TestMostNodesOfABlockIsExact(t *testing.T) {
	const text = "my-repo:\n  url: https://example.org/a-b.git\n  packages:\n  - a\n  - b\n"
	if got := mostNodes([]byte(text)); got != 9 {
		t.Errorf("got %d nodes, want 9", got)
	}
}
