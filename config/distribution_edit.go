package config

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"

	"gopkg.in/yaml.v3"
)

// EditReleases returns a distribution file in which the given repositories have the given
// release sections. A nil section is removed, with its entry if that has nothing else.
// All other keys and their comments stay, and new entries take their place by name.
func EditReleases(file []byte, releases map[string]*ReleaseEntry) ([]byte, error) {
	header := yamlHeader.Find(file)
	body := blankLines.ReplaceAll(bytes.ReplaceAll(file[len(header):], []byte("\r\n"), []byte("\n")), blankLineMarks)

	var document yaml.Node
	if err := yaml.Unmarshal(body, &document); err != nil {
		return nil, err
	}
	if len(document.Content) == 0 || document.Content[0].Kind != yaml.MappingNode {
		return nil, errors.New("it is not a distribution file")
	}

	repositories, err := mappingIn(document.Content[0], "repositories")
	if err != nil {
		return nil, err
	}
	for _, name := range slices.Sorted(maps.Keys(releases)) {
		if err := editRelease(repositories, name, releases[name]); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
	}

	var edited bytes.Buffer
	encoder := yaml.NewEncoder(&edited)
	encoder.SetIndent(2)
	if err := encoder.Encode(&document); err != nil {
		return nil, err
	}
	text := markedLine.ReplaceAll(edited.Bytes(), nil)
	if bytes.Contains(file, []byte("\r\n")) {
		text = bytes.ReplaceAll(text, []byte("\n"), []byte("\r\n"))
	}
	return slices.Concat(header, text), nil
}

var (
	// yamlHeader matches the directives and comments up to "---", which the encoder would drop.
	yamlHeader = regexp.MustCompile(`\A\x{FEFF}?(?:(?:(?:%.*|[ \t]*#.*|[ \t\r]*)\n)*---(?:[ \t]+#.*|[ \t\r]*)\n)?`)

	// The encoder drops blank lines too, so one before an entry travels as a comment.
	blankLines     = regexp.MustCompile(`\n\n+( {0,2})([\w#])`)
	blankLineMarks = []byte("\n${1}#rosfarm:blank\n${1}${2}")
	markedLine     = regexp.MustCompile(`(?m)^ *#rosfarm:blank$`)
)

func editRelease(repositories *yaml.Node, name string, release *ReleaseEntry) error {
	entry, err := mappingIn(repositories, name)
	if err != nil {
		return err
	}
	if release == nil {
		removeKey(entry, "release")
		if len(entry.Content) == 0 {
			removeKey(repositories, name)
		}
		return nil
	}

	section, err := mappingIn(entry, "release")
	if err != nil {
		return err
	}
	tags, err := mappingIn(section, "tags")
	if err != nil {
		return err
	}
	for _, kind := range slices.Sorted(maps.Keys(release.Tags)) {
		setKey(tags, kind, textNode(release.Tags[kind]))
	}

	setKey(section, "url", textNode(release.URL))
	setKey(section, "version", textNode(release.Version))
	if release.Type == "" {
		removeKey(section, "type")
	} else {
		setKey(section, "type", textNode(release.Type))
	}
	return setPackages(section, name, release.Packages)
}

// setPackages leaves a list alone that has the packages already, or that the entry's name makes needless.
func setPackages(section *yaml.Node, repository string, packages []string) error {
	present := []string{repository}
	if i := indexOfKey(section, "packages"); i >= 0 {
		if err := section.Content[i+1].Decode(&present); err != nil {
			return err
		}
	}
	if slices.Equal(present, packages) {
		return nil
	}

	list := &yaml.Node{Kind: yaml.SequenceNode}
	for _, pkg := range packages {
		list.Content = append(list.Content, textNode(pkg))
	}
	setKey(section, "packages", list)
	return nil
}

// textNode quotes what YAML 1.1 would take for something else, as "on".
func textNode(text string) *yaml.Node {
	node := &yaml.Node{}
	_ = node.Encode(text) // any string can be encoded
	return node
}

func indexOfKey(mapping *yaml.Node, key string) int {
	for i := 0; i < len(mapping.Content); i += 2 {
		if mapping.Content[i].Value == key {
			return i
		}
	}
	return -1
}

// mappingIn returns the mapping under a key, which it makes if the key is absent or empty.
func mappingIn(parent *yaml.Node, key string) (*yaml.Node, error) {
	if indexOfKey(parent, key) < 0 {
		setKey(parent, key, &yaml.Node{Kind: yaml.MappingNode})
	}
	i := indexOfKey(parent, key)
	name := parent.Content[i]
	value := parent.Content[i+1]

	isEmpty := value.Tag == "!!null" || (value.Kind == yaml.MappingNode && len(value.Content) == 0)
	if isEmpty {
		name.LineComment = cmp.Or(name.LineComment, value.LineComment)
		*value = yaml.Node{Kind: yaml.MappingNode, HeadComment: value.HeadComment, FootComment: value.FootComment}
	}
	if value.Kind != yaml.MappingNode || value.Anchor != "" {
		return nil, fmt.Errorf("%s cannot be edited, since it is an include, an anchor or an alias; write it out", key)
	}
	return value, nil
}

// setKey replaces a value and keeps its comments, or else adds the key before the first that sorts after it.
func setKey(mapping *yaml.Node, key string, value *yaml.Node) {
	if i := indexOfKey(mapping, key); i >= 0 {
		old := mapping.Content[i+1]
		value.HeadComment = old.HeadComment
		value.LineComment = old.LineComment
		value.FootComment = old.FootComment
		value.Anchor = old.Anchor
		*old = *value
		return
	}

	i := 0
	for i < len(mapping.Content) && mapping.Content[i].Value < key {
		i += 2
	}
	mapping.Content = slices.Insert(mapping.Content, i, textNode(key), value)
}

func removeKey(mapping *yaml.Node, key string) {
	if i := indexOfKey(mapping, key); i >= 0 {
		mapping.Content = slices.Delete(mapping.Content, i, i+2)
	}
}
