package templates

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
)

// MarkerVersion is the format of the markers that this release writes. Markers
// stay in users' controllers, so every later release must go on reading it.
// New fields need no new version: unknown ones are skipped.
const MarkerVersion = 1

const markerStart = "[rosfarm:v"

// Marker ends the description of every job and view:
//
//	[rosfarm:v1 farm=default distro=jazzy kind=doc build=default name=Jdoc sha256=…]
//
// Its values are names that were checked at load, and need no escaping.
type Marker struct {
	Version int
	planner.Owner
	// Name is that of the job, so that a copy made by hand is not taken for ours.
	Name string
	// Hash is the first half of the SHA-256 of the XML without the marker.
	Hash string
	// Release is the version that a source job was written for, escaped as in a URL's
	// query. It tells a later run that the package has a new release.
	Release string
	// Disabled says that rosfarm disabled the job, and not a person or a plugin.
	Disabled bool
}

// String returns the marker as it stands in a description.
func (m Marker) String() string { return string(m.appendTo(nil)) }

// Obstacle says why something that has this marker and a name that the plan
// needs is not the farm's, or "" if it is.
func (m Marker) Obstacle(plan *planner.Plan) string {
	switch {
	case m.Version > MarkerVersion:
		return "written by a newer rosfarm; upgrade this one"
	case plan.Owns(m.Owner, true):
		return ""
	case m.Farm != config.DefaultFarmName:
		return "in the way: belongs to the farm " + m.Farm + "; if that was this one, list it under former_names"
	case plan.Dropped(m.Owner):
		return "in the way: belongs to the distribution " + m.Distro
	}
	return "belongs to a farm without a name; if that was this one, list default under former_names, or apply --adopt"
}

func (m Marker) appendTo(b []byte) []byte {
	b = append(b, markerStart...)
	b = strconv.AppendInt(b, int64(m.Version), 10)
	b = appendField(b, "farm", m.Farm)
	b = appendField(b, "distro", m.Distro)
	b = appendField(b, "kind", string(m.Kind))
	b = appendField(b, "build", m.Build)
	b = appendField(b, "target", m.Target.String())
	b = appendField(b, "package", m.Package)
	b = appendField(b, "repository", m.Repository)
	b = appendField(b, "release", m.Release)
	if m.Disabled {
		b = appendField(b, "disabled", "true")
	}
	b = appendField(b, "name", m.Name)
	b = appendField(b, "sha256", m.Hash)
	return append(b, ']')
}

// appendField appends " key=value", unless the value is empty.
func appendField(b []byte, key, value string) []byte {
	if value == "" {
		return b
	}
	b = append(b, ' ')
	b = append(b, key...)
	b = append(b, '=')
	return append(b, value...)
}

// ParseMarker returns the marker in the description of the named job or view,
// or in its whole XML. It finds none that was written for another name. A marker
// of a later version has only its Version set.
func ParseMarker(name, description string) (Marker, bool) {
	_, body, _, found := cutMarker(description)
	if !found {
		return Marker{}, false
	}

	number, fields, _ := strings.Cut(body, " ")
	version, err := strconv.Atoi(number)
	if err != nil || version < 1 {
		return Marker{}, false
	}
	m := Marker{Version: version}
	if version > MarkerVersion {
		return m, true
	}

	for field := range strings.FieldsSeq(fields) {
		key, value, _ := strings.Cut(field, "=")
		m.set(key, value)
	}
	if m.Farm == "" || m.Hash == "" || !strings.EqualFold(m.Name, name) {
		return Marker{}, false
	}
	return m, true
}

// cutMarker splits a text around its last marker. body lacks markerStart and the closing bracket.
func cutMarker(text string) (before, body, after string, found bool) {
	start := strings.LastIndex(text, markerStart)
	if start < 0 {
		return text, "", "", false
	}
	body, after, found = strings.Cut(text[start+len(markerStart):], "]")
	if !found {
		return text, "", "", false
	}
	return text[:start], body, after, true
}

// WithoutMarker returns a description without its marker, whatever fields that has.
func WithoutMarker(description string) string {
	before, _, after, _ := cutMarker(description)
	return before + after
}

// NoteDisabled returns a description whose marker says that rosfarm disabled the job.
// It keeps the fields that this release does not know.
func NoteDisabled(description string) string {
	before, body, after, found := cutMarker(description)
	if !found {
		return description
	}

	var fields []string
	for field := range strings.FieldsSeq(body) {
		key, _, _ := strings.Cut(field, "=")
		if key == "name" {
			fields = append(fields, "disabled=true")
		}
		if key != "disabled" {
			fields = append(fields, field)
		}
	}
	return before + markerStart + strings.Join(fields, " ") + "]" + after
}

func (m *Marker) set(key, value string) {
	switch key {
	case "farm":
		m.Farm = value
	case "distro":
		m.Distro = value
	case "kind":
		m.Kind = config.Kind(value)
	case "build":
		m.Build = value
	case "target":
		m.Target = splitTarget(value)
	case "package":
		m.Package = value
	case "repository":
		m.Repository = value
	case "release":
		m.Release = value
	case "disabled":
		m.Disabled = value == "true"
	case "name":
		m.Name = value
	case "sha256":
		m.Hash = value
	}
}

// splitTarget reads os:code:arch, of which a marker may lack the last parts.
func splitTarget(text string) config.Target {
	os, rest, _ := strings.Cut(text, ":")
	code, rest, _ := strings.Cut(rest, ":")
	arch, _, _ := strings.Cut(rest, ":")
	return config.Target{OS: os, Code: code, Arch: arch}
}

// markerOf returns a job's marker, for seal to complete.
func markerOf(job *planner.Job) Marker {
	marker := Marker{Owner: job.Owner(), Name: job.Name, Disabled: job.Disabled}
	if job.Type.Traits().SourcePackage {
		marker.Release = url.QueryEscape(job.Config.Contents.Packages[job.Package].Release.Version)
	}
	return marker
}

// seal hashes the XML and puts the marker at the end of its first description.
func seal(xml []byte, marker Marker) (Document, error) {
	at := bytes.Index(xml, []byte("</description>"))
	if at < 0 {
		return Document{}, fmt.Errorf("%s: the templates give no <description> to hold the marker", marker.Name)
	}

	sum := sha256.Sum256(xml)
	marker.Version = MarkerVersion
	marker.Hash = hex.EncodeToString(sum[:sha256.Size/2])

	var space [512]byte // saves an allocation for each job
	text := marker.appendTo(space[:0])
	return Document{XML: slices.Insert(xml, at, text...), Marker: marker}, nil
}
