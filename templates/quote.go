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

// shellText is shell that has its quotes already.
type shellText string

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

// quoteActions turns every {{X}} in a list of nodes into {{X | quoter}}.
func quoteActions(list *parse.ListNode, quoter string) {
	if list == nil {
		return
	}
	for _, node := range list.Nodes {
		switch n := node.(type) {
		case *parse.IfNode:
			quoteBranches(&n.BranchNode, quoter)
		case *parse.RangeNode:
			quoteBranches(&n.BranchNode, quoter)
		case *parse.WithNode:
			quoteBranches(&n.BranchNode, quoter)
		case *parse.ActionNode:
			quoteAction(n, quoter)
		}
	}
}

func quoteBranches(branch *parse.BranchNode, quoter string) {
	quoteActions(branch.List, quoter)
	quoteActions(branch.ElseList, quoter)
}

func quoteAction(action *parse.ActionNode, quoter string) {
	setsVariable := len(action.Pipe.Decl) > 0
	if setsVariable {
		return // it prints nothing
	}

	// Copying is the only way to get a command that belongs to the action's tree.
	call := action.Pipe.Cmds[0].Copy().(*parse.CommandNode)
	call.Args = []parse.Node{parse.NewIdentifier(quoter).SetPos(action.Pos)}
	action.Pipe.Cmds = append(action.Pipe.Cmds, call)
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
	if text, ok := v.(shellText); ok {
		return string(text)
	}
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

// plain prints a value. An optional number is printed as the number.
func plain(v any) string {
	if n, ok := v.(*int); ok && n != nil {
		return fmt.Sprint(*n)
	}
	return fmt.Sprint(v)
}

func shellWord(s string) string {
	if s != "" && shellSafe(s) {
		return s
	}
	return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'"
}

const shellSafePunctuation = "_-./:=@+,%"

// shellSafe reports whether the shell takes s literally without quotes.
func shellSafe(s string) bool {
	for i := range len(s) {
		c := s[i]
		isLetter := 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z'
		isDigit := '0' <= c && c <= '9'
		if !isLetter && !isDigit && strings.IndexByte(shellSafePunctuation, c) < 0 {
			return false
		}
	}
	return true
}
