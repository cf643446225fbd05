package jenkins.advancedqueue.jobinclusion.strategy

import hudson.model.Job

class AllJobsJobInclusionStrategy {
  boolean contains(Job job) { true }
}
