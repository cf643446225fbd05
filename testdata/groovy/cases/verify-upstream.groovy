import fixtures.Add
import static hudson.model.Result.*

def below = { List upstream ->
  def build = Add.runningBuild('downstream')
  build.project.transitiveUpstreamProjects.addAll(upstream)
  build
}

check('goes on if every upstream job is idle and usable') {
  def build = below([Add.job('a', [SUCCESS]), Add.job('b', [UNSTABLE, FAILURE])])
  assert execute(build: build) == [aborted: false, returned: null, log: '']
}

check('aborts, and names every obstacle') {
  def queued = Add.job('queued', [SUCCESS])
  queued.inQueue = true
  def build = below([
    Add.job('fine', [SUCCESS]),
    queued,
    Add.job('building', [null, SUCCESS]),
    Add.job('new', []),
    Add.job('failed', [FAILURE, SUCCESS]),
    Add.job('aborted', [ABORTED]),
  ])

  def outcome = execute(build: build)

  assert outcome.aborted
  assert outcome.log.readLines() == [
    'Not building yet: queued is building or queued',
    'Not building yet: building is building or queued',
    'Not building yet: new has no finished build',
    'Not building yet: failed ended with FAILURE',
    'Not building yet: aborted ended with ABORTED',
  ]
}
