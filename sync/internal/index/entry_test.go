package index

import (
	"fmt"
	"path/filepath"
	"testing"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func expectEntry(t *testing.T, index *Index, version, want string) {
	t.Helper()
	for _, offer := range index.offers["a"] {
		if offer.Version != version {
			continue
		}
		e := offer.Entry
		if got := fmt.Sprintf("%s by %s: %v", e.Source, e.Maintainer, e.Dependencies()); got != want {
			t.Errorf("version %s:\n got %s\nwant %s", version, got, want)
		}
		return
	}
	t.Errorf("version %s is absent", version)
}

func TestEachVersionOfADebHasItsOwnEntry(t *testing.T) {
	const packages = `Package: a
Version: 1
Architecture: amd64
Source: old (0.9)
Maintainer: M <m@example.org>
Pre-Depends: p
Depends: b (>= 1:1.0) | c:any, d(<<2),
 e ( = 3 ) [amd64], f (> 4),

Package: a
Version: 2
Architecture: all
`
	index := read(t, filepath.Dir(ft.Files{packagesFile: packages}.Write(t)), noble)
	expectEntry(t, index, "1",
		"old by M <m@example.org>: [[{p  }] [{b >= 1:1.0} {c  }] [{d < 2}] [{e = 3}] [{f >= 4}]]")
	expectEntry(t, index, "2", "a by : []")
}

func TestRequirementsOfAnRPM(t *testing.T) {
	const primary = `<metadata><package><name>a</name><arch>x86_64</arch><version ver="1" rel="1"/>
<packager>M</packager><format><rpm:sourcerpm>s-1-1.src.rpm</rpm:sourcerpm><rpm:requires>
<rpm:entry name="b(x86-64)" flags="GE" epoch="1" ver="2" rel="3"/>
<rpm:entry name="libc.so.6()(64bit)"/>
<rpm:entry name="(c or d(x86-64) &gt; 1)"/>
<rpm:entry name="(e &gt;= 1 with e &lt; 2)"/>
<rpm:entry name="(f if g)"/>
<rpm:entry name="(h or (i and j))"/>
</rpm:requires></format></package></metadata>`
	files := ft.Files{repomdFile: repomdFor("p.xml", ""), "9/x86_64/p.xml": primary}
	expectEntry(t, read(t, filepath.Dir(files.Write(t)), rhel), "1-1",
		"s by M: [[{b(x86-64) >= 1:2-3}] [{libc.so.6()(64bit)  }] [{c  } {d(x86-64) > 1}] [{e >= 1}] [{e < 2}]]")
}
