// Package xstream knows what Jenkins keeps of a job or view.
//
// Jenkins reads XML into Java objects and writes those out again. An element that
// names no class or stored field is lost on the way, without an error, and some
// values come back in another form. [Load] does the same to a document, given the
// [Classes] that a controller has.
package xstream

import (
	_ "embed"
	"encoding/json"
	"sync"
)

// Class is what matters of a Java class.
type Class struct {
	// Supertypes are all that it extends or implements, also indirectly.
	Supertypes []string `json:"is,omitempty"`
	// Abstract is also set for an interface.
	Abstract bool `json:"abstract,omitempty"`
	// Fields maps each field that is stored, inherited ones too, to its type.
	// That is a class, a plain type, or the prefix of a collection and its items' type.
	Fields map[string]string `json:"fields,omitempty"`
	// Constants are those of an enum.
	Constants []string `json:"constants,omitempty"`
}

// The plain types. Unknown stands for a type variable, and for a class of a library.
const (
	Text    = "text"
	Boolean = "boolean"
	Integer = "integer"
	Decimal = "decimal"
	Unknown = "unknown"
)

// The prefixes of collections. A set keeps neither order nor repetitions.
const (
	ListOf = "list of "
	SetOf  = "set of "
)

// Classes finds a class by its binary name, such as "hudson.model.View$PropertyList".
// It returns nil if there is none.
type Classes func(name string) *Class

// Aliases maps the short element names that Jenkins and its plugins register to their classes.
var Aliases = map[string]string{
	"project":        "hudson.model.FreeStyleProject",
	"xunit":          "org.jenkinsci.plugins.xunit.XUnitPublisher",
	"CTestType":      "org.jenkinsci.plugins.xunit.types.CTestType",
	"GoogleTestType": "org.jenkinsci.plugins.xunit.types.GoogleTestType",
	"JUnitType":      "org.jenkinsci.plugins.xunit.types.JUnitType",
}

// recordedJSON is written by TestSources, from the Java sources.
//
//go:embed classes.json
var recordedJSON []byte

var recorded = sync.OnceValue(func() map[string]*Class {
	var classes map[string]*Class
	_ = json.Unmarshal(recordedJSON, &classes) // the tests read it
	return classes
})

// Recorded is the [Classes] that the embedded templates use, and no others.
func Recorded(name string) *Class { return recorded()[name] }
