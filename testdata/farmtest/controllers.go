package farmtest

import "fmt"

// OnTwoControllers returns a [Small] farm in the form of REP 141, in which each
// build file names its controller. The first builds for amd64. The second builds
// for arm64, on agents with the label "arm".
func OnTwoControllers(packages, first, second string) Files {
	const build = `type: release-build
version: 1
jenkins_url: %s
targets: {ubuntu: {noble: [%s]}}
`
	files := Small(packages, "")
	files["index.yaml"] = `type: index
version: 2
distributions:
  test:
    distribution: distribution.yaml
    release_cache: cache.yaml
    release_builds: [release.yaml, release-arm.yaml]
`
	files["release.yaml"] = fmt.Sprintf(build, first, "amd64")
	files["release-arm.yaml"] = fmt.Sprintf(build, second, "arm64") + "jenkins_binary_job_label: arm\n"
	return files
}
