package xstream_test

import (
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/jenkins/internal/xmltree"
	"github.com/rosfarm/rosfarm/jenkins/internal/xstream"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// inside nests content in a path of elements below <project>.
func inside(path, content string) []byte {
	opening := "<project>"
	closing := "</project>"
	for name := range strings.FieldsSeq(path) {
		opening += "<" + name + ">"
		closing = "</" + name + ">" + closing
	}
	return []byte(opening + content + closing)
}

const (
	recorder = "publishers io.jenkins.plugins.analysis.core.steps.IssuesRecorder"
	gates    = recorder + " qualityGates"
	gate     = gates + " io.jenkins.plugins.analysis.core.util.WarningsQualityGate"
	trigger  = "triggers org.jenkinsci.plugins.ghprb.GhprbTrigger"
	series   = "publishers hudson.plugins.plot.PlotPublisher plots hudson.plugins.plot.Plot" +
		" series hudson.plugins.plot.CSVSeries"
)

func TestWhatIsLost(t *testing.T) {
	for _, c := range []struct{ path, element, why string }{
		{path: recorder, element: "<ignoreFailedBuilds/>", why: "no such field"},
		{path: recorder, element: "<publishAllIssues/>", why: "transient"},
		{path: trigger, element: "<latestVersion/>", why: "no such field"},
		{path: trigger, element: "<pullRequests/>", why: "transient"},
		{path: gates, element: "<io.jenkins.plugins.analysis.core.util.QualityGate/>", why: "no class"},
		{path: "builders", element: "<hudson.tasks.Mailer/>", why: "is no hudson.tasks.Builder"},
		{path: gate, element: "<criticality>WARNING</criticality>", why: "is none of"},
		{path: gate, element: "<threshold>many</threshold>", why: "is no number"},
	} {
		root := parseXML(t, inside(c.path, c.element))
		lost := ft.Must(xstream.Load(root, xstream.Recorded))(t)

		ft.Contains(t, lost, c.why)
		if parent := root.Find(strings.Fields(c.path)...); len(parent.Children) > 0 {
			t.Errorf("%s was kept", c.element)
		}
	}
}

func TestWhatComesBackChanged(t *testing.T) {
	for _, c := range []struct{ path, content, want string }{
		{path: gate, content: "<threshold>1</threshold><type>total</type>", want: "1.0|TOTAL"},
		{path: "builders hudson.tasks.Shell", content: "<command>a&#13;\nb&#13;c</command>", want: "a\nb\nc"},
		{path: series + " colExclusionSet", content: "<int>1</int><int>2</int><int>1</int>", want: "2|1"},
		{
			path:    "properties hudson.security.AuthorizationMatrixProperty",
			content: "<permission>GROUP:Read:a</permission><permission>EITHER:Build:b</permission>",
			want:    "|Build:b|GROUP:Read:a", // the strategy of inheritance comes first
		},
	} {
		root := parseXML(t, inside(c.path, c.content))
		ft.Must(xstream.Load(root, xstream.Recorded))(t)

		if got := childTexts(root.Find(strings.Fields(c.path)...)); got != c.want {
			t.Errorf("%s came back as %q, want %q", c.content, got, c.want)
		}
	}
}

func childTexts(n *xmltree.Node) string {
	var texts []string
	for _, child := range n.Children {
		texts = append(texts, child.Text)
	}
	return strings.Join(texts, "|")
}
