package diff

import (
	"fmt"
	"strings"
	"testing"
)

func TestMarkdownFitsAComment(t *testing.T) {
	d := &Diff{}
	for i := range 3000 {
		name := fmt.Sprint("a_rather_long_package_name_", i)
		d.Versions = append(d.Versions, Version{"jazzy", name, "1|0", "<b>@team"})
		d.Groups = append(d.Groups, &Group{Change: Disabled, Cause: "blacklisting " + name, Noun: "package", Names: strings.Fields(strings.Repeat(name+" ", 30))})
	}
	text := d.Markdown()
	if len(text) > 65536 || len(text) < 20000 {
		t.Errorf("the comment has %d bytes", len(text))
	}
	for _, want := range []string{"Versions: 3000 changed", " and 27 more", "more; `rosfarm diff` lists them all", `| 1\|0 | &lt;b>@&#8203;team |`} {
		if !strings.Contains(text, want) {
			t.Errorf("want %q", want)
		}
	}
}
