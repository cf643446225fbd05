import fixtures.Add
import groovy.json.JsonSlurper
import hudson.FilePath
import hudson.model.HealthReport
import hudson.tasks.junit.TestResultAction
import static hudson.model.Result.*

def statisticsOf = { job ->
  job.buildHealth = new HealthReport(score: 80, iconClassName: 'icon-health-60to79')
  job.lastBuild.workspace = new FilePath()
  execute(manager: [build: job.lastBuild])
  new JsonSlurper().parseText(job.lastBuild.workspace.written['collated_test_stats/results.yaml']).dev_job_data
}

check('records those of the last five builds that have tests') {
  def job = Add.job('a', [UNSTABLE, FAILURE, SUCCESS, SUCCESS, SUCCESS, SUCCESS])
  for (build in job.builds.findAll { it.result != FAILURE }) {
    build.actions << new TestResultAction(totalCount: 10, failCount: build.number, skipCount: 1)
  }
  job.lastBuild.startTimeInMillis = 1700000000000

  def data = statisticsOf(job)

  def counts = [total: 10, failed: 6, skipped: 1]
  assert data.latest_build == counts
  assert data.history*.build_id == [6, 4, 3, 2]
  assert data.history[0] == [build_id: 6, uri: 'job/a/6/', stamp: 1700000000, result: 'unstable', tests: counts]
  assert data.base_url == 'https://build.example.org/'
  assert data.total_builds == 6
  assert data.job_health == 80
  assert data.job_health_icon == 'icon-health-60to79'
}

check('has no latest counts if the build has no tests') {
  def data = statisticsOf(Add.job('a', [FAILURE]))
  assert !data.containsKey('latest_build')
  assert data.history == []
}
