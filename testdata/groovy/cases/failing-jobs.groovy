import fixtures.Add
import static hudson.model.Result.*

def job = { String name, List results, int daysApart ->
  def job = Add.job(name, results, daysApart)
  job.description = '[rosfarm:v1 farm=default distro=jazzy kind=release]'
  job
}

check('lists the jobs that have long been failing, and nothing else') {
  job('broken', [FAILURE] * 5 + [SUCCESS], 2)
  job('never-worked', [null] + [FAILURE] * 5, 2)
  job('worked-this-week', [FAILURE] * 5 + [UNSTABLE], 1)
  job('four-failures', [FAILURE] * 4 + [SUCCESS], 9)
  job('never-built', [], 1)
  job('disabled', [FAILURE] * 5, 9).disabled = true
  job('other-distribution', [FAILURE] * 5, 9).description = '[rosfarm:v1 distro=jazzy2 kind=release]'
  job('not-ours', [FAILURE] * 5, 9).description = null

  def outcome = execute(build: Add.runningBuild('jazzy_failing-jobs'))

  assert outcome.log.readLines().collect { it - ~/ has failed since .*/ } == ['broken', 'never-worked']
  assert outcome.returned == null
}
