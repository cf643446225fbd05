// A build that is already waiting would repeat this one.
if (build.project.isInQueue()) {
  println 'This job is queued again; leaving the work to that build.'
  throw new InterruptedException()
}
