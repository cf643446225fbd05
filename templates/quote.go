package templates

import (
	"fmt"
	"strings"
	"text/template"
	"text/template/parse"
)

// quoters names, by file extension, the function that ends every action.
var quoters = map[string]string{".xml": "quoteXML", ".sh": "quoteShell"}

// markup is XML that was checked when it was loaded, and is not escaped.
type markup string

func (r *Renderer) functions() template.FuncMap {
	return template.FuncMap{
		"quoteXML":   quoteXML,
		"quoteShell": quoteShell,
		// script returns a step's text: a shell template's output, or a Groovy file as it is.
		"script": func(name string, data any) (string, error) {
			if source, ok := r.sources[name]; ok && strings.HasSuffix(name, ".groovy") {
				return source + "\n", nil
			}
			text, err := r.execute(nil, name, data)
			return string(text), err
		},
		// section renders the part of project.xml that the job's type defines, if it does.
		"section": func(name string, d *jobData) (markup, error) {
			var out strings.Builder
			if t := r.set.Lookup(string(d.Type) + "." + name); t != nil {
				if err := t.Execute(&out, d); err != nil {
					return "", err
				}
			}
			return markup(out.String()), nil
		},
		// word quotes for one more shell, as a command run by ssh needs.
		"word":   shellWord,
		"words":  strings.Fields,
		"list":   func(items ...string) []string { return items },
		"join":   func(items []string, separator string) string { return strings.Join(items, separator) },
		"markup": func(s string) markup { return markup(s) },
		"add":    func(a, b int) int { return a + b },
	}
}

// parse adds a file to the set, with the quoter at the end of each action.
func (r *Renderer) parse(name, quoter string) error {
	file, err := template.New(name).Funcs(r.functions()).Parse(r.sources[name])
	if err != nil {
		return err
	}
	for _, t := range file.Templates() {
		quoteActions(t.Root, quoter)
		if _, err := r.set.AddParseTree(t.Name(), t.Tree); err != nil {
			return err
		}
	}
	return nil
}

func quoteActions(list *parse.ListNode, quoter string) {
	if list == nil {
		return
	}
	for _, node := range list.Nodes {
		var branch *parse.BranchNode
		switch n := node.(type) {
		case *parse.IfNode:
			branch = &n.BranchNode
		case *parse.RangeNode:
			branch = &n.BranchNode
		case *parse.WithNode:
			branch = &n.BranchNode
		case *parse.ActionNode:
			if len(n.Pipe.Decl) == 0 {
				call := n.Pipe.Cmds[0].Copy().(*parse.CommandNode)
				call.Args = []parse.Node{parse.NewIdentifier(quoter).SetPos(n.Pos)}
				n.Pipe.Cmds = append(n.Pipe.Cmds, call)
			}
		}
		if branch != nil {
			quoteActions(branch.List, quoter)
			quoteActions(branch.ElseList, quoter)
		}
	}
}

var xmlEscaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "\r", "&#13;")

// quoteXML escapes for element content. No template prints into an attribute.
func quoteXML(v any) string {
	if m, ok := v.(markup); ok {
		return string(m)
	}
	return xmlEscaper.Replace(plain(v))
}

// quoteShell makes one word of a value, or one of each item of a list.
func quoteShell(v any) string {
	list, ok := v.([]string)
	if !ok {
		return shellWord(plain(v))
	}
	words := make([]string, len(list))
	for i, s := range list {
		words[i] = shellWord(s)
	}
	return strings.Join(words, " ")
}

func plain(v any) string {
	if n, ok := v.(*int); ok && n != nil {
		v = *n
	}
	return fmt.Sprint(v)
}

func shellWord(s string) string {
	if s != "" && shellSafe(s) {
		return s
	}
	return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'"
}

// shellSafe reports whether the shell takes s literally without quotes.
func shellSafe(s string) bool {
	for i := range len(s) {
		c := s[i]
		if (c|0x20 < 'a' || c|0x20 > 'z') && (c < '0' || c > '9') && strings.IndexByte("_-./:=@+,%", c) < 0 {
			return false
		}
	}
	return true
}
