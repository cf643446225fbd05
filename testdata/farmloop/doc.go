// Package farmloop tests a whole farm's cycle, from a merged release to a package
// in the main repository. The test plays Jenkins: it takes each job's XML from the
// controller double, and has an agent run it. "make e2e-farm" runs it.
package farmloop
