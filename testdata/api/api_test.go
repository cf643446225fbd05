// Package api lists rosfarm's exported Go API, in one file for each package.
//
// A released name has to stay for ever, so adding one should be a decision that a
// reviewer sees. "make api" rewrites the lists.
package api

import (
	"flag"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

const module = "github.com/rosfarm/rosfarm/"

var update = flag.Bool("update", false, "rewrite the lists")

func TestEveryExportedNameIsListed(t *testing.T) {
	packages := publicPackages(t)
	if len(packages) == 0 {
		t.Fatal("no public package was found")
	}

	unused := ft.Must(filepath.Glob("*.txt"))(t)
	for _, pkg := range packages {
		file := strings.ReplaceAll(strings.TrimPrefix(pkg.Path(), module), "/", "-") + ".txt"
		unused = slices.DeleteFunc(unused, func(name string) bool { return name == file })

		names := exportedNames(pkg)
		if *update {
			ft.OK(t, os.WriteFile(file, []byte(strings.Join(names, "\n")+"\n"), 0o644))
		}
		checkList(t, file, names)
	}

	for _, file := range unused {
		t.Errorf("%s lists a package that is gone", file)
	}
}

func checkList(t *testing.T, file string, names []string) {
	content, err := os.ReadFile(file)
	if err != nil {
		t.Errorf(`%v; make the package internal, or list it with "make api"`, err)
		return
	}

	listed := strings.Fields(string(content))
	for _, name := range names {
		if !slices.Contains(listed, name) {
			t.Errorf(`%s lacks %s; unexport it, or list it with "make api"`, file, name)
		}
	}
	for _, name := range listed {
		if !slices.Contains(names, name) {
			t.Errorf(`%s lists %s, which is gone; if it was never released, run "make api"`, file, name)
		}
	}
}

// publicPackages returns the packages that another module can import, as the compiler sees them.
func publicPackages(t *testing.T) []*types.Package {
	const format = `{{if ne .Name "main"}}{{.ImportPath}} {{.Export}}{{end}}`
	listing := ft.Run(t, ft.Path(), "go", "list", "-export", "-f", format, "./...")

	compiled := map[string]string{}
	var paths []string
	for line := range strings.Lines(listing) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		if strings.HasPrefix(path, module) && file != "" && !strings.Contains(path+"/", "/internal/") {
			compiled[path] = file
			paths = append(paths, path)
		}
	}

	open := func(path string) (io.ReadCloser, error) { return os.Open(compiled[path]) }
	compiler := importer.ForCompiler(token.NewFileSet(), "gc", open)

	var packages []*types.Package
	for _, path := range paths {
		packages = append(packages, ft.Must(compiler.Import(path))(t))
	}
	return packages
}

// exportedNames returns a package's names, and its types' fields and methods as Type.Name.
func exportedNames(pkg *types.Package) []string {
	var names []string
	for _, name := range pkg.Scope().Names() {
		if !token.IsExported(name) {
			continue
		}
		names = append(names, name)

		declared, isType := pkg.Scope().Lookup(name).(*types.TypeName)
		if !isType {
			continue
		}
		for _, member := range members(declared.Type()) {
			if token.IsExported(member) {
				names = append(names, name+"."+member)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// members returns a type's methods and fields, with those that an alias or an embedded type brings along.
func members(t types.Type) []string {
	receiver := t
	if !types.IsInterface(t) {
		receiver = types.NewPointer(t)
	}

	var names []string
	for method := range types.NewMethodSet(receiver).Methods() {
		names = append(names, method.Obj().Name())
	}
	return append(names, fields(t)...)
}

func fields(t types.Type) []string {
	if pointer, isPointer := t.(*types.Pointer); isPointer {
		t = pointer.Elem()
	}
	structure, isStruct := t.Underlying().(*types.Struct)
	if !isStruct {
		return nil
	}

	var names []string
	for field := range structure.Fields() {
		names = append(names, field.Name())
		if field.Embedded() {
			names = append(names, fields(field.Type())...)
		}
	}
	return names
}
