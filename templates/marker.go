package templates

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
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
}

// String returns the marker as it stands in a description.
func (m Marker) String() string { return string(m.appendTo(nil)) }

func (m Marker) appendTo(b []byte) []byte {
	b = strconv.AppendInt(append(b, markerStart...), int64(m.Version), 10)
	for _, f := range [...][2]string{
		{" farm=", m.Farm}, {" distro=", m.Distro}, {" kind=", string(m.Kind)}, {" build=", m.Build},
		{" target=", m.Target.String()}, {" package=", m.Package}, {" repository=", m.Repository},
		{" name=", m.Name}, {" sha256=", m.Hash},
	} {
		if f[1] != "" {
			b = append(append(b, f[0]...), f[1]...)
		}
	}
	return append(b, ']')
}

// ParseMarker returns the marker in the description of the named job or view,
// or in its whole XML. It finds none that was written for another name. A marker
// of a later version has only its Version set.
func ParseMarker(name, description string) (Marker, bool) {
	start := strings.LastIndex(description, markerStart)
	if start < 0 {
		return Marker{}, false
	}
	body, _, closed := strings.Cut(description[start+len(markerStart):], "]")
	version, fields, _ := strings.Cut(body, " ")
	var m Marker
	var err error
	if m.Version, err = strconv.Atoi(version); err != nil || !closed || m.Version < 1 {
		return Marker{}, false
	} else if m.Version > MarkerVersion {
		return m, true
	}
	for field := range strings.FieldsSeq(fields) {
		m.set(strings.Cut(field, "="))
	}
	if m.Farm == "" || m.Hash == "" || !strings.EqualFold(m.Name, name) {
		return Marker{}, false
	}
	return m, true
}

func (m *Marker) set(key, value string, _ bool) {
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
		m.Target.OS, value, _ = strings.Cut(value, ":")
		m.Target.Code, value, _ = strings.Cut(value, ":")
		m.Target.Arch, _, _ = strings.Cut(value, ":")
	case "package":
		m.Package = value
	case "repository":
		m.Repository = value
	case "name":
		m.Name = value
	case "sha256":
		m.Hash = value
	}
}

// seal hashes the XML and puts the marker at the end of its first description.
func seal(xml []byte, name string, owner planner.Owner) (Document, error) {
	at := bytes.Index(xml, []byte("</description>"))
	if at < 0 {
		return Document{}, fmt.Errorf("%s: the templates give no <description> to hold the marker", name)
	}
	sum := sha256.Sum256(xml)
	m := Marker{Version: MarkerVersion, Owner: owner, Name: name, Hash: hex.EncodeToString(sum[:sha256.Size/2])}
	var space [512]byte
	return Document{slices.Insert(xml, at, m.appendTo(space[:0])...), m}, nil
}
