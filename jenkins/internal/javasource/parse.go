package javasource

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

// file is a compilation unit.
type file struct {
	pkg string
	// imports of a whole package end with a dot.
	imports []string
	types   map[string]*declaration
}

// declaration is a class, interface, enum or record.
type declaration struct {
	// name is the binary name.
	name       string
	file       *file
	outer      *declaration
	abstract   bool
	supertypes []typeUse
	// fields holds those that are neither static nor transient.
	fields    map[string]typeUse
	constants []string
	nested    map[string]*declaration
}

// typeUse is a type as it is written, with only the first of its arguments.
type typeUse struct {
	name     string
	argument string
	array    bool
}

// tokenPattern matches comments, literals, dotted names, and else single characters.
var tokenPattern = regexp.MustCompile(
	`(?s)//[^\n]*|/\*.*?\*/|""".*?"""|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[\w$]+(?:\.[\w$]+)*\.?|\S`)

// parser reads declarations, and passes over all code.
type parser struct {
	tokens []string
	file   *file
	// alias is the element name that an annotation in the last header gave, if any.
	alias string
}

func parse(source string) *file {
	isComment := func(token string) bool { return strings.HasPrefix(token, "//") || strings.HasPrefix(token, "/*") }
	p := &parser{
		tokens: slices.DeleteFunc(tokenPattern.FindAllString(source, -1), isComment),
		file:   &file{types: map[string]*declaration{}},
	}

	for len(p.tokens) > 0 {
		words, end := p.header()
		switch {
		case end == "{":
			p.block(words, nil)
		case len(words) >= 2 && words[0] == "package":
			p.file.pkg = words[1]
		case len(words) >= 2 && words[0] == "import":
			p.file.imports = append(p.file.imports, words[1])
		}
	}
	return p.file
}

func (p *parser) peek() string {
	if len(p.tokens) == 0 {
		return ""
	}
	return p.tokens[0]
}

func (p *parser) next() string {
	token := p.peek()
	if token != "" {
		p.tokens = p.tokens[1:]
	}
	return token
}

// skipTo passes over tokens and whole brackets, up to and including one of the ends.
func (p *parser) skipTo(ends ...string) string {
	for {
		token := p.next()
		switch {
		case token == "" || slices.Contains(ends, token):
			return token
		case token == "(":
			p.skipTo(")")
		case token == "{":
			p.skipTo("}")
		}
	}
}

// annotation reads what follows an "@".
func (p *parser) annotation() {
	if p.peek() == "interface" {
		return
	}
	name := p.next()
	if p.peek() != "(" {
		return
	}

	p.next()
	if name == "XStreamAlias" {
		p.alias = strings.Trim(p.peek(), `"`)
	}
	p.skipTo(")")
}

// header returns the words that open a member, and the token that ends them.
// Annotations are left out, and a list of parameters is the one word "()".
func (p *parser) header() (words []string, end string) {
	p.alias = ""
	for {
		token := p.next()
		switch token {
		case "", ";", "=", "{", "}":
			return words, token
		case "@":
			p.annotation()
		case "(":
			p.skipTo(")")
			words = append(words, "()")
		default:
			words = append(words, token)
		}
	}
}

// block reads what follows a header and its "{": a type's body, or code.
func (p *parser) block(words []string, outer *declaration) {
	keyword := slices.IndexFunc(words, func(word string) bool {
		return word == "class" || word == "interface" || word == "enum"
	})
	if keyword < 0 || keyword == len(words)-1 {
		p.skipTo("}")
		return
	}

	name := words[keyword+1]
	d := &declaration{
		file:       p.file,
		outer:      outer,
		abstract:   words[keyword] == "interface" || slices.Contains(words, "abstract"),
		supertypes: supertypes(words[keyword+2:]),
		fields:     map[string]typeUse{},
		nested:     map[string]*declaration{},
	}
	if outer == nil {
		d.name = p.file.pkg + "." + name
		p.file.types[name] = d
	} else {
		d.name = outer.name + "$" + name
		outer.nested[name] = d
	}

	if words[keyword] == "enum" && p.constants(d) != ";" {
		return
	}
	p.members(d, words[keyword] == "interface")
}

// constants reads those of an enum, and returns the token after them.
func (p *parser) constants(d *declaration) string {
	for {
		token := p.next()
		switch token {
		case "", ";", "}":
			return token
		case "@":
			p.annotation()
		default:
			d.constants = append(d.constants, token)
			if end := p.skipTo(",", ";", "}"); end != "," {
				return end
			}
		}
	}
}

func (p *parser) members(d *declaration, isInterface bool) {
	for {
		words, end := p.header()
		switch end {
		case "", "}":
			return
		case "{":
			p.block(words, d)
			continue
		case "=":
			p.skipTo(";")
		}

		isField := len(words) >= 2 && !slices.Contains(words, "()")
		isStored := !isInterface && !slices.Contains(words, "static") && !slices.Contains(words, "transient")
		if isField && isStored {
			d.addFields(words, p.alias)
		}
	}
}

var modifiers = []string{"public", "protected", "private", "final", "volatile"}

// addFields reads a declaration such as "private List<Tool> tools, others".
func (d *declaration) addFields(words []string, alias string) {
	words = slices.DeleteFunc(words, func(word string) bool { return slices.Contains(modifiers, word) })
	fieldType, names := readType(words)
	for _, name := range names {
		if name != "," && name != "[" && name != "]" {
			d.fields[cmp.Or(alias, name)] = fieldType
		}
	}
}

// supertypes reads what follows the name of a type.
func supertypes(words []string) []typeUse {
	var uses []typeUse
	words = skipArguments(words)
	for len(words) > 1 && words[0] != "permits" {
		use, rest := readType(words[1:]) // after "extends", "implements" or a comma
		uses = append(uses, use)
		words = rest
	}
	return uses
}

// readType returns the type that the words start with, and the rest of them.
func readType(words []string) (typeUse, []string) {
	use := typeUse{name: words[0]}
	rest := skipArguments(words[1:])

	for _, word := range words[1 : len(words)-len(rest)] {
		if !slices.Contains([]string{"<", "?", "extends", "super"}, word) {
			use.argument = word
			break
		}
	}
	for len(rest) >= 2 && rest[0] == "[" {
		use.array = true
		rest = rest[2:]
	}
	return use, rest
}

// skipArguments passes over "<...>", if the words start with that.
func skipArguments(words []string) []string {
	if len(words) == 0 || words[0] != "<" {
		return words
	}

	depth := 0
	for i, word := range words {
		switch word {
		case "<":
			depth++
		case ">":
			depth--
		}
		if depth == 0 {
			return words[i+1:]
		}
	}
	return nil
}
