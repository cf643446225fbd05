package auth

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// netrc is the entries of a netrc file, in order.
type netrc []netrcEntry

type netrcEntry struct {
	// host is empty in the default entry.
	host string
	Credentials
}

// find returns a host's entry for user, or else its first one. The default entry
// is never returned, because any host that a farm's files name would receive it.
func (n netrc) find(host, user string) (Credentials, bool) {
	var candidates []Credentials
	for _, entry := range n {
		isEmpty := entry.Credentials == Credentials{}
		if entry.host != "" && strings.EqualFold(entry.host, host) && !isEmpty {
			candidates = append(candidates, entry.Credentials)
		}
	}
	if len(candidates) == 0 {
		return Credentials{}, false
	}

	for _, candidate := range candidates {
		if user != "" && candidate.User == user {
			return candidate, true
		}
	}
	first := candidates[0]
	if first.User == "" {
		first.User = user
	}
	return first, true
}

func (n netrc) hasDefault() bool {
	return slices.ContainsFunc(n, func(entry netrcEntry) bool { return entry.host == "" })
}

// CheckNetrc returns what is wrong with the user's netrc file, if there is one.
// The error shows nothing of the file's content.
func CheckNetrc() error {
	_, err := readNetrc()
	return err
}

// readNetrc reads $NETRC or ~/.netrc. Beside an error it returns the entries before the fault.
func readNetrc() (netrc, error) {
	path := netrcPath()
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err != nil {
		return nil, fmt.Errorf("the netrc file cannot be read: %w", err)
	}

	var parser netrcParser
	for i, line := range strings.Split(decodeNetrc(data), "\n") {
		if err := parser.readLine(line); err != nil {
			return parser.entries, fmt.Errorf("%s:%d cannot be parsed: %w", path, i+1, err)
		}
	}
	if parser.keyword != "" {
		return parser.entries, fmt.Errorf("%s cannot be parsed: its last %q has no value", path, parser.keyword)
	}
	return parser.entries, nil
}

func netrcPath() string {
	if path := os.Getenv("NETRC"); path != "" {
		return path
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return ""
	}
	return filepath.Join(home, ".netrc")
}

// decodeNetrc obeys a byte-order mark. Without one, a password is its bytes.
func decodeNetrc(data []byte) string {
	decoded, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	if err != nil {
		return string(data)
	}
	return string(decoded)
}

// netrcParser reads the format as curl does: words on any number of lines,
// keywords in any case, and unknown words passed over.
type netrcParser struct {
	entries netrc
	// keyword is the keyword whose value comes next, if any.
	keyword string
	// inMacro is true from a macdef to the next empty line.
	inMacro bool
}

const netrcBlanks = " \t\r"

func (p *netrcParser) readLine(line string) error {
	if p.inMacro {
		p.inMacro = strings.Trim(line, netrcBlanks) != ""
		return nil
	}

	line = strings.TrimLeft(line, netrcBlanks)
	if strings.HasPrefix(line, "#") {
		return nil
	}
	for line != "" && !p.inMacro {
		// Within a line, a value may start with #.
		if line[0] == '#' && p.keyword == "" {
			return nil
		}
		word, rest, err := cutWord(line)
		if err != nil {
			return err
		}
		p.readWord(word)
		line = strings.TrimLeft(rest, netrcBlanks)
	}
	return nil
}

func (p *netrcParser) readWord(word string) {
	if p.keyword != "" {
		p.readValue(word)
		p.keyword = ""
		return
	}

	switch keyword := strings.ToLower(word); keyword {
	case "machine", "login", "password", "account":
		p.keyword = keyword
	case "default":
		p.entries = append(p.entries, netrcEntry{})
	case "macdef":
		p.inMacro = true
	}
}

func (p *netrcParser) readValue(value string) {
	if p.keyword == "machine" {
		p.entries = append(p.entries, netrcEntry{host: value})
		return
	}
	if len(p.entries) == 0 {
		return
	}

	// A second login under one machine starts another account there.
	last := p.entries[len(p.entries)-1]
	if p.keyword == "login" && last.User != "" && last.Secret != "" {
		p.entries = append(p.entries, netrcEntry{host: last.host})
	}

	entry := &p.entries[len(p.entries)-1]
	switch {
	case p.keyword == "login":
		entry.User = value
	case p.keyword == "password" && entry.Secret == "":
		entry.Secret = value
	}
}

// cutWord splits the first word off a line that starts with one.
func cutWord(line string) (word, rest string, err error) {
	if quoted, ok := strings.CutPrefix(line, `"`); ok {
		return cutQuoted(quoted)
	}
	end := strings.IndexAny(line, netrcBlanks)
	if end < 0 {
		return line, "", nil
	}
	return line[:end], line[end:], nil
}

// cutQuoted reads up to the closing quote.
func cutQuoted(line string) (word, rest string, err error) {
	var unquoted []byte
	for i := 0; i < len(line); i++ {
		switch {
		case line[i] == '"':
			return string(unquoted), line[i+1:], nil
		case line[i] == '\\' && i+1 < len(line):
			i++
			unquoted = append(unquoted, unescape(line[i]))
		default:
			unquoted = append(unquoted, line[i])
		}
	}
	return "", "", errors.New("a quote is not closed")
}

// unescape returns what c stands for after a backslash.
func unescape(c byte) byte {
	switch c {
	case 'n':
		return '\n'
	case 'r':
		return '\r'
	case 't':
		return '\t'
	}
	return c
}
