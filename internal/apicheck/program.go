package main

import (
	"fmt"
	"go/constant"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// program writes Go that compiles only while some packages keep their names, types and constants' values. Unlike a comparison of
// signatures, it is not misled by a type that has moved and left an alias.
type program struct {
	imports map[string]string // the name given to each path
	body    strings.Builder
}

func programUsing(packages []*types.Package) string {
	p := &program{imports: map[string]string{}}
	for _, pkg := range packages {
		for _, object := range exportedObjects(pkg) {
			p.use(object, p.qualifier(pkg)+"."+object.Name())
		}
	}
	head := "package uses\n\n"
	for _, path := range slices.Sorted(maps.Keys(p.imports)) {
		if strings.Contains(p.body.String(), p.imports[path]+".") {
			head += fmt.Sprintf("import %s %q\n", p.imports[path], path)
		}
	}
	return head + "\nfunc _() {\n" + p.body.String() + "}\n"
}

func (p *program) line(format string, arguments ...any) {
	fmt.Fprintf(&p.body, "\t"+format+"\n", arguments...)
}

var notInName = regexp.MustCompile(`\W`)

// qualifier names a package by its whole path, such as _shelftalker_app_models.
func (p *program) qualifier(pkg *types.Package) string {
	p.imports[pkg.Path()] = "_" + notInName.ReplaceAllString(pkg.Path(), "_")
	return p.imports[pkg.Path()]
}

// hidden matches a type that another module cannot write: one that is unexported, or is under internal.
var hidden = regexp.MustCompile(`\b_\w+\.[a-z]|_internal[_.]`)

// madeUpName matches what the compiler calls a result that has no name.
var madeUpName = regexp.MustCompile(`#rv\d+`)

// write returns a type as another module would write it, or false if it cannot.
func (p *program) write(t types.Type) (string, bool) {
	text := madeUpName.ReplaceAllString(types.TypeString(t, p.qualifier), "_")
	return text, !hidden.MatchString(text)
}

// hasType demands that an expression can be assigned to a type or, if that cannot be written, at least that it exists.
func (p *program) hasType(expression string, t types.Type) {
	if text, ok := p.write(t); ok {
		p.line("var _ %s = %s", text, expression)
	} else {
		p.line("_ = %s", expression)
	}
}

func (p *program) use(object types.Object, name string) {
	switch object := object.(type) {
	case *types.Const:
		p.useConstant(object, name)
	case *types.Var:
		p.hasType("&"+name, types.NewPointer(object.Type()))
	case *types.Func:
		signature, name := p.instantiate(object.Type(), object.Signature().TypeParams(), name)
		p.hasType(name, signature)
	case *types.TypeName:
		generic, _ := object.Type().(interface{ TypeParams() *types.TypeParamList })
		p.useType(p.instantiate(object.Type(), generic.TypeParams(), name))
	}
}

// instantiate fills in any type parameters, each with the first type that its constraint allows of those that can be written.
func (p *program) instantiate(t types.Type, parameters *types.TypeParamList, name string) (types.Type, string) {
	if parameters.Len() == 0 {
		return t, name
	}
	for _, kind := range []types.BasicKind{types.Int, types.String} {
		arguments := slices.Repeat([]types.Type{types.Typ[kind]}, parameters.Len())
		if instance, err := types.Instantiate(nil, t, arguments, true); err == nil {
			return instance, name + "[" + strings.Repeat(types.Typ[kind].Name()+",", parameters.Len()) + "]"
		}
	}
	panic("apicheck: neither int nor string satisfies the constraints of " + name)
}

func (p *program) useConstant(c *types.Const, name string) {
	value := c.Val().ExactString()
	if c.Val().Kind() == constant.Float {
		value = c.Val().String()
	}
	p.line("_ = map[bool]int{false: 0, %s == %s: 1} // the keys clash if the value has changed", name, value)
	if basic, ok := c.Type().(*types.Basic); ok && basic.Info()&types.IsUntyped != 0 {
		p.line("{ type own %s; var _ own = %s } // it is still untyped", types.Default(basic), name)
		return
	}
	p.hasType(name, c.Type())
}

func (p *program) useType(t types.Type, name string) {
	value := "(*new(" + name + "))"
	if other, ok := p.write(types.Unalias(t)); ok { // an alias must stay one
		p.line("var _ *%s = new(%s)", other, name)
	}
	if types.Comparable(t) {
		p.line("_ = %[1]s == %[1]s", value)
	}
	switch underlying := t.Underlying().(type) {
	case *types.Struct:
		p.useFields(value, underlying)
	case *types.Interface:
		if text, ok := p.write(underlying); ok { // it has gained no method, which would break those who implement it
			p.line("var _ %s = (%s)(nil)", name, text)
		}
	default:
		if text, ok := p.write(underlying); ok {
			p.line("_ = (*%s)(new(%s))", text, name)
		}
	}
	p.useMethods(t, name)
	p.useMethods(types.NewPointer(t), "*"+name)
}

func (p *program) useFields(value string, fields *types.Struct) {
	for field := range fields.Fields() {
		if !field.Exported() {
			continue
		}
		selected := value + "." + field.Name()
		p.hasType("&"+selected, types.NewPointer(field.Type()))
		inner, isStruct := field.Type().Underlying().(*types.Struct)
		if _, writable := p.write(field.Type()); isStruct && !writable { // its fields have no other name
			p.useFields(selected, inner)
		}
	}
}

func (p *program) useMethods(t types.Type, name string) {
	for selection := range types.NewMethodSet(t).Methods() {
		if method := selection.Obj(); method.Exported() {
			p.hasType("func() (_ "+name+") { return }()."+method.Name(), selection.Type())
		}
	}
}
