package main

import (
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"slices"
	"strings"
)

// loadPublic returns the packages of the module in dir that another module can import.
func loadPublic(dir string) (public []*types.Package, err error) {
	listing, err := command(dir, "go", "list", "-export", "-deps", "-f", "{{.ImportPath}}\t{{.Export}}\t{{.Name}}\t{{.DepOnly}}", "./...")
	if err != nil {
		return nil, err
	}
	compiled := map[string]string{}
	var paths []string
	for line := range strings.Lines(string(listing)) {
		columns := strings.Split(strings.TrimSpace(line), "\t")
		path := columns[0]
		file := columns[1]
		name := columns[2]
		dependency := columns[3] == "true"
		compiled[path] = file
		if !dependency && name != "main" && file != "" && !isInternal(path) {
			paths = append(paths, path)
		}
	}
	loader := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(compiled[path]) })
	for _, path := range paths {
		pkg, err := loader.Import(path)
		if err != nil {
			return nil, err
		}
		public = append(public, pkg)
	}
	return public, nil
}

func isInternal(path string) bool { return slices.Contains(strings.Split(path, "/"), "internal") }

// exportedNames returns every exported name, field and method, as in "app/models.Store.Now". The members of a type under internal
// count if a public package has an alias of it, and not if it is only handed out.
func exportedNames(packages []*types.Package) map[string]bool {
	names := map[string]bool{}
	for _, pkg := range packages {
		_, folder, _ := strings.Cut(pkg.Path(), "/")
		for _, object := range exportedObjects(pkg) {
			name := folder + "." + object.Name()
			names[name] = true
			for _, member := range members(object) {
				names[name+"."+member] = true
			}
		}
	}
	return names
}

func exportedObjects(pkg *types.Package) (objects []types.Object) {
	for _, name := range pkg.Scope().Names() {
		if token.IsExported(name) {
			objects = append(objects, pkg.Scope().Lookup(name))
		}
	}
	return objects
}

// members lists a type's own exported fields and methods.
func members(object types.Object) (names []string) {
	typeName, isType := object.(*types.TypeName)
	named, isNamed := types.Unalias(object.Type()).(*types.Named)
	if !isType || !isNamed {
		return nil
	}
	if home := named.Obj().Pkg(); typeName.IsAlias() && (home == nil || !isInternal(home.Path())) { // they count under its other name
		return nil
	}
	for method := range named.Methods() {
		names = append(names, method.Name())
	}
	switch underlying := named.Underlying().(type) {
	case *types.Struct:
		for field := range underlying.Fields() {
			names = append(names, field.Name())
		}
	case *types.Interface:
		for method := range underlying.Methods() {
			names = append(names, method.Name())
		}
	}
	return slices.DeleteFunc(names, func(name string) bool { return !token.IsExported(name) })
}
