package manifest

import (
	"errors"
	"fmt"
	"strings"
)

const (
	maxConditionLength = 4096
	maxConditionDepth  = 64
)

// whiteSpace is what XML counts as such.
const whiteSpace = " \t\r\n"

// condition is a parsed REP 149 expression. It takes the variables' values.
type condition func(vars map[string]string) bool

// term is one side of a comparison.
type term func(vars map[string]string) string

// comparisons has the longer operators first, so that "<" does not match "<=".
var comparisons = []struct {
	operator string
	holds    func(a, b string) bool
}{
	{operator: "==", holds: func(a, b string) bool { return a == b }},
	{operator: "!=", holds: func(a, b string) bool { return a != b }},
	{operator: "<=", holds: func(a, b string) bool { return a <= b }},
	{operator: ">=", holds: func(a, b string) bool { return a >= b }},
	{operator: "<", holds: func(a, b string) bool { return a < b }},
	{operator: ">", holds: func(a, b string) bool { return a > b }},
}

// parseCondition reads:
//
//	or         = and { "or" and }
//	and        = primary { "and" primary }
//	primary    = "(" or ")" | comparison
//	comparison = term operator term
//	term       = $VARIABLE | word | 'quoted' | "quoted"
//
// Terms compare as strings, and an unset variable is empty. As in catkin_pkg,
// no space need follow "and" or "or".
func parseCondition(s string) (condition, error) {
	if len(s) > maxConditionLength {
		return nil, fmt.Errorf("a condition is longer than the limit of %d characters", maxConditionLength)
	}

	p := conditionParser{rest: s}
	parsed := p.or(0)
	p.skipSpace()
	if p.rest != "" {
		p.expected(`"and", "or" or the end`)
	}

	if p.err != nil {
		return nil, fmt.Errorf("condition %.80q: %w", s, p.err)
	}
	return parsed, nil
}

// conditionParser keeps its first error and then has no input left, so its
// methods need not check for errors.
type conditionParser struct {
	rest string
	err  error
}

func (p *conditionParser) fail(err error) {
	if p.err == nil {
		p.err = err
	}
	p.rest = ""
}

func (p *conditionParser) expected(what string) {
	p.fail(fmt.Errorf("expected %s at %.20q", what, p.rest))
}

func (p *conditionParser) skipSpace() {
	p.rest = strings.TrimLeft(p.rest, whiteSpace)
}

// accept consumes the symbol if it comes next.
func (p *conditionParser) accept(symbol string) bool {
	p.skipSpace()
	rest, found := strings.CutPrefix(p.rest, symbol)
	p.rest = rest
	return found
}

func (p *conditionParser) or(depth int) condition {
	result := p.and(depth)
	for p.accept("or") {
		left := result
		right := p.and(depth)
		result = func(vars map[string]string) bool { return left(vars) || right(vars) }
	}
	return result
}

func (p *conditionParser) and(depth int) condition {
	result := p.primary(depth)
	for p.accept("and") {
		left := result
		right := p.primary(depth)
		result = func(vars map[string]string) bool { return left(vars) && right(vars) }
	}
	return result
}

func (p *conditionParser) primary(depth int) condition {
	if depth > maxConditionDepth {
		p.fail(errors.New("parentheses nest deeper than the limit"))
		return nil
	}
	if !p.accept("(") {
		return p.comparison()
	}

	inner := p.or(depth + 1)
	if !p.accept(")") {
		p.expected(`")"`)
	}
	return inner
}

func (p *conditionParser) comparison() condition {
	left := p.term()
	for _, c := range comparisons {
		if p.accept(c.operator) {
			right := p.term()
			return func(vars map[string]string) bool { return c.holds(left(vars), right(vars)) }
		}
	}

	p.expected("one of == != <= >= < >")
	return nil
}

func (p *conditionParser) term() term {
	if p.accept("$") {
		name := p.word(isNameCharacter, "a variable's name")
		return func(vars map[string]string) string { return vars[name] }
	}

	literal := p.literal()
	return func(map[string]string) string { return literal }
}

func (p *conditionParser) literal() string {
	for _, quote := range []string{`"`, "'"} {
		if p.accept(quote) {
			return p.upTo(quote)
		}
	}
	return p.word(isValueCharacter, "a variable or a value")
}

func (p *conditionParser) upTo(quote string) string {
	quoted, rest, closed := strings.Cut(p.rest, quote)
	p.rest = rest
	if !closed {
		p.expected("a closing quote")
	}
	return quoted
}

// word consumes one or more allowed characters. what names them in an error.
func (p *conditionParser) word(allowed func(rune) bool, what string) string {
	rest := strings.TrimLeftFunc(p.rest, allowed)
	word := strings.TrimSuffix(p.rest, rest)
	if word == "" {
		p.expected(what)
		return ""
	}

	p.rest = rest
	return word
}

func isNameCharacter(r rune) bool {
	isLetter := 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z'
	isDigit := '0' <= r && r <= '9'
	return isLetter || isDigit || r == '_'
}

func isValueCharacter(r rune) bool {
	return isNameCharacter(r) || r == '-'
}
