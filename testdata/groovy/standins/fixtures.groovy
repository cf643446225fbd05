package fixtures

import hudson.FilePath
import hudson.model.*
import jenkins.model.Jenkins

// Add puts things on the controller.
class Add {
  static final long DAY = 24 * 3600 * 1000L

  static Computer agent(long freeBytes) {
    def node = new Node(displayName: 'agent', rootPath: new FilePath(usableDiskSpace: freeBytes))
    def agent = new Computer(node: node)
    Jenkins.get().computers << agent
    agent
  }

  // job has a build for each result, the newest first, and the given number of days apart.
  static FreeStyleProject job(String name, List<Result> results, int daysApart = 1) {
    def job = new FreeStyleProject(name: name)
    results.eachWithIndex { result, age ->
      long start = System.currentTimeMillis() - age * daysApart * DAY
      job.builds << new Build(project: job, number: results.size() - age, result: result, startTimeInMillis: start)
    }
    Jenkins.get().items << job
    job
  }

  static Build runningBuild(String jobName) { job(jobName, [null]).lastBuild }
}
