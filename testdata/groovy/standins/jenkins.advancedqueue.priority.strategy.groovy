package jenkins.advancedqueue.priority.strategy

import hudson.model.Job

class PriorityJobProperty {
  boolean useJobPriority = true
  int priority
}

class JobPropertyStrategy {
  Integer priorityOf(Job job) { job.getProperty(PriorityJobProperty)?.priority }
}
