// Package label evaluates the label expressions with which a job chooses its agents.
package label

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

// Matches reports whether an agent with the given labels satisfies an expression,
// such as "buildagent || (arm64 && !slow)". As in Jenkins, text that is no
// expression is the name of one label.
func Matches(expression string, labels []string) bool {
	expression = unquote(expression)

	p := parser{rest: expression, labels: labels}
	result := p.equivalence()
	if p.malformed || strings.Trim(p.rest, blanks) != "" {
		return slices.Contains(labels, expression)
	}
	return result
}

const (
	blanks = " \t"
	// notInName are the characters that end a name without quotes.
	notInName = blanks + `&|!<>()"'`
)

var quotedName = regexp.MustCompile(`^"(\\[btnfr"'\\]|[^\\"\r\n])*"`)

// parser evaluates an expression while it reads it. Its methods are in the order
// of the operators' precedence, the weakest first.
type parser struct {
	rest      string
	labels    []string
	malformed bool
}

func (p *parser) equivalence() bool {
	left := p.implication()
	for p.accept("<->") {
		right := p.implication()
		left = left == right
	}
	return left
}

// implication reads one arrow at most, since Jenkins refuses a chain of them.
func (p *parser) implication() bool {
	premise := p.disjunction()
	if !p.accept("->") {
		return premise
	}
	conclusion := p.disjunction()
	return !premise || conclusion
}

func (p *parser) disjunction() bool {
	left := p.conjunction()
	for p.accept("||") {
		right := p.conjunction()
		left = left || right
	}
	return left
}

func (p *parser) conjunction() bool {
	left := p.negation()
	for p.accept("&&") {
		right := p.negation()
		left = left && right
	}
	return left
}

func (p *parser) negation() bool {
	if p.accept("!") {
		return !p.operand()
	}
	return p.operand()
}

func (p *parser) operand() bool {
	if !p.accept("(") {
		return slices.Contains(p.labels, p.name())
	}

	inner := p.equivalence()
	if !p.accept(")") {
		p.malformed = true
	}
	return inner
}

func (p *parser) name() string {
	if quoted := quotedName.FindString(p.rest); quoted != "" {
		p.rest = p.rest[len(quoted):]
		return unquote(quoted)
	}

	name, _, _ := strings.Cut(p.rest, "->")
	if end := strings.IndexAny(name, notInName); end >= 0 {
		name = name[:end]
	}
	if name == "" {
		p.malformed = true
	}
	p.rest = p.rest[len(name):]
	return name
}

// accept skips blanks, and then reads the token if it comes next.
func (p *parser) accept(token string) bool {
	rest, found := strings.CutPrefix(strings.TrimLeft(p.rest, blanks), token)
	p.rest = rest
	return found
}

var (
	escape   = regexp.MustCompile(`\\.`)
	controls = map[string]string{`\b`: "\b", `\f`: "\f", `\n`: "\n", `\r`: "\r", `\t`: "\t"}
)

// unquote returns what stands between a pair of quotes, and any other text as it is.
func unquote(text string) string {
	last := len(text) - 1
	if last < 1 || text[0] != text[last] || (text[0] != '"' && text[0] != '\'') {
		return text
	}
	return escape.ReplaceAllStringFunc(text[1:last], func(escaped string) string {
		return cmp.Or(controls[escaped], escaped[1:])
	})
}
