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

// condition is a parsed REP 149 expression. It takes the variables' values.
type condition func(vars map[string]string) bool

// parseCondition reads:
//
//	or         = and { "or" and }
//	and        = primary { "and" primary }
//	primary    = "(" or ")" | term operator term
//	term       = $VARIABLE | word | 'quoted' | "quoted"
//
// Terms compare as strings, and an unset variable is empty.
func parseCondition(s string) (condition, error) {
	if len(s) > maxConditionLength {
		return nil, fmt.Errorf("a condition is longer than the limit of %d characters", maxConditionLength)
	}
	p := conditionParser{rest: s}
	c := p.or(0)
	if p.skipSpace(); p.rest != "" {
		p.expected(`"and", "or" or the end`)
	}
	if p.err != nil {
		return nil, fmt.Errorf("condition %.80q: %w", s, p.err)
	}
	return c, nil
}

type conditionParser struct {
	rest string
	err  error
}

func (p *conditionParser) expected(what string) {
	if p.err == nil {
		p.err = fmt.Errorf("expected %s at %.20q", what, p.rest)
	}
	p.rest = ""
}

func (p *conditionParser) skipSpace() { p.rest = strings.TrimLeft(p.rest, " \t\r\n") }

func (p *conditionParser) accept(token string) (ok bool) {
	p.skipSpace()
	p.rest, ok = strings.CutPrefix(p.rest, token)
	return ok
}

func (p *conditionParser) keyword(word string) bool {
	p.skipSpace()
	return p.rest[:wordLength(p.rest, "_-")] == word && p.accept(word)
}

func (p *conditionParser) or(depth int) condition {
	c := p.and(depth)
	for p.keyword("or") {
		left, right := c, p.and(depth)
		c = func(vars map[string]string) bool { return left(vars) || right(vars) }
	}
	return c
}

func (p *conditionParser) and(depth int) condition {
	c := p.primary(depth)
	for p.keyword("and") {
		left, right := c, p.primary(depth)
		c = func(vars map[string]string) bool { return left(vars) && right(vars) }
	}
	return c
}

// operators gives, longest first, the results that make each comparison true.
var operators = []struct {
	token                string
	less, equal, greater bool
}{
	{"==", false, true, false}, {"!=", true, false, true},
	{"<=", true, true, false}, {">=", false, true, true},
	{"<", true, false, false}, {">", false, false, true},
}

func (p *conditionParser) primary(depth int) condition {
	if depth > maxConditionDepth {
		p.err, p.rest = errors.New("parentheses nest deeper than the limit"), ""
		return nil
	}
	if p.accept("(") {
		c := p.or(depth + 1)
		if !p.accept(")") {
			p.expected(`")"`)
		}
		return c
	}
	left := p.term()
	for _, op := range operators {
		if p.accept(op.token) {
			right := p.term()
			return func(vars map[string]string) bool {
				a, b := left(vars), right(vars)
				return op.less && a < b || op.equal && a == b || op.greater && a > b
			}
		}
	}
	p.expected("one of == != <= >= < >")
	return nil
}

func (p *conditionParser) term() func(vars map[string]string) string {
	if p.accept("$") {
		name := p.word("_", "a variable's name")
		return func(vars map[string]string) string { return vars[name] }
	}
	literal := p.literal()
	return func(map[string]string) string { return literal }
}

func (p *conditionParser) literal() string {
	for _, quote := range []string{`"`, "'"} {
		if p.accept(quote) {
			s, rest, closed := strings.Cut(p.rest, quote)
			if p.rest = rest; !closed {
				p.expected("a closing quote")
			}
			return s
		}
	}
	return p.word("_-", "a variable or a value")
}

func (p *conditionParser) word(extra, what string) string {
	n := wordLength(p.rest, extra)
	word := p.rest[:n]
	if p.rest = p.rest[n:]; n == 0 {
		p.expected(what)
	}
	return word
}

// wordLength counts the leading letters, digits and extra characters.
func wordLength(s, extra string) int {
	for i := range len(s) {
		c := s[i]
		if (c|0x20 < 'a' || c|0x20 > 'z') && (c < '0' || c > '9') && strings.IndexByte(extra, c) < 0 {
			return i
		}
	}
	return len(s)
}
