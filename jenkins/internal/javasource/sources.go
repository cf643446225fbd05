// Package javasource reads the classes and fields that Java sources declare.
// It serves the tests that hold the templates against Jenkins and its plugins.
package javasource

import (
	"errors"
	"io/fs"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/jenkins/internal/xstream"
)

// Sources is a folder of checkouts. A file is parsed when it is first needed.
type Sources struct {
	folder fs.FS
	// paths and files are by the name of the top-level class.
	paths map[string]string
	files map[string]*file
	err   error
}

// Open finds the files below every src/main/java of a folder.
func Open(folder fs.FS) (*Sources, error) {
	s := &Sources{folder: folder, paths: map[string]string{}, files: map[string]*file{}}
	err := fs.WalkDir(folder, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if entry.Name() == ".git" && entry.IsDir() {
			return fs.SkipDir
		}

		_, below, inMain := strings.Cut(path, "src/main/java/")
		name, isJava := strings.CutSuffix(below, ".java")
		if inMain && isJava {
			s.paths[strings.ReplaceAll(name, "/", ".")] = path
		}
		return nil
	})
	return s, err
}

// Err returns the errors of reading files so far.
func (s *Sources) Err() error { return s.err }

// Class is an [xstream.Classes].
func (s *Sources) Class(name string) *xstream.Class {
	d := s.find(name)
	if d == nil {
		return nil
	}

	class := &xstream.Class{Abstract: d.abstract, Constants: d.constants}
	if len(d.constants) > 0 {
		return class
	}

	class.Fields = map[string]string{}
	for _, ancestor := range slices.Backward(s.lineage(d)) {
		for field, use := range ancestor.fields {
			class.Fields[field] = s.typeOf(use, ancestor)
		}
		if ancestor != d {
			class.Supertypes = append(class.Supertypes, ancestor.name)
		}
	}
	slices.Sort(class.Supertypes)
	class.Supertypes = slices.Compact(class.Supertypes)
	return class
}

// find returns the declaration of a binary name, or nil.
func (s *Sources) find(name string) *declaration {
	names := strings.Split(name, "$")
	top := names[0]
	path, exists := s.paths[top]
	if !exists {
		return nil
	}

	if s.files[top] == nil {
		source, err := fs.ReadFile(s.folder, path)
		s.err = errors.Join(s.err, err)
		s.files[top] = parse(string(source))
	}
	simpleName := top[strings.LastIndexByte(top, '.')+1:]
	return descend(s.files[top].types[simpleName], names[1:])
}

// descend follows the names of nested types.
func descend(d *declaration, names []string) *declaration {
	for _, name := range names {
		if d == nil {
			return nil
		}
		d = d.nested[name]
	}
	return d
}

// lineage returns a type, and then those of its supertypes that the sources have.
func (s *Sources) lineage(d *declaration) []*declaration {
	all := []*declaration{d}
	for _, use := range d.supertypes {
		if parent := s.resolve(use.name, d.outer, d.file); parent != nil && parent != d {
			all = append(all, s.lineage(parent)...)
		}
	}
	return all
}

// resolve returns what a name means in the body of scope, which may be nil, or else in its file.
func (s *Sources) resolve(name string, scope *declaration, in *file) *declaration {
	names := strings.Split(name, ".")
	for ; scope != nil; scope = scope.outer {
		for _, ancestor := range s.lineage(scope) {
			if d := descend(ancestor, names); d != nil {
				return d
			}
		}
	}

	candidates := []string{in.pkg + "." + name, name}
	for _, imported := range in.imports {
		if strings.HasSuffix(imported, "."+names[0]) {
			return s.findDotted(strings.TrimSuffix(imported, names[0]) + name)
		}
		if strings.HasSuffix(imported, ".") {
			candidates = append(candidates, imported+name)
		}
	}
	for _, candidate := range candidates {
		if d := s.findDotted(candidate); d != nil {
			return d
		}
	}
	return nil
}

// findDotted is find for a name that has dots before its nested types too.
func (s *Sources) findDotted(name string) *declaration {
	for {
		if d := s.find(name); d != nil {
			return d
		}
		dot := strings.LastIndexByte(name, '.')
		if dot < 0 {
			return nil
		}
		name = name[:dot] + "$" + name[dot+1:]
	}
}

var plainTypes = map[string]string{
	"String":  xstream.Text,
	"boolean": xstream.Boolean,
	"Boolean": xstream.Boolean,
	"int":     xstream.Integer,
	"Integer": xstream.Integer,
	"long":    xstream.Integer,
	"Long":    xstream.Integer,
	"double":  xstream.Decimal,
	"Double":  xstream.Decimal,
}

// collections maps the types whose items are written one after another to their prefixes.
var collections = map[string]string{
	"ArrayList":            xstream.ListOf,
	"Collection":           xstream.ListOf,
	"CopyOnWriteArrayList": xstream.ListOf,
	"CopyOnWriteList":      xstream.ListOf,
	"DescribableList":      xstream.ListOf,
	"LinkedList":           xstream.ListOf,
	"List":                 xstream.ListOf,
	"HashSet":              xstream.SetOf,
	"Set":                  xstream.SetOf,
	"SortedSet":            xstream.SetOf,
}

// typeOf returns a field's type in the terms of [xstream.Class].
func (s *Sources) typeOf(use typeUse, scope *declaration) string {
	if use.array {
		return xstream.ListOf + s.typeOf(typeUse{name: use.name}, scope)
	}
	if prefix, ok := collections[use.name]; ok {
		return prefix + s.typeOf(typeUse{name: use.argument}, scope)
	}
	if plain, ok := plainTypes[use.name]; ok {
		return plain
	}
	if d := s.resolve(use.name, scope, scope.file); d != nil {
		return d.name
	}
	return xstream.Unknown
}
