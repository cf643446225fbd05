package templates_test

import (
	"testing"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// The settings here are valid XML for Jenkins with other values too, but then do harm or nothing.

func TestOneCompilerWarningMakesABuildUnstable(t *testing.T) {
	xml := render(t, fullFarm(t).Job("Fdev__Robot__ubuntu_noble_amd64"))
	ft.Contains(t, string(xml),
		"core.util.WarningsQualityGate>",
		"<threshold>1.0</threshold>",
		"<criticality>UNSTABLE</criticality>",
		"<type>TOTAL</type>",
		"<checksAnnotationScope>ALL</checksAnnotationScope>")
}

func TestPullRequestsIgnoreTheGlobalSettings(t *testing.T) {
	xml := render(t, fullFarm(t).Job("Fpr__Robot__ubuntu_noble_amd64"))
	ft.Contains(t, string(xml), "<autoCloseFailedPullRequests>false<", "<displayBuildErrorsOnDownstreamBuilds>false<")
}

func TestEachKindOfPlotSeries(t *testing.T) {
	xml := render(t, fullFarm(t).Job("Fci__overlay_ubuntu_noble_amd64"))
	ft.Contains(t, string(xml),
		"<colExclusionSet><int>1</int><int>17</int><int>2</int>",
		"<strExclusionSet><string>max</string><string>mean</string></strExclusionSet>",
		"<strExclusionSet><string>a, &lt;b&gt;</string><string>c</string></strExclusionSet>",
		"<hudson.plugins.plot.XMLSeries>\n              <file>ws/b.xml<",
		"<xpathString>/results/time<",
		"<hudson.plugins.plot.PropertiesSeries>\n              <file>ws/c.properties<",
		"<label>Size<")
}
