import fixtures.Add
import jenkins.advancedqueue.*
import jenkins.advancedqueue.jobinclusion.strategy.AllJobsJobInclusionStrategy
import jenkins.advancedqueue.priority.strategy.*
import jenkins.advancedqueue.sorter.strategy.AbsoluteStrategy

def job = { String name, Integer priority ->
  def added = Add.job(name, [])
  if (priority != null) {
    added.jobProperties << new PriorityJobProperty(priority: priority)
  }
  added
}
def queued = { List jobs -> jobs.collect { PriorityConfiguration.get().priorityOf(it) } }

check('the plugin as it comes ignores priorities, and its setter destroys them') {
  def jobs = [job('source', 70), job('binary', 80)]
  assert queued(jobs) == [3, 3]

  PrioritySorterConfiguration.get().strategy = new AbsoluteStrategy(99, 99)
  assert jobs*.getProperty(PriorityJobProperty)*.priority == [4, 5]
}

check('makes the priorities of later jobs count, and puts jobs without one last') {
  assert !execute([:]).log.contains('already')
  assert queued([job('cache', 10), job('binary', 94), job('import', null)]) == [10, 94, 99]
}

check('keeps the priorities of jobs that are there, and says so') {
  def jobs = [job('source', 70), job('binary', 80), job('import', null)]
  assert execute([:]).log.contains('Jobs that have a priority already: 2.')
  assert queued(jobs) == [70, 80, 99]
}

check('changes nothing the second time') {
  execute([:])
  assert execute([:]).log == 'Priorities are set up.\n'
  assert PriorityConfiguration.get().jobGroups.size() == 1
}

check('never lowers the number of levels') {
  PrioritySorterConfiguration.get().strategy = new AbsoluteStrategy(200, 3)
  execute([:])
  assert queued([job('slow', 150), job('import', null)]) == [150, 200]
}

check('mends a group of all jobs, and keeps and names the groups before it') {
  def special = new JobGroup(id: 0, priority: 1, jobGroupStrategy: new Expando(contains: { it.name == 'special' }))
  def byCause = new Expando(priorityOf: { 7 })
  def all = new JobGroup(id: 1, jobGroupStrategy: new AllJobsJobInclusionStrategy(), priorityStrategies: [byCause])
  PriorityConfiguration.get().jobGroups = [special, all]

  def log = execute([:]).log
  assert log.contains('The job group 0 comes first') && log.contains('It had 2.')
  assert queued([job('special', 50), job('binary', 80), job('import', null)]) == [1, 80, 7]
}
