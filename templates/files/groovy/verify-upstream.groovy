// Jenkins starts this job when any one upstream job ends. Abort, which mails
// nobody, unless every job upstream of it is idle and has a usable build.
import hudson.model.Result

def obstacle = { job ->
  if (job.isBuilding() || job.isInQueue()) return 'is building or queued'
  def result = job.lastBuild?.result
  if (result == null) return 'has no finished build'
  result.isWorseThan(Result.UNSTABLE) ? "ended with ${result}" : null
}
def waiting = build.project.transitiveUpstreamProjects.findResults { job ->
  def why = obstacle(job)
  why ? "${job.name} ${why}" : null
}
if (waiting) {
  waiting.each { println "Not building yet: ${it}" }
  throw new InterruptedException()
}
