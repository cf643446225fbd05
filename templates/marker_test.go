package templates_test

import (
	"crypto/sha256"
	"fmt"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/templates"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// releasedMarker is in users' controllers. Every release must read it.
const releasedMarker = "[rosfarm:v1 farm=default distro=jazzy kind=release build=rhel" +
	" target=rhel:9:x86_64 package=rclcpp repository=rcl name=J__x sha256=00ff]"

func TestParseMarker(t *testing.T) {
	want := templates.Marker{
		Version: 1,
		Name:    "J__x",
		Hash:    "00ff",
		Owner: planner.Owner{
			Farm:       "default",
			Distro:     "jazzy",
			Kind:       config.Release,
			Build:      "rhel",
			Target:     config.Target{OS: "rhel", Code: "9", Arch: "x86_64"},
			Package:    "rclcpp",
			Repository: "rcl",
		},
	}

	amongText := "text\n" + releasedMarker + "\r\na note"
	withLaterField := strings.Replace(releasedMarker, " name", " later=field name", 1)
	for _, description := range []string{releasedMarker, amongText, withLaterField} {
		if got, ok := templates.ParseMarker("j__X", description); !ok || got != want {
			t.Errorf("%q gives %+v, %v", description, got, ok)
		}
	}
	if want.String() != releasedMarker {
		t.Errorf("written as %s", want)
	}
	if _, ok := templates.ParseMarker("a_copy", releasedMarker); ok {
		t.Error("a copied job counts as ours")
	}
	if m, ok := templates.ParseMarker("x", "[rosfarm:v2 anything]"); !ok || m.Version != 2 {
		t.Errorf("a later version gives %+v, %v", m, ok)
	}
}

func TestMarkerHashesTheRest(t *testing.T) {
	for _, job := range fullFarm(t).Jobs {
		xml := render(t, job)
		description := ft.Texts(t, xml, "description")[0]
		m, ok := templates.ParseMarker(job.Name, description)
		if !ok || m.Owner != job.Owner() || !strings.HasSuffix(description, m.String()) {
			t.Fatalf("%s has the description %q", job.Name, description)
		}

		rest := strings.Replace(string(xml), m.String(), "", 1)
		sum := sha256.Sum256([]byte(rest))
		if fmt.Sprintf("%x", sum[:16]) != m.Hash {
			t.Errorf("%s: the hash is not that of the rest", job.Name)
		}
	}
}

func FuzzMarker(f *testing.F) {
	f.Add("J__x", releasedMarker)
	f.Fuzz(func(t *testing.T, name, description string) {
		m, ok := templates.ParseMarker(name, description)
		if !ok || m.Version != templates.MarkerVersion {
			return
		}
		if again, ok := templates.ParseMarker(name, m.String()); !ok || again != m {
			t.Errorf("%+v is read back as %+v", m, again)
		}
	})
}

func TestEditingAMarkerKeepsWhatIsUnknown(t *testing.T) {
	tests := []struct {
		description, noted, without string
	}{{
		description: "text [rosfarm:v1 farm=f name=x sha256=00] note",
		noted:       "text [rosfarm:v1 farm=f disabled=true name=x sha256=00] note",
		without:     "text  note",
	}, {
		description: "[rosfarm:v1 later=field farm=f name=x sha256=00 bare]",
		noted:       "[rosfarm:v1 later=field farm=f disabled=true name=x sha256=00 bare]",
	}, {
		description: "[rosfarm:v1 farm=f name=x disabled=false sha256=00]",
		noted:       "[rosfarm:v1 farm=f disabled=true name=x sha256=00]",
	}, {
		description: "no [rosfarm:v1 marker",
		noted:       "no [rosfarm:v1 marker",
		without:     "no [rosfarm:v1 marker",
	}}
	for _, test := range tests {
		if got := templates.NoteDisabled(test.description); got != test.noted {
			t.Errorf("%q is noted as %q, want %q", test.description, got, test.noted)
		}
		if got := templates.WithoutMarker(test.description); got != test.without {
			t.Errorf("%q without its marker is %q, want %q", test.description, got, test.without)
		}
	}
}
