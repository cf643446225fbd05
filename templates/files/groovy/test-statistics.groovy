// Record the test counts of the last five builds. JSON is valid YAML.
import groovy.json.JsonOutput
import jenkins.model.Jenkins

def counts = { run ->
  def tests = run.actions.find { it?.class?.name == 'hudson.tasks.junit.TestResultAction' }
  tests ? [total: tests.totalCount, failed: tests.failCount, skipped: tests.skipCount] : null
}
def job = manager.build.project
def data = [
  base_url: Jenkins.get().rootUrl,
  total_builds: job.builds.size(),
  job_health: job.buildHealth.score,
  job_health_icon: job.buildHealth.iconClassName,
  history: job.builds.limit(5).findAll { counts(it) }.collect { run ->
    [build_id: run.number, uri: run.url, stamp: run.startTimeInMillis / 1000,
     result: "${run.result}".toLowerCase(), tests: counts(run)]
  },
]
if (counts(manager.build)) data.latest_build = counts(manager.build)
manager.build.workspace.child('collated_test_stats/results.yaml').write(JsonOutput.toJson([dev_job_data: data]), 'UTF-8')
