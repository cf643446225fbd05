// List the enabled jobs of this distribution whose last five builds failed, and
// that have had no usable build for a week.
import hudson.model.FreeStyleProject
import hudson.model.Result
import jenkins.model.Jenkins

def marker = " distro=${build.project.name - ~/_failing-jobs$/} "
def weekAgo = System.currentTimeMillis() - 7 * 24 * 3600 * 1000L
Jenkins.get().getItems(FreeStyleProject).findAll { !it.isDisabled() && it.description?.contains(marker) }.each { job ->
  def recent = job.builds.completedOnly().limit(5).collect { it.result }
  def since = (job.lastSuccessfulBuild ?: job.firstBuild)?.startTimeInMillis
  if (recent.size() == 5 && recent.every { it == Result.FAILURE } && since < weekAgo) {
    println "${job.name} has failed since ${new Date(since)}"
  }
}

// Jenkins would print the value of the last statement, which is every job.
return null
